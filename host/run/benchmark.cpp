#include "run/benchmark.hpp"

#include "device/select.hpp"
#include "graph/field_graph.hpp"
#include "kernels/gpu.hpp"
#include "objectives/table.hpp"
#include "run/search_once.hpp"
#include "runtime/context.hpp"
#include "runtime/work.hpp"

namespace modcsa {
namespace {

template <class Call>
auto timed_call(const Call& call) {
  const auto start = Clock::now();
  auto result = call();
  return std::pair(std::move(result), seconds_since(start));
}

struct Rivals {
  Backend& cpu;
  Backend* gpu;
  const std::function<void(const Timing&)>& report;

  /// Returns the CPU's answer. The GPU's first call, which allocates its memory, is not timed.
  template <class Call, class Arcs>
  auto compare(const char* name, std::size_t tasks, const Call& call, const Arcs& arcs) const {
    auto [expected, seconds] = timed_call([&] { return call(cpu); });
    Timing timing{name, tasks, arcs(expected), seconds};
    try {
      for (int repeat = 0; gpu != nullptr && repeat < 2; ++repeat) {
        const auto [found, gpu_seconds] = timed_call([&] { return call(*gpu); });
        timing.gpu_seconds = gpu_seconds;
        timing.equal = timing.equal && found == expected;
      }
    } catch (const MissingLibrary&) {
      timing.gpu_seconds.reset();
    }
    report(timing);
    return expected;
  }

  std::vector<Outcome> compare(const char* name,
                               const Batch& batch) const {  // NOLINT(modernize-use-nodiscard)
    const auto arcs = [](const std::vector<Outcome>& outcomes) {
      double sum = 0;
      for (const Outcome& outcome : outcomes) sum += static_cast<double>(outcome.arcs);
      return sum;
    };
    return compare(
        name, batch.tasks.size(), [&](Backend& backend) { return outcomes_of(backend, batch); }, arcs);
  }
};

void time_kernels(const Problem& problem, const Rivals& rivals) {
  constexpr std::uint64_t kArcsOfBatch = 1U << 23U;
  constexpr std::uint32_t kStates = 8;
  const SearchGraph& graph = problem.graph;
  const std::size_t tasks = std::clamp<std::uint64_t>(kArcsOfBatch / pass_over(graph), 2, 256);
  rivals.compare("V-cycle", batch_of(graph, {}, {{Action::kVCycle}}, 1, Key{0}));
  const std::vector<Outcome> good =
      rivals.compare("V-cycle", batch_of(graph, {}, {{Action::kVCycle}}, tasks, Key{1}));
  rivals.compare("quench", batch_of(graph, {}, {{Action::kQuench}}, tasks, Key{2}));
  const auto from_good = [&](const char* name, const Step& step) {
    rivals.compare(
        name, batch_of(graph, {&good[0].partition, &good[1].partition}, {step}, tasks, Key{3}, kEveryMove));
  };
  from_good("heat bath", {Action::kHeat, 2, problem.heat(0.2)});
  from_good("reheat", {Action::kReheat, 16, problem.heat(0.8)});
  from_good("walk", {.action = Action::kWalk, .count = 200, .arcs = 4 * pass_over(graph)});
  if (graph.general() != nullptr) return;

  const FieldGraph field = make_field_graph(graph, Key{4});
  const auto sharpness = static_cast<float>(field.worth_of_unit / problem.typical_worth / field.full_mean);
  const std::vector<FieldSweep> sweeps(tasks, {sharpness, 1});
  const auto anneal = [&](Backend& backend) {
    Means means{kStates,
                std::vector<std::uint16_t>(std::size_t{kStates} * graph.nodes(), field.full_mean / kStates)};
    backend.anneal(field, sweeps, means);
    return means;
  };
  rivals.compare("mean field", 1, anneal,
                 [&](const Means&) { return static_cast<double>(sweeps.size() * graph.arcs()); });
}

Timing time_search(const char* name, const Graph& graph, Options options, std::optional<int> gpu) {
  const Result expected = find_communities(graph, options);
  Timing timing{name, 1, 0, expected.seconds};
  Options alone = options;
  alone.threads = 1;
  timing.one_thread_seconds =
      options.threads == 1 ? expected.seconds : find_communities(graph, alone).seconds;
  if (!gpu) return timing;
  options.device = std::to_string(*gpu);
  GpuTimes times;
  const Result found = search_once(graph, options, Team::alone(), {.gpu_times = &times});
  timing.equal = found.membership == expected.membership && found.evaluations == expected.evaluations;
  if (found.device != options.device) return timing;
  timing.gpu_seconds = found.seconds;
  timing.gpu_times = times;
  return timing;
}

}  // namespace

void benchmark(const Graph& graph, Options options, std::optional<int> gpu,
               const std::function<void(const Timing&)>& report) {
  const std::unique_ptr<Backend> device = gpu ? make_gpu_backend(*gpu) : nullptr;
  options.device = "cpu";
  const std::unique_ptr<Backend> cpu = select_backend(options, false, false, options.threads, Team());
  time_kernels(make_problem(graph, options.quality), {*cpu, device.get(), report});

  Options leiden = options;
  leiden.method = Method::kLeiden;
  leiden.preset = Preset::kDefault;
  report(time_search("Leiden run", graph, leiden, gpu));
  report(time_search("whole search", graph, options, gpu));
}

}  // namespace modcsa
