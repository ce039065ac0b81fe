// Sweeps, numbers of communities and hierarchies, through the public interface.
#include "modcsa/scales.hpp"

#include <gtest/gtest.h>

#include "general_oracle.hpp"
#include "modcsa/analysis.hpp"
#include "oracle.hpp"

namespace modcsa {
namespace {

/// A convex function that meets each line at both ends of its range is their envelope.
template <class Case>
void expect_exact_envelope(Case made, const Options& options, std::uint32_t seed) {
  const Sweep found = sweep(made.graph(), options);
  double reached = 0.1;
  for (const SweptPartition& part : found.partitions) {
    EXPECT_EQ(part.from, reached) << seed;
    EXPECT_GT(part.to, part.from) << seed;
    reached = part.to;
    for (const double resolution : {part.from, part.to}) {
      made.set_resolution(resolution);
      EXPECT_NEAR(part.intercept - part.slope * resolution, made.optimum(), 1e-9) << seed;
      EXPECT_NEAR(part.intercept - part.slope * resolution, made.value(part.membership), 1e-9) << seed;
    }
  }
  EXPECT_EQ(reached, 10);
}

TEST(Sweep, IsTheExactEnvelopeOfASmallGraph) {
  for (std::uint32_t seed = 0; seed < 32; ++seed) {
    const oracle::Case made = oracle::random_case(seed, seed % 8 == 2 ? 9 : 7, 3.5);
    expect_exact_envelope(made, {.quality = made.quality, .threads = 1}, seed);
    const oracle::GeneralCase general(seed, 6);
    expect_exact_envelope(
        general, {.quality = general.quality, .threads = 1, .constraints = general.constraints()}, seed);
  }
}

TEST(Sweep, GivesOneAnswerAndAnswersASignal) {
  const Graph graph = oracle::random_case(0, 40, 4).graph();
  const auto memberships = [&](const Options& options) {
    std::vector<Membership> all;
    for (const SweptPartition& part : sweep(graph, options, {0.5, 3}).partitions)
      all.push_back(part.membership);
    return all;
  };
  const std::vector<Membership> whole = memberships({.threads = 1});
  EXPECT_EQ(memberships({.threads = 5}), whole);
  std::atomic<bool> interrupt = false;
  const Sweep cut = sweep(
      graph, {.progress = [&](const Progress&) { interrupt = true; }, .interrupt = &interrupt}, {0.5, 3});
  EXPECT_EQ(cut.stopped, Stopped::kInterrupted);
  EXPECT_EQ(cut.partitions.size(), 2U);
  EXPECT_GT(whole.size(), 5U);
  const Sweep late = sweep(graph, {.time_limit = 0});
  EXPECT_EQ(late.stopped, Stopped::kTimeLimit);
  EXPECT_EQ(late.partitions.back().to, 10);
}

TEST(Communities, EveryNumberIsReachedAndIsolatedNodesDoNotCount) {
  // Equal cliques all part at one resolution, and no resolution joins two components.
  EdgeList list{.nodes = 26};
  for (std::uint32_t node = 0; node < 24; ++node) {
    for (std::uint32_t other = node / 3 * 3; other < node; ++other) list.edges.push_back({other, node});
    if (node % 3 == 0) list.edges.push_back({node, node / 12 * 12 + (node + 4) % 12});
  }
  const Graph graph(list);
  int notices = 0;
  for (std::uint32_t wanted = 1; wanted <= 24; ++wanted) {
    const Result result =
        find_communities(graph, {.method = wanted % 5 == 0 ? Method::kSpectral : Method::kCsa,
                                 .threads = 1,
                                 .notify = [&](const std::string&) { ++notices; },
                                 .communities = wanted});
    EXPECT_EQ(std::set(result.membership.begin(), result.membership.begin() + 24).size(), wanted);
    EXPECT_EQ(result.communities, wanted + 2);
    EXPECT_NEAR(result.modularity, quality_of(graph, result.membership, {.resolution = result.resolution}),
                1e-12);
  }
  EXPECT_GT(notices, 5);
  EXPECT_LT(notices, 24);
  EXPECT_THROW(find_communities(graph, {.communities = 25}), UsageError);
}

TEST(Hierarchy, NestsAndSplitsEachClusterAsAGraphOfItsOwn) {
  const oracle::Case made = oracle::random_case(2, 40, 4);
  const Hierarchy found = hierarchy(made.graph(), 2, {.threads = 3});
  const Membership plain = find_communities(made.graph()).membership;
  std::vector<int> finals(40);
  for (std::uint32_t number = 0; number < found.clusters.size(); ++number) {
    const Cluster& cluster = found.clusters[number];
    for (const std::uint32_t node : cluster.nodes) finals[node] += cluster.is_final ? 1 : 0;
    EXPECT_EQ(cluster.level, cluster.parent ? found.clusters[*cluster.parent].level + 1 : 0);
    EXPECT_TRUE(cluster.parent ? std::ranges::includes(found.clusters[*cluster.parent].nodes, cluster.nodes)
                               : plain[cluster.nodes.front()] == number);
    if (cluster.nodes.size() <= 2 || cluster.nodes.size() > 9) continue;
    oracle::Case own;
    Membership children(cluster.nodes.size());
    for (const std::uint32_t node : cluster.nodes) {
      for (std::uint32_t other = 0; other < found.clusters.size(); ++other) {
        if (found.clusters[other].parent == number &&
            std::ranges::count(found.clusters[other].nodes, node) > 0)
          children[own.matrix.size()] = other;
      }
      own.matrix.emplace_back();
      for (const std::uint32_t other : cluster.nodes) own.matrix.back().push_back(made.matrix[node][other]);
    }
    EXPECT_NEAR(own.value(children), own.optimum(), 1e-9) << number;
  }
  EXPECT_EQ(finals, std::vector<int>(40, 1));
  EXPECT_GT(found.clusters.back().level, 0U);
  EXPECT_EQ(hierarchy(made.graph(), 2, {.threads = 1}).clusters.back().nodes, found.clusters.back().nodes);
}

}  // namespace
}  // namespace modcsa
