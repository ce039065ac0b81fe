#include "search/benchmark.hpp"

#include "device/select.hpp"
#include "dispatch/context.hpp"
#include "graph/field_graph.hpp"
#include "kernels/work.hpp"
#include "objectives/all_objectives.hpp"
#include "search/search_once.hpp"

namespace modcsa {
namespace {

Timing::Side timed_batch(Backend& backend, const Batch& batch, double seconds,
                         std::vector<Outcome>& outcomes) {
  const auto start = Clock::now();
  outcomes = outcomes_of(backend, batch, Stop::from_now(nullptr, seconds));
  Timing::Side side{seconds_since(start), 1};
  for (const Outcome& outcome : outcomes) side.arcs += static_cast<double>(outcome.arcs);
  return side;
}

/// `expected` gets the CPU's outcomes.
Timing time_batch(const char* name, const Batch& batch, Backend& cpu, Backend* gpu, double seconds,
                  std::vector<Outcome>& expected) {
  Timing timing{name, batch.tasks.size(), timed_batch(cpu, batch, seconds, expected)};
  timing.cut_short = !std::ranges::all_of(expected, &Outcome::complete);
  // The GPU's first call, which allocates its memory, is not the one that counts.
  for (int repeat = 0; gpu != nullptr && repeat < 2; ++repeat) {
    std::vector<Outcome> found;
    timing.gpu = timed_batch(*gpu, batch, seconds, found);
    for (std::size_t task = 0; task < found.size(); ++task) {
      if (found[task].complete && expected[task].complete)
        timing.equal = timing.equal.value_or(true) && found[task] == expected[task];
    }
  }
  return timing;
}

Timing time_mean_field(const Problem& problem, Backend& cpu, Backend* gpu) {
  constexpr std::uint32_t kStates = 8;
  constexpr std::uint64_t kArcs = 1U << 23U;  // Some hundredths of a second on one thread.
  const SearchGraph& graph = problem.graph;
  const FieldGraph field = make_field_graph(graph, Key{4});
  const auto sharpness = static_cast<float>(field.worth_of_unit / problem.typical_worth / field.full_mean);
  const std::vector<FieldSweep> sweeps(std::clamp<std::uint64_t>(kArcs / pass_over(graph), 2, 256),
                                       {sharpness, 1});
  const auto anneal = [&](Backend& backend, Means& means) {
    means = {kStates,
             std::vector<std::uint16_t>(std::size_t{kStates} * graph.nodes(), field.full_mean / kStates)};
    const auto start = Clock::now();
    backend.anneal(field, sweeps, means, [] {});
    return Timing::Side{seconds_since(start), static_cast<double>(sweeps.size() * graph.arcs())};
  };
  Means expected;
  Timing timing{"mean field", 1, anneal(cpu, expected)};
  try {
    for (int repeat = 0; gpu != nullptr && repeat < 2; ++repeat) {
      Means found;
      timing.gpu = anneal(*gpu, found);
      timing.equal = timing.equal.value_or(true) && found == expected;
    }
  } catch (const MissingLibrary&) {  // NOLINT(bugprone-empty-catch): the row then has no GPU.
  }
  return timing;
}

struct TimedSearch {
  Result result;
  std::vector<Progress> generations;  ///< Those that it got through.

