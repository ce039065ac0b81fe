// The integer objective, against the oracle.
#include <gtest/gtest.h>

#include "kernels/score.hpp"
#include "objectives/all_objectives.hpp"
#include "oracle.hpp"
#include "random_partition.hpp"

namespace modcsa {
namespace {

TEST(Objective, TheScoreIsTheQualityInBothArithmetics) {
  for (std::uint32_t seed = 0; seed < 128; ++seed) {
    const oracle::Case made = oracle::random_case(seed, 14);
    const Problem problem = make_problem(made.graph(), made.quality, seed >= 64);
    const Partition partition = random_partition(14, 4, seed);
    EXPECT_NEAR(problem.quality(host_score(problem.graph, partition)), made.value(partition.labels), 1e-10)
        << seed;
  }
}

TEST(Objective, ATinyWeightIsStillALink) {
  const Problem problem =
      make_problem(Graph({.nodes = 4, .edges = {{0, 1}, {2, 3}}, .weights = {1e12, 1e-30}}), {});
  EXPECT_GT(host_score(problem.graph, {{0, 0, 1, 1}, 2}), host_score(problem.graph, {{0, 0, 1, 2}, 3}));
}

}  // namespace
}  // namespace modcsa
