// Every kernel against its CPU twin: in the emulator, and on a real GPU where there is one.
#include <gtest/gtest.h>

#include "device/selftest.hpp"
#include "gpu_test.hpp"
#include "modcsa/search.hpp"

namespace modcsa {
namespace {

constexpr GpuTuning kShared{.several_blocks = GpuTuning::Spread::kNever};
constexpr GpuTuning kGlobalInShortLaunches{.several_blocks = GpuTuning::Spread::kNever,
                                           .shared_memory = false,
                                           .launch_work = 3000,
                                           .most_tasks = 1};
constexpr GpuTuning kSeveralBlocks{.several_blocks = GpuTuning::Spread::kAlways};

void expect_all_pass(const std::vector<Check>& checks) {
  ASSERT_FALSE(checks.empty());
  for (const Check& check : checks) EXPECT_TRUE(check.passed) << check.name;
}

class KindOfGraph : public GpuTest, public testing::WithParamInterface<const char*> {
 protected:
  /// The hub must outgrow a block.
  static Problem problem(std::uint64_t seed) {
    use_schedule(seed);
    return make_problem(make_test_graph(GetParam(), GetParam() == std::string("hub") ? 300 : 90, seed), {});
  }
};

TEST_P(KindOfGraph, InSharedMemory) {
  expect_all_pass(compare_kernels(*make_gpu_backend(0, kShared), problem(1), 2));
}
TEST_P(KindOfGraph, InGlobalMemoryWithSplitBatches) {
  expect_all_pass(compare_kernels(*make_gpu_backend(0, kGlobalInShortLaunches), problem(2), 2));
}
TEST_P(KindOfGraph, OnSeveralBlocks) {
  expect_all_pass(compare_kernels(*make_gpu_backend(0, kSeveralBlocks), problem(3), 2));
}

TEST_P(KindOfGraph, MeanField) {
  for (const std::uint32_t states : {2, 33})
    expect_all_pass(compare_mean_field(*make_gpu_backend(0), problem(states), states));
}

TEST_P(KindOfGraph, WholeSearch) {
  use_schedule(4);
  const Graph graph = make_test_graph(GetParam(), GetParam() == std::string("hub") ? 270 : 60, 4);
  expect_same_search(graph, {.preset = Preset::kFast});
}

INSTANTIATE_TEST_SUITE_P(Gpu, KindOfGraph, testing::ValuesIn(kGraphKinds),
                         [](const auto& info) { return std::string(info.param); });

class SizeOfGraph : public GpuTest, public testing::WithParamInterface<NodeId> {};

TEST_P(SizeOfGraph, AroundAWarpAndABlock) {
  use_schedule(GetParam());
  const Problem problem = make_problem(make_test_graph("hub", GetParam(), GetParam()), {});
  expect_all_pass(compare_kernels(*make_gpu_backend(0), problem, 1));
  expect_all_pass(compare_mean_field(*make_gpu_backend(0), problem, 3));
}

INSTANTIATE_TEST_SUITE_P(Gpu, SizeOfGraph, testing::Values(1, 2, 17, 18, 31, 32, 33, 255, 256, 257, 258));

TEST_F(GpuTest, AnEmptyBatchGivesNothing) {
  const Problem problem = make_problem(make_test_graph("plain", 10, 1), {});
  EXPECT_TRUE(make_gpu_backend(0)->run({.graph = &problem.graph, .steps = {{Action::kVCycle}}}, {}).empty());
}

TEST_F(GpuTest, CpmAndOtherResolutions) {
  const Graph graph = make_test_graph("plain", 60, 5);
  expect_all_pass(compare_kernels(*make_gpu_backend(0), make_problem(graph, {Objective::kCpm, 0.1}), 1));
  expect_all_pass(
      compare_kernels(*make_gpu_backend(0), make_problem(graph, {Objective::kModularity, 2.5}), 1));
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
}

}  // namespace
}  // namespace modcsa