  TimedSearch(const Graph& graph, Options options, double seconds, GpuTimes* times = nullptr) {
    options.progress = [&](const Progress& now) {
      if (now.source != "polish") generations.push_back(now);
    };
    result = search_once(graph, options, Team::alone(),
                         {.stop = Stop::from_now(nullptr, seconds), .gpu_times = times});
  }
  [[nodiscard]] bool ended() const { return result.stopped == Stopped::kConverged; }
};

/// A search takes the same course everywhere. So those that the time cuts short are compared at the last
/// generation that the threads and the GPU both reached. One thread's time is scaled from where it got.
Timing time_search(const char* name, const Graph& graph, Options options, const std::optional<GpuInfo>& gpu,
                   double seconds) {
  options.device = "cpu";
  const TimedSearch expected(graph, options, seconds);
  Timing timing{.name = name, .tasks = 1, .cpu = {expected.result.seconds}, .cut_short = !expected.ended()};
  const auto ratio_to_threads = [&](const TimedSearch& other) -> std::optional<double> {
    if (expected.ended() && other.ended()) return other.result.seconds / expected.result.seconds;
    const std::size_t common = std::min(expected.generations.size(), other.generations.size());
    if (common == 0) return std::nullopt;
    timing.cut_short = true;
    return other.generations[common - 1].seconds / expected.generations[common - 1].seconds;
  };
  Options alone = options;
  alone.threads = 1;
  if (const auto ratio = options.threads == 1 ? 1 : ratio_to_threads({graph, alone, seconds}))
    timing.one_thread = {*ratio * timing.cpu.seconds};
  if (!gpu) return timing;

  std::string warnings;
  options.device = std::to_string(gpu->index);
  options.notify = [&](const std::string& message) { warnings += message; };
  GpuTimes times;
  const TimedSearch found(graph, options, seconds, &times);
  if (found.result.device != options.device)
    throw DeviceError(std::string(name) + " left the GPU: " + warnings);
  const auto ratio = ratio_to_threads(found);
  if (!ratio) return timing;
  timing.gpu = {*ratio * timing.cpu.seconds};
  const double scale = timing.gpu->seconds / found.result.seconds;
  timing.gpu_times = {scale * times.kernels, scale * times.transfers, scale * times.waiting};
  const auto [own, other] = std::ranges::mismatch(
      expected.generations, found.generations, [](const Progress& one, const Progress& two) {
        return one.quality == two.quality && one.evaluations == two.evaluations;
      });
  timing.equal =
      (own == expected.generations.end() || other == found.generations.end()) &&
      (!expected.ended() || !found.ended() || expected.result.membership == found.result.membership);
  return timing;
}

}  // namespace

void Benchmark::time_kernels(const Graph& graph, double seconds) const {
  constexpr std::size_t kMostLabels = 1U << 27U;  // Of a batch's outcomes: half a gigabyte.
  constexpr int kBatches = 6;
  const Problem problem = make_problem(graph, options.quality);
  const std::unique_ptr<Backend> device = gpu ? make_gpu_backend(gpu->index) : nullptr;
  const std::unique_ptr<Backend> cpu =
      select_backend({.device = "cpu"}, false, false, options.threads, Team());
  const std::size_t room =
      std::max<std::size_t>(2 * static_cast<std::size_t>(options.threads),
                            gpu ? GpuTuning().tasks_of_multiprocessor * gpu->multiprocessors : 0);
  const std::size_t tasks = std::clamp<std::size_t>(kMostLabels / graph.nodes(), 2, room);
  std::vector<Outcome> outcomes;
  const auto time = [&](const char* name, std::vector<const Partition*> parents, const Step& step,
                        std::size_t count) {
    begin(name);
    Batch batch = batch_of(&problem.graph, std::move(parents), {step}, count, Key{count});
    for (Task& task : batch.tasks) task.moves = kEveryMove;
    report(time_batch(name, batch, *cpu, device.get(), seconds / kBatches / (gpu ? 3 : 1), outcomes));
    return std::move(outcomes.front().partition);
  };
  const Partition good[] = {time("V-cycle", {}, {Action::kVCycle}, 1),
                            time("V-cycle", {}, {Action::kVCycle}, tasks)};
  time("quench", {}, {Action::kQuench}, tasks);
  time("heat bath", {good, good + 1}, {Action::kHeat, 2, problem.heat(0.2)}, tasks);
  time("reheat", {good, good + 1}, {Action::kReheat, 16, problem.heat(0.8)}, tasks);
  time("walk", {good, good + 1},
       {.action = Action::kWalk, .count = 200, .arcs = 4 * pass_over(problem.graph)}, tasks);
  if (problem.graph.general() != nullptr) return;
  begin("mean field");
  report(time_mean_field(problem, *cpu, device.get()));
}

void Benchmark::time_searches(const Graph& graph, double seconds) const {
  const auto start = Clock::now();
  const int sides = 1 + (options.threads > 1 ? 1 : 0) + (gpu ? 1 : 0);
  Options leiden = options;
  leiden.method = Method::kLeiden;
  leiden.preset = Preset::kDefault;
  begin("Leiden run");
  report(time_search("Leiden run", graph, leiden, gpu, seconds / 2 / sides));
  begin("whole search");
  report(time_search("whole search", graph, options, gpu,
                     std::max(seconds - seconds_since(start), 0.0) / sides));
}

}  // namespace modcsa
