// A previous partition and a least size, against exhaustive search.
#include <gtest/gtest.h>

#include "general_oracle.hpp"
#include "graph/generate.hpp"
#include "graph/overlaps.hpp"
#include "modcsa/search.hpp"

namespace modcsa {
namespace {

/// The most nodes that keep their ids, over every way to give each id from `id` on to a community, or to
/// none.
int most_kept(const Membership& old_ids, const Membership& labels, std::uint32_t id = 0,
              std::uint32_t taken = 0) {
  if (id == 5) return 0;
  int best = most_kept(old_ids, labels, id + 1, taken);
  for (std::uint32_t label = 0; label < 8; ++label) {
    int kept = 0;
    for (std::size_t node = 0; node < labels.size(); ++node)
      kept += old_ids[node] == id && labels[node] == label;
    if (kept > 0 && (taken >> label & 1U) == 0)
      best = std::max(best, kept + most_kept(old_ids, labels, id + 1, taken | 1U << label));
  }
  return best;
}

double highest_of(std::size_t nodes, const std::function<double(const Membership&)>& value) {
  Membership labels(nodes);
  double best = -1e300;
  const std::function<void(std::size_t, std::uint32_t)> place = [&](std::size_t node, std::uint32_t used) {
    if (node == nodes) best = std::max(best, value(labels));
    for (std::uint32_t label = 0; node < nodes && label <= used; ++label) {
      labels[node] = label;
      place(node + 1, std::max(used, label + 1));
    }
  };
  place(0, 0);
  return best;
}

/// Whether each community has the size, and each component that lacks it is a community.
bool has_least_size(const Graph& graph, const Membership& labels, std::ptrdiff_t least) {
  Membership components(graph.nodes());
  for (std::uint32_t node = 0; node < graph.nodes(); ++node) components[node] = node;
  for (const std::vector<Edge>* edges : {&graph.edges(), &graph.links()}) {
    for (const Edge edge : *edges)
      std::ranges::replace(components, +components[edge.source], +components[edge.target]);
  }
  for (std::size_t node = 0; node < labels.size(); ++node) {
    const bool small = std::ranges::count(components, components[node]) < least;
    if (!small && std::ranges::count(labels, labels[node]) < least) return false;
    for (std::size_t other = 0; small && other < labels.size(); ++other) {
      if ((labels[other] == labels[node]) != (components[other] == components[node])) return false;
    }
  }
  return true;
}

TEST(Previous, TheMatchingKeepsTheMostNodes) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 500; ++trial) {
    Membership sides[2];
    for (int node = 0; node < 5 + trial % 40; ++node) {
      for (Membership& side : sides) side.push_back(random() % 5);
    }
    std::set<std::uint32_t> matched[2];
    std::uint32_t kept = 0;
    for (const Overlap& match : best_matching(overlaps_of(sides[0], sides[1]))) {
      EXPECT_TRUE(matched[0].insert(match.one).second && matched[1].insert(match.other).second);
      kept += match.nodes;
    }
    EXPECT_EQ(kept, most_kept(sides[0], sides[1]));
  }
}

TEST(Previous, AStoppedMatchingTakesTheLargestOverlapsThatAreFree) {
  const std::vector<Overlap> overlaps{{0, 0, 3}, {0, 1, 2}, {1, 0, 2}};
  EXPECT_EQ(best_matching(overlaps).size(), 2U);
  const std::vector<Overlap> hurried = best_matching(overlaps, Stop::long_past());
  ASSERT_EQ(hurried.size(), 1U);
  EXPECT_EQ(hurried.front().nodes, 3U);
}

