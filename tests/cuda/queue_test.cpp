// How an emulated GPU shares its multiprocessors, its memory and its launches among tasks.
#include <numeric>
#include <set>
#include <thread>

#include "cpu/backend.hpp"
#include "device/select.hpp"
#include "gpu_test.hpp"
#include "graph/field_graph.hpp"
#include "kernels/score.hpp"
#include "objectives/all_objectives.hpp"
#include "search/search_once.hpp"
#include "stream.hpp"

namespace modcsa {
namespace {

TEST_F(GpuTest, AmongOtherTasksOnlyLargeLevelsTakeTheWholeDevice) {
  const Problem problem = make_problem(make_test_graph("plain", 300, 5), {});
  const Step cycle{.action = Action::kVCycle, .sweeps = 2, .large_level = 1000};
  const Batch batch{.graph = &problem.graph, .steps = {cycle}, .tasks = {{Key{1}}, {Key{2}}}};
  const auto backend = make_gpu_backend(0, {.launch_cycles = INT32_MAX, .grid_level = 1000});
  EXPECT_TRUE(outcomes_of(*backend, batch) == outcomes_of(*make_cpu_backend(1), batch));
  // Each goes down on a grid, both share a launch below, and each comes up on a grid.
  EXPECT_EQ(emulator::machine().grids, 4U);
  EXPECT_EQ(emulator::machine().launches, 5U);
}

TEST_F(GpuTest, ATaskIsLaunchedOnceWhateverTheLaunchBeforeMakesOfIt) {
  const Problem problem = make_problem(make_test_graph("plain", 60, 5), {});
  const Step cycle{.action = Action::kVCycle, .sweeps = 2, .large_level = 300};
  Batch batch{.graph = &problem.graph, .steps = {cycle}};
  // They fill the list of tasks, and all come to want the grid within one launch.
  while (batch.tasks.size() < 6) batch.tasks.push_back({Key{batch.tasks.size()}});
  const auto backend = make_gpu_backend(0, {.launch_cycles = INT32_MAX, .grid_level = 300});
  EXPECT_TRUE(outcomes_of(*backend, batch) == outcomes_of(*make_cpu_backend(1), batch));
  EXPECT_EQ(emulator::machine().grids, 12U);
}

TEST_F(GpuTest, EveryLaunchAndCopyIsBookedOnce) {
  GpuTimes times;
  search_once(make_test_graph("plain", 60, 1),
              {.method = Method::kMeanField, .preset = Preset::kFast, .device = "0"}, Team::alone(),
              {.gpu_times = &times});
  EXPECT_NEAR(times.kernels, 1e-3 * static_cast<double>(emulator::machine().launches), 1e-5);
  EXPECT_NEAR(times.transfers, 1e-3 * static_cast<double>(emulator::machine().copies), 1e-5);
  EXPECT_GT(times.waiting, 0);
}

TEST_F(GpuTest, TwoDevicesShareASearch) {
  expect_same_search(make_test_graph("weighted", 50, 2), {.preset = Preset::kFast}, "0,1");
}

TEST_F(GpuTest, TasksWaitTheirTurnWhenMemoryRunsOutAndIdleBlocksAreFreed) {
  const auto backend = make_gpu_backend(0);
  emulator::machine().memory = 200'000;
  emulator::machine().spills = true;
  // The second graph's one task fits only once the first graph's blocks have gone.
  for (const auto& [nodes, tasks] : {std::pair{100U, 8U}, {600U, 1U}}) {
    const Problem problem = make_problem(make_test_graph("plain", nodes, 3), {});
    Batch batch{.graph = &problem.graph, .steps = {{Action::kVCycle}}};
    while (batch.tasks.size() < tasks) batch.tasks.push_back({Key{batch.tasks.size()}});
    emulator::machine().launches = 0;
    EXPECT_TRUE(outcomes_of(*backend, batch) == outcomes_of(*make_cpu_backend(1), batch));
    EXPECT_GE(emulator::machine().launches, std::min(tasks, 2U));
    EXPECT_LE(emulator::machine().most_allocated, emulator::machine().memory);
    emulator::machine().memory = 330'000;
  }
}

TEST_F(GpuTest, ALoneTaskOnALargeGraphTakesEveryMultiprocessor) {
  const Problem problem = make_problem(make_test_graph("plain", 6000, 5), {});
  outcomes_of(*make_gpu_backend(0), {.graph = &problem.graph, .tasks = {{Key{1}}}});
  EXPECT_EQ(emulator::machine().grids, emulator::machine().launches);
  EXPECT_GT(emulator::machine().grids, 0U);
}

TEST_F(GpuTest, NoLaunchRunsFarPastItsTime) {
  const Problem problem = make_problem(make_test_graph("plain", 300, 5), {});
  std::vector<Label> singletons(300);
  std::iota(singletons.begin(), singletons.end(), 0);
  const Partition donor = canonical(singletons);
  // A published copy from singletons makes about a hundred edits.
  for (const Step& step :
       {Step{Action::kTrial, 4}, {Action::kWalk, 40}, {Action::kHeat, 20}, {Action::kVCycle}}) {
    emulator::machine() = {};
    outcomes_of(*make_gpu_backend(0, {.launch_cycles = 2000}),
                {.graph = &problem.graph,
                 .parents = {&donor},
                 .steps = {step},
                 .tasks = {{Key{1}, 0, {.divisive_copy = 1}}}});
    EXPECT_LT(emulator::machine().longest_launch, 6000);
    EXPECT_GT(emulator::machine().launches, 10U);
  }
}

TEST_F(GpuTest, TheTasksOfManyBatchesShareTheirWaits) {
  const Problem problem = make_problem(make_test_graph("plain", 60, 5), {});
  const Batch batch{
      .graph = &problem.graph, .steps = {{Action::kVCycle}, {Action::kVCycle}}, .tasks = {{Key{1}}}};
  const auto backend = make_gpu_backend(0);
  emulator::machine().waits = 0;
  Outcome outcome;
  drain(*backend->open_queue(), std::vector(5, Ticket{&batch, &outcome}), {});
  EXPECT_EQ(emulator::machine().waits, 1U);
}

TEST_F(GpuTest, AStoppedBatchStillReturnsATrueScore) {
  const Problem problem = make_problem(make_test_graph("plain", 60, 6), {});
  const std::atomic<bool> interrupt = true;
  const Outcome outcome =
      outcomes_of(*make_gpu_backend(0, {.launch_cycles = 1}),
                  {.graph = &problem.graph, .steps = {{Action::kVCycle}}, .tasks = {{Key{1}}}}, {&interrupt})
          .front();
  EXPECT_FALSE(outcome.complete);
  EXPECT_TRUE(outcome.score == host_score(problem.graph, outcome.partition));
}

}  // namespace
}  // namespace modcsa
