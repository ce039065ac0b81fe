// Whatever goes wrong with an emulated GPU, the user gets one message and the same partition.
#include <sys/wait.h>

#include <dlfcn.h>
#include <fstream>
#include <numeric>
#include <set>
#include <thread>

#include "cpu/backend.hpp"
#include "device/select.hpp"
#include "gpu_test.hpp"
#include "graph/field_graph.hpp"
#include "kernels/score.hpp"
#include "library_search.hpp"
#include "objectives/all_objectives.hpp"
#include "search/benchmark.hpp"
#include "search/search_once.hpp"
#include "search/selftest.hpp"
#include "stream.hpp"

namespace modcsa {
namespace {

class Faults : public GpuTest {
 protected:
  /// Runs on a machine that `spoil` has set up: once with the fallback, and once without.
  void expect_fallback(const std::function<void(emulator::Machine&)>& spoil, const std::string& cause) {
    Options options = options_;
    options.device = "cpu";
    const Result expected = find_communities(graph_, options);
    std::vector<std::string> messages;
    options.device = options_.device;
    options.notify = [&](const std::string& message) { messages.push_back(message); };
    spoil(emulator::machine() = {});
    const Result found = find_communities(graph_, options);
    EXPECT_EQ(found.membership, expected.membership);
    EXPECT_EQ(found.evaluations, expected.evaluations);
    ASSERT_EQ(messages.size(), 1U) << cause;
    EXPECT_NE(messages[0].find(cause), std::string::npos) << messages[0];
    EXPECT_EQ(emulator::machine().violation, "");

    spoil(emulator::machine() = {});
    options.require_gpu = true;
    EXPECT_THROW(find_communities(graph_, options), DeviceError);
  }

  /// The calls of the runtime in a run without faults.
  std::uint64_t calls() {
    emulator::machine() = {};
    find_communities(graph_, options_);
    return emulator::machine().calls;
  }

  Graph graph_ = make_test_graph("plain", 32, 1);
  Options options_{.preset = Preset::kFast, .parameters = {{"trials", 3}}, .device = "0"};
};

TEST_F(Faults, AtTheStart) {
  expect_fallback([](auto& machine) { machine.driver_version = 0; }, "no NVIDIA driver");
  expect_fallback([](auto& machine) { machine.driver_version = 11040; }, "too old: it serves CUDA 11.4");
  expect_fallback([](auto& machine) { machine.devices = 0; }, "finds no GPU");
  expect_fallback([](auto& machine) { machine.has_kernel_image = false; }, "no code for its architecture");
  options_.device = "0,5";
  expect_fallback([](auto&) {}, "there is no GPU 5");
}

TEST_F(Faults, TooLittleMemory) {
  for (const std::size_t bytes : {0, 2000, 12000})
    expect_fallback([=](auto& machine) { machine.memory = bytes; }, "too little free memory");
}

TEST_F(Faults, InMidRun) {
  const std::uint64_t all = calls();
  for (const std::uint64_t call : {std::uint64_t{3}, all / 4, all / 2, all - 5}) {
    expect_fallback([=](auto& machine) { machine.failing_call = call; }, "launch failure");
  }
}

TEST_F(Faults, InMidRunOnTwoDevicesAndInMeanField) {
  options_.device = "0,1";
  expect_fallback([half = calls() / 2](auto& machine) { machine.failing_call = half; }, "launch failure");
  options_ = {
      .method = Method::kMeanField, .preset = Preset::kPaper, .parameters = {{"steps", 20}}, .device = "0"};
  expect_fallback([late = calls() - 100](auto& machine) { machine.failing_call = late; }, "launch failure");
}

/// The CPU, with something wrong in each outcome from the given batch on.
class Spoilt final : public Backend {
 public:
  Spoilt(int spared, std::function<void(Outcome&)> spoil) : spared_(spared), spoil_(std::move(spoil)) {}
  [[nodiscard]] std::string name() const override { return "0"; }
  std::unique_ptr<Queue> open_queue() override { return std::make_unique<SpoiltQueue>(*this); }
  std::vector<double> multiply(const FieldGraph& graph, const std::vector<std::int32_t>& vector) override {
    return cpu_->multiply(graph, vector);
  }
  void anneal(const FieldGraph& graph, const std::vector<FieldSweep>& sweeps, Means& means,
              const Meanwhile& meanwhile) override {
    cpu_->anneal(graph, sweeps, means, meanwhile);
  }