TEST(Previous, TheSearchReachesTheOptimumWithItsCost) {
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    const oracle::GeneralCase made(seed, 5 + seed % 2);
    const Graph graph = made.graph();
    Options options{.quality = made.quality, .threads = 1, .constraints = made.constraints()};
    const std::uint32_t ids =
        options.constraints.max_communities > 0 ? options.constraints.max_communities : 4;
    std::mt19937 random(seed);
    Membership& old_ids = options.previous.membership;
    while (old_ids.size() < graph.nodes())
      old_ids.push_back(old_ids.size() == 1 ? Constraints::kFree : random() % ids);
    options.previous.move_cost = 0.1 * (seed % 7);
    const double cost = options.previous.move_cost / (graph.nodes() - 1);
    const Result result = find_communities(graph, options);
    const double optimum = highest_of(graph.nodes(), [&](const Membership& labels) {
      return made.value(labels) - cost * (graph.nodes() - 1 - most_kept(old_ids, labels));
    });
    std::uint32_t moved = 0;
    for (std::size_t node = 0; node < old_ids.size(); ++node)
      moved += node != 1 && old_ids[node] != result.membership[node];
    EXPECT_NEAR(made.value(result.membership) - cost * moved, optimum, 1e-9) << seed;
    EXPECT_NEAR(result.quality, made.value(result.membership), 1e-9) << seed;
    EXPECT_EQ(result.changes.value_or(Changes()).moved, moved) << seed;
  }
}

TEST(LeastSize, TheSearchReachesTheOptimumOrRefusesWhereThereIsNone) {
  int refused = 0;
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    const oracle::GeneralCase made(seed, 5 + seed % 3);
    const Graph graph = made.graph();
    Options options{.quality = made.quality, .threads = 1, .constraints = made.constraints()};
    options.constraints.min_size = 2 + seed / 3 % 2;
    const auto value = [&](const Membership& labels) {
      return has_least_size(graph, labels, options.constraints.min_size) ? made.value(labels) : -1e9;
    };
    const double optimum = highest_of(graph.nodes(), value);
    try {
      const Result result = find_communities(graph, options);
      EXPECT_GT(optimum, -1e8) << seed;
      EXPECT_NEAR(value(result.membership), optimum, 1e-9) << seed;
      EXPECT_TRUE(violations(graph, result.membership, options.constraints).empty()) << seed;
    } catch (const UsageError& error) {
      ++refused;
      const std::string cause = error.what();
      EXPECT_TRUE(optimum < -1e8 || cause.find("set it free") != std::string::npos ||
                  cause.find("is more than --max-size") != std::string::npos)
          << seed << cause;
    }
  }
  EXPECT_GT(refused, 5);
  EXPECT_LT(refused, 80);
}

TEST(LeastSize, HoldsUnderEveryMethodInRoundsAndAfterASignal) {
  const Graph small(generate_planted(std::vector<std::uint32_t>(30, 20), 0.5, 0.004, 1).list);
  const std::atomic<bool> interrupt = true;
  for (const Method method : {Method::kCsa, Method::kOptIa, Method::kLeiden, Method::kLouvain}) {
    for (const std::uint32_t most : {0, 50}) {
      Options options{
          .method = method, .preset = Preset::kFast, .constraints = {.max_size = most, .min_size = 50}};
      if (method == Method::kOptIa) options.parameters = {{"evaluations", 40}};
      EXPECT_GE(evaluate(small, find_communities(small, options).membership).sizes.back(), 50U);
      options.interrupt = &interrupt;
      const std::vector<std::uint32_t> sizes =
          evaluate(small, find_communities(small, options).membership).sizes;
      EXPECT_GE(sizes.back(), 50U);
      EXPECT_TRUE(most == 0 || sizes.front() == most);
    }
  }
  const Graph large(generate_lfr({.nodes = 14'000}, 1).list);
  const Result result =
      find_communities(large, {.method = Method::kLeiden, .constraints = {.min_size = 150}});
  EXPECT_GE(evaluate(large, result.membership).sizes.back(), 150U);
  EXPECT_GT(result.modularity, 0.6);
}

}  // namespace
}  // namespace modcsa
