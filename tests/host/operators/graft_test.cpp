// The crossover of whole groups of communities.
#include "kernels/graft.hpp"

#include <gtest/gtest.h>

#include "general_oracle.hpp"
#include "kernels/score.hpp"
#include "objectives/all_objectives.hpp"
#include "oracle.hpp"
#include "random_partition.hpp"

namespace modcsa {
namespace {

TEST(Graft, TakesTheBetterHalfOfEachParent) {
  // Four cliques of five. Each parent has two of them right, and the other two mixed.
  EdgeList list{.nodes = 20};
  std::vector<Label> cliques(20);
  std::vector<Label> first(20);
  std::vector<Label> second(20);
  for (NodeId node = 0; node < 20; ++node) {
    for (NodeId other = node / 5 * 5; other < node; ++other) list.edges.push_back({node, other});
    cliques[node] = node / 5;
    const Label mixed = node / 10 * 2 + node % 2;
    first[node] = node < 10 ? cliques[node] : mixed;
    second[node] = node < 10 ? mixed : cliques[node];
  }
  const Problem problem = make_problem(Graph(list), {});
  Member stock{canonical(first), host_score(problem.graph, canonical(first))};
  graft(problem.graph, stock, canonical(second));
  EXPECT_EQ(stock.partition.labels, cliques);
  EXPECT_NEAR(problem.quality(stock.score), 0.75, 1e-12);
}

TEST(Graft, NeverLosesAndTracksTheQuality) {
  int gains = 0;
  for (std::uint32_t seed = 0; seed < 96; ++seed) {
    const oracle::Case made = oracle::random_case(seed, 30, 4);
    const Problem problem = make_problem(made.graph(), made.quality, seed % 3 == 0);
    const Partition start = random_partition(30, 3 + seed % 12, seed);
    Member stock{start, host_score(problem.graph, start)};
    graft(problem.graph, stock, random_partition(30, 2 + seed % 17, seed + 100));
    const double after = made.value(stock.partition.labels);
    EXPECT_NEAR(problem.quality(stock.score), after, 1e-9) << seed;
    EXPECT_GE(after, made.value(start.labels) - 1e-12) << seed;
    gains += stock.partition == start ? 0 : 1;
  }
  EXPECT_GT(gains, 24);
}

TEST(Graft, TracksTheScoreUnderSignsLayersAndConstraints) {
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    const oracle::GeneralCase made(seed, 8 + seed % 12);
    const Problem problem = make_problem(made.graph(), made.quality, false, made.constraints());
    const NodeId nodes = problem.graph.nodes();
    const Partition start = random_partition(nodes, nodes, seed);
    const Score before = host_score(problem.graph, start);
    Member stock{start, before};
    graft(problem.graph, stock, random_partition(nodes, nodes, seed + 1000));
    EXPECT_TRUE(stock.score == host_score(problem.graph, stock.partition)) << seed;
    EXPECT_TRUE(stock.score >= before) << seed;
  }
}

}  // namespace
}  // namespace modcsa
