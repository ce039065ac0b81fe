// Runs a default search on one thread, and prints as JSON what it spent its time on. bench/width.py replays
// that. Usage: modcsa-timeline GRAPH SEED
#include <iostream>
#include <nlohmann/json.hpp>

#include "modcsa/io.hpp"
#include "run/search_once.hpp"

int main(int argc, char** argv) try {
  using namespace modcsa;
  if (argc != 3) throw UsageError("usage: modcsa-timeline GRAPH SEED");
  Timeline timeline;
  const Result result =
      search_once(read_graph(argv[1]).graph, {.seed = std::stoull(argv[2]), .threads = 1, .device = "cpu"},
                  Team::alone(), {.timeline = &timeline});
  nlohmann::json spans = nlohmann::json::array();
  for (const Timeline::Span& span : timeline.spans) spans.push_back({span.colony, span.task, span.seconds});
  std::cout << nlohmann::json{{"seconds", result.seconds},
                              {"modularity", result.modularity},
                              {"spans", spans},
                              {"waits", timeline.waits}}
            << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
