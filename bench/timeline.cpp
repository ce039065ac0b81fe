// Prints as JSON what a run on one core spent its time on. bench/width.py replays that on more.
//
// Usage: modcsa-timeline GRAPH SEED THREADS          the tasks of a default search, and their loops
//        modcsa-timeline GRAPH SEED THREADS OUTPUT   the loops of one Leiden run, from file to file
#include <iostream>
#include <nlohmann/json.hpp>

#include "dispatch/context.hpp"
#include "io/partition/partition_file.hpp"
#include "modcsa/io.hpp"
#include "search/search_once.hpp"
#include "support/output.hpp"
#include "support/pool.hpp"

namespace modcsa {
namespace {

nlohmann::json loops_of_leiden(const std::string& path, std::uint64_t seed, int threads,
                               const std::string& output) {
  const LoopTimes loop_times;
  const auto start = Clock::now();
  const Graph graph = read_graph(path, {.graph = {.threads = threads}}).graph;
  const Result result =
      find_communities(graph, {.method = Method::kLeiden, .seed = seed, .threads = threads, .device = "cpu"});
  write_file(output, io::format_partition(output, graph, result.membership, {}, {}, threads));
  const double seconds = seconds_since(start);
  return {{"seconds", seconds}, {"modularity", result.modularity}, {"loops", loop_times.loops}};
}

nlohmann::json tasks_of_search(const std::string& path, std::uint64_t seed, int threads) {
  Timeline timeline;
  const Result result =
      search_once(read_graph(path).graph, {.seed = seed, .threads = threads, .device = "cpu"}, Team::alone(),
                  {.timeline = &timeline});
  nlohmann::json spans = nlohmann::json::array();
  for (const Timeline::Span& span : timeline.spans)
    spans.push_back({span.order, span.task, span.seconds, span.loops});
  return {{"seconds", result.seconds},
          {"modularity", result.modularity},
          {"spans", spans},
          {"waits", timeline.waits}};
}

}  // namespace
}  // namespace modcsa

int main(int argc, char** argv) try {
  if (argc != 4 && argc != 5) throw modcsa::UsageError("usage: modcsa-timeline GRAPH SEED THREADS [OUTPUT]");
  const int threads = std::stoi(argv[3]);
  const std::uint64_t seed = std::stoull(argv[2]);
  std::cout << (argc == 4 ? modcsa::tasks_of_search(argv[1], seed, threads)
                          : modcsa::loops_of_leiden(argv[1], seed, threads, argv[4]))
            << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
