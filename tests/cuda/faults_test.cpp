// Whatever goes wrong with an emulated GPU, the user gets one message and the same partition.
#include "cpu/backend.hpp"
#include "gpu_test.hpp"
#include "kernels/score.hpp"
#include "run/selftest.hpp"
#include "state.cuh"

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
  for (const std::uint64_t call : {std::uint64_t{3}, all / 50, all / 7, all / 2, all - 5}) {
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

TEST_F(Faults, AWrongScoreOrLabel) {
  for (const int spared : {0, 2}) {
    const auto inflate = [left = spared](unsigned char* bytes, std::size_t size) mutable {
      // The first such copy is the probe at the start.
      if (size % sizeof(gpu::TaskState) == 0 && size / sizeof(gpu::TaskState) <= 4 && left-- < 0)
        bytes[offsetof(gpu::TaskState, score) + 15] = 1;
    };
    expect_fallback([&](auto& machine) { machine.tamper = inflate; }, "does not match");
  }
  const auto scribble = [](unsigned char* bytes, std::size_t size) {
    if (size == 32 * sizeof(Label)) bytes[7] = 0x7F;
  };
  expect_fallback([&](auto& machine) { machine.tamper = scribble; }, "not a partition");
}

TEST_F(Faults, NoCusparse) {
  options_ = {.method = Method::kMeanField, .preset = Preset::kFast, .device = "0"};
  expect_fallback([](auto& machine) { machine.has_cusparse = false; }, "mean field runs on the CPU");
}

TEST_F(Faults, AutoLeavesTheGpuAloneOnASmallGraph) {
  options_.device = "auto";
  EXPECT_EQ(calls(), 0U);
}

TEST_F(GpuTest, TwoDevicesShareASearch) {
  expect_same_search(make_test_graph("weighted", 50, 2), {.preset = Preset::kFast}, "0,1");
}

TEST_F(GpuTest, ABatchSplitsWhenMemoryRunsOut) {
  const Problem problem = make_problem(make_test_graph("plain", 100, 3), {});
  Batch batch{.graph = &problem.graph, .steps = {{Action::kVCycle}}};
  while (batch.tasks.size() < 12) batch.tasks.push_back({Key{batch.tasks.size()}});
  const std::vector<Outcome> expected = make_cpu_backend(1)->run(batch, {});
  emulator::machine().memory = 150'000;
  emulator::machine().multiprocessors = 16;
  EXPECT_TRUE(make_gpu_backend(0)->run(batch, {}) == expected);
  // Another process may take memory after it was counted.
  emulator::machine().hidden_memory = 1U << 30U;
  emulator::machine().multiprocessors = 8;
  EXPECT_TRUE(make_gpu_backend(0)->run(batch, {}) == expected);
  EXPECT_GT(emulator::machine().refused_allocations, 0U);
}

TEST_F(GpuTest, LabelsAloneMayFitInSharedMemory) {
  emulator::machine().shared_memory = 1500;
  for (const Check& check :
       compare_kernels(*make_gpu_backend(0), make_problem(make_test_graph("weighted", 90, 4), {}), 1))
    EXPECT_TRUE(check.passed) << check.name;
}

TEST_F(GpuTest, ALargeGraphSpreadsItsWindowsOverBlocks) {
  const Problem problem = make_problem(make_test_graph("disconnected", 33000, 5), {});
  const Batch batch{
      .graph = &problem.graph, .steps = {{.action = Action::kLouvain, .sweeps = 1}}, .tasks = {{Key{1}}}};
  ASSERT_GT(window_size(33000), gpu::kBlock);
  EXPECT_TRUE(make_gpu_backend(0)->run(batch, {}) == make_cpu_backend(2)->run(batch, {}));
}

TEST_F(GpuTest, AStoppedBatchStillReturnsATrueScore) {
  const Problem problem = make_problem(make_test_graph("plain", 60, 6), {});
  const std::atomic<bool> interrupt = true;
  const Outcome outcome =
      make_gpu_backend(0, {.launch_work = 1})
          ->run({.graph = &problem.graph, .steps = {{Action::kVCycle}}, .tasks = {{Key{1}}}}, {&interrupt})
          .front();
  EXPECT_FALSE(outcome.complete);
  EXPECT_TRUE(outcome.score == host_score(problem.graph, outcome.partition));
}

TEST_F(GpuTest, TheSelftestPassesAndCanFail) {
  EXPECT_TRUE(selftest(0, 8, [](const Check& check) { EXPECT_TRUE(check.passed) << check.name; }));
  emulator::machine().tamper = [](unsigned char* bytes, std::size_t size) {
    if (size == 3 * sizeof(gpu::TaskState)) ++bytes[offsetof(gpu::TaskState, score)];
  };
  EXPECT_FALSE(compare_kernels(*make_gpu_backend(0), make_problem(make_test_graph("plain", 8, 1), {}), 3)
                   .front()
                   .passed);
}

}  // namespace
}  // namespace modcsa
