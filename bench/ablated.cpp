// Prints the seconds of the processor in which one thread reaches a modularity, with one rule of the search
// taken out. bench/ablation.py runs it.
//
// Usage: modcsa-ablated                                   lists the rules
//        modcsa-ablated RULE GRAPH SEED GOAL SECONDS      prints "inf" if the goal is not reached
#include <cmath>
#include <ctime>
#include <iostream>

#include "modcsa/io.hpp"
#include "operators/operators.hpp"
#include "search/search_once.hpp"

namespace modcsa {
namespace {

std::map<std::string, Policy> policies_without() {
  std::map<std::string, Policy> all{{"nothing", {}}};
  for (const OperatorRow& row : kOperators) all[std::string(row.name)].without = row.name;
  return all;
}

double seconds_to_goal(const Policy& policy, const Graph& graph, Options options) {
  const std::clock_t start = std::clock();
  double seconds = HUGE_VAL;
  options.progress = [&, goal = options.target](const Progress& now) {
    if (now.quality >= goal)
      seconds = std::min(seconds, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  };
  search_once(graph, options, Team::alone(), {.policy = policy});
  return seconds;
}

}  // namespace
}  // namespace modcsa

int main(int argc, char** argv) try {
  const auto policies = modcsa::policies_without();
  if (argc != 6) {
    for (const auto& [rule, policy] : policies) std::cout << rule << '\n';
    return 0;
  }
  const modcsa::Options options{.seed = std::stoull(argv[3]),
                                .time_limit = std::stod(argv[5]),
                                .target = std::stod(argv[4]),
                                .threads = 1,
                                .device = "cpu"};
  std::cout << modcsa::seconds_to_goal(policies.at(argv[1]), modcsa::read_graph(argv[2]).graph, options)
            << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
