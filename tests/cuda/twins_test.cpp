// Every kernel against its CPU twin: in the emulator, and on a real GPU where there is one.
#include <gtest/gtest.h>

#include "cpu/backend.hpp"
#include "device/selftest.hpp"
#include "general_oracle.hpp"
#include "gpu_test.hpp"
#include "graph/generate.hpp"
#include "modcsa/search.hpp"
#include "objectives/all_objectives.hpp"

namespace modcsa {
namespace {

class KindOfGraph : public GpuTest, public testing::WithParamInterface<const char*> {
 protected:
  /// The hub must outgrow a warp's table.
  static Problem problem(std::uint64_t seed) {
    use_schedule(seed);
    return make_problem(make_test_graph(GetParam(), GetParam() == std::string("hub") ? 300 : 90, seed), {});
  }
};

TEST_P(KindOfGraph, ABlockToATask) {
  compare_kernels(strictly(), *make_gpu_backend(0, kBlockToATask), problem(1), 2);
}
TEST_P(KindOfGraph, InShortLaunchesAndLittleRoom) {
  compare_kernels(strictly(), *make_gpu_backend(0, kCramped), problem(2), 2);
}
TEST_P(KindOfGraph, AGridToATask) {
  compare_kernels(strictly(), *make_gpu_backend(0, kGridToATask), problem(3), 1);
}

TEST_P(KindOfGraph, GenerationsOnOneBlock) {
  compare_generations(strictly(), *make_gpu_backend(0, kCramped), problem(5));
}
TEST_P(KindOfGraph, GenerationsOnTheWholeDevice) {
  compare_generations(strictly(), *make_gpu_backend(0, kGridToATask), problem(6));
}

TEST_P(KindOfGraph, MeanField) {
  for (const std::uint32_t states : {2, 33})
    compare_mean_field(strictly(), *make_gpu_backend(0), problem(states), states);
}

TEST_P(KindOfGraph, WholeSearch) {
  use_schedule(4);
  const Graph graph = make_test_graph(GetParam(), GetParam() == std::string("hub") ? 270 : 60, 4);
  expect_same_search(graph, {.preset = Preset::kFast});
}

INSTANTIATE_TEST_SUITE_P(Gpu, KindOfGraph, testing::ValuesIn(kGraphKinds),
                         [](const auto& info) { return std::string(info.param); });

class GeneralKind : public GpuTest, public testing::WithParamInterface<const char*> {};

TEST_P(GeneralKind, InEveryLayout) {
  std::uint64_t seed = 0;
  for (const GpuTuning& tuning : {kBlockToATask, kCramped, kGridToATask}) {
    use_schedule(++seed);
    compare_kernels(strictly(), *make_gpu_backend(0, tuning),
                    make_general_test_problem(GetParam(), seed == 1 ? 300 : 90, seed), 1);
  }
}

INSTANTIATE_TEST_SUITE_P(Gpu, GeneralKind, testing::ValuesIn(kGeneralKinds),
                         [](const auto& info) { return std::string(info.param); });

TEST_F(GpuTest, ASignedHubOnAWholeBlock) {
  compare_kernels(strictly(), *make_gpu_backend(0), make_general_test_problem("signed", 2100, 1), 1);
}

TEST_F(GpuTest, AWindowInWhichEveryNodeOverflowsItsWarpsTable) {
  const Graph dense(generate_planted({75, 75}, 1, 0.9, 1).list, {});
  const Problem problem = make_problem(dense, {});
  for (const std::uint32_t large_level : {0U, kNone}) {
    const Step cycle{.action = Action::kLouvain, .sweeps = 1, .large_level = large_level};
    const Batch batch{.graph = &problem.graph, .steps = {cycle}, .tasks = {{Key{1}}}};
    const GpuTuning& tuning = large_level == 0 ? kGridToATask : kBlockToATask;
    EXPECT_TRUE(outcomes_of(*make_gpu_backend(0, tuning), batch) == outcomes_of(*make_cpu_backend(1), batch));
  }
}

TEST_F(GpuTest, EveryObjectiveAndConstraintGivesTheSameSearch) {
  for (std::uint32_t seed = 0; seed < 160; seed += 13) {
    const oracle::GeneralCase made(seed, 8);
    expect_same_search(made.graph(),
                       {.preset = Preset::kFast, .quality = made.quality, .constraints = made.constraints()});
  }
}

class SizeOfGraph : public GpuTest, public testing::WithParamInterface<NodeId> {};

TEST_P(SizeOfGraph, AroundAWarpAndABlock) {
  use_schedule(GetParam());
  const Problem problem = make_problem(make_test_graph("hub", GetParam(), GetParam()), {});
  compare_kernels(strictly(), *make_gpu_backend(0), problem, 1);
  compare_mean_field(strictly(), *make_gpu_backend(0), problem, 3);
}

INSTANTIATE_TEST_SUITE_P(Gpu, SizeOfGraph,
                         testing::Values(1, 2, 17, 18, 31, 32, 33, 255, 256, 257, 258, 2050));

TEST_F(GpuTest, WindowsThatGrowAsNodesFallAsleep) {
  compare_kernels(strictly(), *make_gpu_backend(0), make_problem(make_test_graph("weighted", 1500, 1), {}),
                  1);
}

TEST_F(GpuTest, LargeWindows) {
  compare_large_windows(strictly(), *make_gpu_backend(0), 33000);
}

TEST_F(GpuTest, ManyBanksInFlightGiveTheSameSearch) {
  const Graph graph = make_test_graph("plain", 16, 7);
  // Two threads drive the queue by turns, and the search is cut off with colonies still in flight.
  const auto first_turns = [&](const char* device) {
    std::atomic<bool> interrupt = false;
    std::vector<std::uint64_t> evaluations;
    const auto progress = [&](const Progress& now) {
      if (evaluations.size() < 3) evaluations.push_back(now.evaluations);
      interrupt = evaluations.size() == 3;
    };
    find_communities(graph, {.parameters = {{"bank", 2}, {"trials", 3}},
                             .threads = 2,
                             .device = device,
                             .require_gpu = *device == '0',
                             .progress = progress,
                             .interrupt = &interrupt});
    return evaluations;
  };
  EXPECT_EQ(first_turns("0"), first_turns("cpu"));
}

TEST_F(GpuTest, RowsMadeOnTheDeviceAreTheHosts) {
  const auto compare = [](const Graph& graph, const Quality& quality) {
    const Problem problem = make_deferred_problem(graph, quality, false, {}, 1);
    const Batch batch{.graph = &problem.graph, .steps = {{Action::kVCycle}}, .tasks = {{Key{1}}}};
    const std::vector<Outcome> found = outcomes_of(*make_gpu_backend(0), batch);
    EXPECT_FALSE(problem.graph.has_rows());
    EXPECT_TRUE(found == outcomes_of(*make_cpu_backend(1), batch));
  };
  for (const char* kind : {"looped", "weighted", "hub"}) {
    const Graph graph = make_test_graph(kind, 90, 1);
    compare(graph, {});
    compare(graph, {Objective::kCpm, 0.1});
    compare(Graph({.nodes = graph.nodes(), .edges = {graph.edges().begin(), graph.edges().end()}},
                  {.bipartite = true}),
            {});
  }
}

TEST_F(GpuTest, AnEmptyBatchGivesNothing) {
  const Problem problem = make_problem(make_test_graph("plain", 10, 1), {});
  EXPECT_TRUE(
      outcomes_of(*make_gpu_backend(0), {.graph = &problem.graph, .steps = {{Action::kVCycle}}}).empty());
}

TEST_F(GpuTest, CpmAndOtherResolutions) {
  const Graph graph = make_test_graph("plain", 60, 5);
  compare_generations(strictly(), *make_gpu_backend(0), make_problem(graph, {Objective::kCpm, 0.1}));
  compare_kernels(strictly(), *make_gpu_backend(0), make_problem(graph, {Objective::kCpm, 0.1}), 1);
  compare_kernels(strictly(), *make_gpu_backend(0), make_problem(graph, {Objective::kModularity, 2.5}), 1);
}

TEST_F(GpuTest, EveryBatchMethodGivesTheSameSearch) {
  const Graph graph = make_test_graph("plain", 32, 6);
  expect_same_search(graph, {.preset = Preset::kPaper, .parameters = {{"bank", 3}, {"trials", 5}}});
  expect_same_search(graph,
                     {.method = Method::kOptIa, .parameters = {{"population", 4}, {"evaluations", 16}}});
  expect_same_search(graph,
                     {.method = Method::kMeanField, .preset = Preset::kFast, .parameters = {{"steps", 16}}});
  expect_same_search(graph,
                     {.method = Method::kSa, .preset = Preset::kFast, .parameters = {{"cooling", 0.3}}});
  expect_same_search(graph, {.method = Method::kLeiden});
  expect_same_search(make_test_graph("weighted", 32, 6),
                     {.method = Method::kLeiden, .quality = {Objective::kCpm, 0.1}});
}

}  // namespace
}  // namespace modcsa