 private:
  struct SpoiltQueue final : Queue {
    explicit SpoiltQueue(Spoilt& owner) : owner(owner) {}
    std::vector<Ticket> advance(std::vector<Ticket> fresh, const Stop& stop) override {
      const Ticket first = fresh.front();
      std::vector<Ticket> ended = owner.cpu_->open_queue()->advance(std::move(fresh), stop);
      if (owner.spared_-- <= 0) std::for_each_n(first.outcomes, first.batch->tasks.size(), owner.spoil_);
      return ended;
    }
    Spoilt& owner;
  };

  int spared_;
  std::function<void(Outcome&)> spoil_;
  std::unique_ptr<Backend> cpu_ = make_cpu_backend(1);
};

TEST(Audit, CatchesAWrongSearchScoreOrLabel) {
  const Problem problem = make_problem(make_test_graph("plain", 3000, 1), {});
  const Batch batch{.graph = &problem.graph, .steps = {{Action::kVCycle}}, .tasks = {{Key{1}}}};
  const auto expect = [&](int spared, const std::function<void(Outcome&)>& spoil, const char* cause) {
    std::string messages;
    const auto backend = with_cpu_fallback(std::make_unique<Spoilt>(spared, spoil), 1, false,
                                           [&](const std::string& message) { messages += message; });
    for (int repeat = 0; repeat < 3; ++repeat)
      EXPECT_TRUE(outcomes_of(*backend, batch) == outcomes_of(*make_cpu_backend(1), batch));
    EXPECT_NE(messages.find(cause), std::string::npos) << messages;
  };
  expect(
      0, [](Outcome& outcome) { ++outcome.visits; }, "its search differs");
  for (const int spared : {1, 3}) {
    expect(
        spared, [](Outcome& outcome) { ++outcome.score; }, "does not match");
    expect(
        spared, [](Outcome& outcome) { outcome.partition.labels[1] = 99; }, "not a partition");
  }
}

TEST_F(Faults, NoCusparse) {
  options_ = {.method = Method::kMeanField, .preset = Preset::kFast, .device = "0"};
  expect_fallback([](auto& machine) { machine.has_cusparse = false; }, "mean field runs on the CPU");
  expect_fallback([](auto& machine) { machine.cusparse_starts = false; }, "mean field runs on the CPU");
}

TEST_F(Faults, AutoLeavesTheGpuAloneOnASmallGraph) {
  options_.device = "auto";
  EXPECT_EQ(calls(), 0U);
}

TEST_F(Faults, AutoSaysWhyItLeavesAGpuUnusedOnlyIfThereIsADriver) {
  const auto messages = [](int driver) {
    emulator::machine().driver_version = driver;
    std::string all;
    const Options options{.notify = [&](const std::string& message) { all += message; }};
    EXPECT_EQ(select_backend(options, true, false, 1, Team())->name(), "cpu");
    return all;
  };
  EXPECT_NE(messages(11040).find("too old"), std::string::npos);
  EXPECT_EQ(messages(0), "");
}

TEST_F(Faults, TheCallersDeviceStaysCurrent) {
  ASSERT_EQ(cudaSetDevice(1), cudaSuccess);
  std::set<int> seen;
  const auto look = [&] {
    int device = -1;
    cudaGetDevice(&device);
    seen.insert(device);
  };
  options_.progress = [&](const Progress&) { look(); };
  EXPECT_EQ(find_communities(graph_, options_).device, "0");
  look();
  EXPECT_EQ(seen, std::set{1});
}

TEST_F(Faults, NoOtherDeviceIsOpened) {
  options_.device = "1";
  std::thread([&] { EXPECT_EQ(find_communities(graph_, options_).device, "1"); }).join();
  EXPECT_EQ(emulator::machine().contexts, std::set{1});
  std::thread([&] {
    cudaSetDevice(0);
    find_communities(graph_, options_);
    int device = -1;
    cudaGetDevice(&device);
    EXPECT_EQ(device, 0);
  }).join();
}

TEST_F(Faults, MeanFieldThatFindsNoRoomBesideAQueueCostsOnlyThatCall) {
  const Problem problem = make_problem(make_test_graph("plain", 30'000, 1), {});
  const FieldGraph field = make_field_graph(problem.graph, Key{1});
  const std::vector<FieldSweep> sweeps(2, {1e-3F, 1});
  Means expected{2, std::vector<std::uint16_t>(60'000, field.full_mean / 2)};
  Means found = expected;
  make_cpu_backend(1)->anneal(field, sweeps, expected, [] {});
  const auto backend = with_cpu_fallback(make_gpu_backend(0), 1, true, {});
  const auto queue = backend->open_queue();
  emulator::machine().memory = 1000;
  const std::uint64_t before = emulator::machine().calls;
  backend->anneal(field, sweeps, found, [] {});
  EXPECT_GT(emulator::machine().calls, before);
  EXPECT_TRUE(found == expected);
  EXPECT_EQ(backend->name(), "0");
}

TEST_F(Faults, TheAuditTakesThePathOfALargeGraph) {
  const Problem problem = make_problem(make_test_graph("plain", 6000, 5), {});
  const auto backend = with_cpu_fallback(make_gpu_backend(0), 1, true, {});
  outcomes_of(*backend, {.graph = &problem.graph, .tasks = {{Key{1}}, {Key{2}}}});
  EXPECT_GT(emulator::machine().grids, 0U);
}

struct Melts {
  Problem problem = make_problem(make_test_graph("plain", 60, 5), {});
  Batch batch = batch_of(&problem.graph, {}, {{Action::kMelt, 1, problem.heat(1)}}, 3, Key{1});
};

TEST_F(GpuTest, AMemberWithAHandleIsNotSentAgainAndLeavesWithIt) {
  const Melts melts;
  const auto backend = make_gpu_backend(0);
  Outcome child = outcomes_of(*backend, melts.batch).front();
  Member member{child.partition, child.score, false, std::move(child.handle)};
  const Batch warming{.graph = melts.batch.graph,
                      .steps = {{Action::kWarm, 1, melts.problem.heat(1)}},
                      .tasks = {{Key{2}, 0}},
                      .members = {&member}};
  const auto bytes_sent = [&] {
    emulator::machine().uploaded = 0;
    EXPECT_TRUE(outcomes_of(*backend, warming) == outcomes_of(*make_cpu_backend(1), warming));
    return emulator::machine().uploaded;
  };
  const std::uint64_t by_handle = bytes_sent();
  const std::size_t with_member = emulator::allocated();
  member.handle = nullptr;
  EXPECT_EQ(bytes_sent(), by_handle + 60 * sizeof(Label));
  EXPECT_LT(emulator::allocated(), with_member);
}

TEST_F(GpuTest, TheDeviceServesOthersWhileMeanFieldRuns) {
  const Melts melts;
  const FieldGraph field = make_field_graph(melts.problem.graph, Key{1});
  const auto backend = make_gpu_backend(0);
  const Batch quench = batch_of(melts.batch.graph, {}, {{Action::kQuench}}, 1, Key{1});
  Means expected{2, std::vector<std::uint16_t>(120, field.full_mean / 2)};
  Means found = expected;
  int served = 0;
  for (std::uint32_t salt = 0; salt < 20; ++salt) {
    make_cpu_backend(1)->anneal(field, {{1e-3F, salt}}, expected, [] {});
    backend->anneal(field, {{1e-3F, salt}}, found,
                    [&] { served += outcomes_of(*backend, quench).front().complete; });
  }
  EXPECT_GT(served, 0);
  EXPECT_TRUE(found == expected);
}

TEST_F(GpuTest, GenerationsTakeTurnsWhenMemoryRunsOut) {
  Melts melts;
  const std::vector<Outcome> expected = outcomes_of(*make_cpu_backend(1), melts.batch);
  EXPECT_TRUE(outcomes_of(*make_gpu_backend(0), melts.batch) == expected);
  const std::size_t together = emulator::machine().most_allocated;
  (emulator::machine() = {}).memory = together * 2 / 3;
  EXPECT_TRUE(outcomes_of(*make_gpu_backend(0), melts.batch) == expected);
  emulator::machine().memory = together / 20;
  EXPECT_THROW(outcomes_of(*make_gpu_backend(0), melts.batch), OutOfMemory);
}

TEST_F(GpuTest, AGenerationThatIsStoppedOrDroppedLeavesNothingBehind) {
  Melts melts;
  const auto backend = make_gpu_backend(0);
  std::vector<Outcome> outcomes(3);
  EXPECT_TRUE(backend->open_queue()->advance({{&melts.batch, outcomes.data()}}, {}).empty());
  for (const int calls : {0, 30}) {
    const auto queue = backend->open_queue();
    ASSERT_TRUE(queue->advance({{&melts.batch, outcomes.data()}}, {}).empty());
    for (int call = 0; call < calls; ++call) ASSERT_TRUE(queue->advance({}, {}).empty());
    while (queue->advance({}, Stop::from_now(nullptr, 0.0)).empty()) continue;
    for (const Outcome& outcome : outcomes) {
      EXPECT_FALSE(outcome.complete);
      EXPECT_TRUE(outcome.score == host_score(melts.problem.graph, outcome.partition));
    }
  }
}

TEST_F(Faults, InTheMiddleOfAGeneration) {
  const Melts melts;
  const auto run = [&](std::string& messages) {
    return outcomes_of(
        *with_cpu_fallback(make_gpu_backend(0), 1, false, [&](const std::string& text) { messages += text; }),
        melts.batch);
  };
  std::string messages;
  const std::vector<Outcome> expected = run(messages);
  EXPECT_EQ(messages, "");
  const std::uint64_t late = emulator::machine().calls * 3 / 4;
  (emulator::machine() = {}).failing_call = late;
  EXPECT_TRUE(run(messages) == expected);
  EXPECT_NE(messages.find("launch failure"), std::string::npos) << messages;
}

TEST_F(Faults, AWrongScoreOfALeidenRunIsCaughtAtItsEnd) {
  const Graph graph = make_test_graph("plain", 64, 1);
  const Result expected = find_communities(graph, {.method = Method::kLeiden, .device = "cpu"});
  std::string messages;
  emulator::machine().garbled_copy = graph.edges().size() * sizeof(Edge);
  const Result found = find_communities(
      graph, {.method = Method::kLeiden, .device = "0", .notify = [&](const std::string& text) {
                messages += text;
              }});
  EXPECT_EQ(found.membership, expected.membership);
  EXPECT_NE(messages.find("does not match"), std::string::npos) << messages;
}

TEST_F(Faults, AChildOfAForkUsesTheCpu) {
  const Result expected = find_communities(graph_, options_);
  ASSERT_EQ(expected.device, "0");
  const pid_t child = fork();
  if (child == 0) {
    std::string message;
    options_.notify = [&](const std::string& text) { message = text; };
    const Result found = find_communities(graph_, options_);
    _exit(found.device == "cpu" && found.membership == expected.membership &&
                  message.find("fork") != std::string::npos
              ? 0
              : 1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
}

TEST(Cusparse, IsSoughtWherePipPutsItTooAndTheMatchingCopyWins) {
  const std::filesystem::path root =
      std::filesystem::path(testing::TempDir()) / ("modcsa-" + std::to_string(getpid()));
  const std::filesystem::path site = root / "env/lib/python3.12/site-packages";
  const std::vector<std::string> expected{"x.so", site / "nvidia/cu13/lib/x.so",
                                          site / "nvidia/cusparse/lib/x.so", root / "toolkit/lib64/x.so"};
  for (const std::filesystem::path file : std::span(expected).last(3)) {
    create_directories(file.parent_path());
    std::ofstream(file) << "no library";
  }
  for (const char* folder : {"env/bin", "toolkit/bin"}) create_directories(root / folder);
  const auto places = [](const std::filesystem::path& program, const std::string& path) {
    const std::string before = std::getenv("PATH");
    setenv("PATH", path.c_str(), 1);
    const std::vector<std::string> folders = gpu::library_folders(program);
    setenv("PATH", before.c_str(), 1);
    return gpu::places_of_library("x.so", folders);
  };
  for (const auto& program : {root / "env/bin/modcsa-gpu", site / "modcsa/_core.so"})
    EXPECT_EQ(places(program, root / "toolkit/bin"), expected);
  EXPECT_EQ(
      places("/elsewhere/bin/modcsa-gpu", (root / "env/bin:").string() + (root / "toolkit/bin").string()),
      expected);
  try {
    gpu::open_best(expected, [](void*) { return true; });
    ADD_FAILURE();
  } catch (const MissingLibrary& error) {
    EXPECT_NE(std::string(error.what()).find("lib64/x.so: file too short"), std::string::npos)
        << error.what();
  }
  remove_all(root);
  const auto has = [](const char* name) {
    return [=](void* library) { return dlsym(library, name) != nullptr; };
  };
  EXPECT_TRUE(has("cos")(gpu::open_best({"libc.so.6", "libm.so.6"}, has("cos"))));
  EXPECT_FALSE(has("cos")(gpu::open_best({"x.so", "libc.so.6", "libm.so.6"}, has("no such name"))));
}

TEST_F(GpuTest, TheSelftestPasses) {
  selftest(strictly(), 0, 8);
}

TEST_F(GpuTest, TheSelftestNamesACheckBeforeItRunsAndCanFail) {
  std::vector<std::string> told;
  const Checker checker{"louvain", [&](const std::string& name) { told.push_back(name); },
                        [&](const std::string&, Checker::Verdict verdict, const std::string&) {
                          told.emplace_back(verdict == Checker::Verdict::kFailed ? "failed" : "other");
                        }};
  Spoilt spoilt(0, [&](Outcome& outcome) {
    told.emplace_back("ran");
    ++outcome.score;
  });
  compare_kernels(checker.within("tiny"), spoilt, make_problem(make_test_graph("plain", 8, 1), {}), 1);
  EXPECT_EQ(told, (std::vector<std::string>{"tiny: louvain", "ran", "failed"}));
}

TEST_F(Faults, TheBenchmarkFailsWithTheGpu) {
  std::vector<Timing> rows;
  const Benchmark benchmark{{.preset = Preset::kFast, .threads = 1},
                            list_gpus().front(),
                            [](const std::string&) {},
                            [&](const Timing& timing) { rows.push_back(timing); }};
  benchmark.time_searches(graph_, 1e6);
  ASSERT_EQ(rows.size(), 2U);
  EXPECT_TRUE(rows.back().gpu && rows.back().equal == true && !rows.back().cut_short);
  const std::uint64_t late = emulator::machine().calls * 3 / 4;
  (emulator::machine() = {}).failing_call = late;
  EXPECT_THROW(benchmark.time_searches(graph_, 1e6), DeviceError);
}

TEST_F(Faults, TheBenchmarkFillsTheCard) {
  emulator::machine().multiprocessors = 5;
  std::size_t most = 0;
  const Benchmark benchmark{{.threads = 1},
                            list_gpus().front(),
                            [](const std::string&) {},
                            [&](const Timing& timing) {
                              EXPECT_EQ(timing.equal, true) << timing.name;
                              most = std::max(most, timing.tasks);
                            }};
  benchmark.time_kernels(make_test_graph("plain", 8, 1), 1e6);
  EXPECT_EQ(most, 10U);
}

}  // namespace
}  // namespace modcsa
