// GPU against CPU: quenches and arcs a second by batch size, and the time of a whole run.
// Usage: modcsa-throughput GRAPH [OUTPUT.json [GPU]]
#include <fmt/format.h>

#include <iostream>
#include <nlohmann/json.hpp>

#include "cpu/backend.hpp"
#include "graph/problem.hpp"
#include "kernels/gpu.hpp"
#include "modcsa/io.hpp"
#include "modcsa/search.hpp"
#include "support/machine.hpp"
#include "support/output.hpp"

namespace modcsa {
namespace {

using Json = nlohmann::ordered_json;

Json measure(Backend& backend, const Graph& graph, const Problem& problem) {
  Json batches = Json::array();
  Batch batch{.graph = &problem.graph, .steps = {{Action::kQuench}}, .tasks = {{Key{0}, kFromRandom}}};
  backend.run(batch, {});  // Warms it up.
  double seconds = 0;
  for (std::uint32_t size = 1;
       size <= 4096 && seconds < 2 && std::uint64_t{size} * graph.nodes() < (1U << 28U); size *= 4) {
    while (batch.tasks.size() < size) batch.tasks.push_back({Key{1}[batch.tasks.size()], kFromRandom});
    const auto start = Clock::now();
    double arcs = 0;
    for (const Outcome& outcome : backend.run(batch, {})) arcs += static_cast<double>(outcome.arcs);
    seconds = seconds_since(start);
    batches.push_back(
        {{"size", size}, {"quenches_per_second", size / seconds}, {"arcs_per_second", arcs / seconds}});
    std::cout << fmt::format("| {} | {} | {:.0f} | {:.1f} |\n", backend.name(), size, size / seconds,
                             arcs / seconds / 1e6);
  }
  const Result result = find_communities(graph, {.preset = Preset::kFast,
                                                 .parameters = {{"bank", 128}},
                                                 .device = backend.name(),
                                                 .require_gpu = backend.name() != "cpu"});
  return {{"device", backend.name()},
          {"batches", batches},
          {"whole_run", {{"seconds", result.seconds}, {"modularity", result.modularity}}}};
}

void run(const std::vector<std::string>& arguments) {
  if (arguments.empty() || arguments.size() > 3)
    throw UsageError("usage: modcsa-throughput GRAPH [OUTPUT.json [GPU]]");
  const Graph graph = read_graph(arguments[0]).graph;
  const Problem problem = make_problem(graph, {});
  std::cout << "| device | batch | quenches a second | million arcs a second |\n|---|---|---|---|\n";
  Json document{{"threads", available_threads()},
                {"cpu", measure(*make_cpu_backend(available_threads()), graph, problem)},
                {"gpu", nullptr}};
  try {
    document["gpu"] =
        measure(*make_gpu_backend(arguments.size() > 2 ? std::stoi(arguments[2]) : 0), graph, problem);
  } catch (const DeviceError& error) {
    document["gpu_not_measured"] = error.what();
    std::cout << "\nThe GPU was not measured: " << error.what() << ".\n";
  }
  for (const char* device : {"cpu", "gpu"}) {
    if (!document[device].is_null())
      std::cout << "Whole run (--preset fast --bank 128), " << device << ": " << document[device]["whole_run"]
                << '\n';
  }
  if (arguments.size() > 1) write_file(arguments[1], document.dump(2) + '\n');
}

}  // namespace
}  // namespace modcsa

int main(int argc, char** argv) try {
  modcsa::run({argv + 1, argv + argc});
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
