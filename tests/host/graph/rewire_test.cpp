// Rewiring, against the enumeration of all graphs with the same degrees.
#include <gtest/gtest.h>

#include <bit>
#include <cmath>

#include "general_oracle.hpp"
#include "graph/builder.hpp"

namespace modcsa {
namespace {

using Degrees = std::map<std::tuple<std::uint32_t, std::uint32_t, bool, bool>, int>;

/// By node, layer, sign and end.
Degrees degrees_of(const Graph& graph, const std::vector<Edge>& edges) {
  Degrees degrees;
  for (std::size_t index = 0; index < edges.size(); ++index) {
    ++degrees[{edges[index].source, graph.layer_of_edge(index), graph.weight(index) < 0, false}];
    ++degrees[{edges[index].target, graph.layer_of_edge(index), graph.weight(index) < 0, is_oriented(graph)}];
  }
  return degrees;
}

void expect_uniform(const Graph& graph) {
  std::vector<Edge> pairs;
  for (std::uint32_t one = 0; one < graph.nodes(); ++one) {
    for (std::uint32_t other = 0; other < graph.nodes(); ++other) {
      if (graph.bipartite()  ? graph.mode(one) < graph.mode(other)
          : graph.directed() ? one != other
                             : one < other)
        pairs.push_back({one, other});
    }
  }
  std::map<std::vector<Edge>, int> counts;
  for (std::uint32_t chosen = 0; chosen < 1U << pairs.size(); ++chosen) {
    if (std::popcount(chosen) != std::ssize(graph.edges())) continue;
    std::vector<Edge> edges;
    for (std::size_t index = 0; index < pairs.size(); ++index) {
      if ((chosen >> index & 1U) != 0) edges.push_back(pairs[index]);
    }
    if (degrees_of(graph, edges) == degrees_of(graph, graph.edges())) counts[edges] = 0;
  }
  ASSERT_GT(counts.size(), 1U);
  constexpr double kExpected = 100;
  for (std::size_t sample = 0; sample < 100 * counts.size(); ++sample)
    ++counts.at(GraphBuilder::rewire(graph, Key{sample}, {}).value_or(graph).edges());
  double chi_square = 0;
  for (const auto& [edges, count] : counts)
    chi_square += (count - kExpected) * (count - kExpected) / kExpected;
  const auto freedom = static_cast<double>(counts.size() - 1);
  EXPECT_LT(chi_square, freedom + 4 * std::sqrt(2 * freedom)) << counts.size() << " graphs";
}

TEST(Rewiring, IsUniform) {
  expect_uniform(Graph({.nodes = 6, .edges = {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {3, 4}, {4, 5}}}));
  expect_uniform(Graph({.nodes = 6, .edges = {{0, 1}, {1, 2}, {0, 2}, {3, 4}, {4, 5}, {3, 5}}}));
  expect_uniform(Graph({.nodes = 3, .edges = {{0, 1}, {1, 2}, {2, 0}}}, {.directed = true}));
  expect_uniform(Graph({.nodes = 4, .edges = {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 2}}}, {.directed = true}));
  expect_uniform(Graph({.nodes = 7, .edges = {{0, 3}, {0, 4}, {1, 4}, {1, 5}, {2, 6}}}, {.bipartite = true}));
}

TEST(Rewiring, KeepsTheDegreesOfEveryLayerAndSign) {
  for (std::uint32_t seed = 0; seed < 100; ++seed) {
    const Graph graph = oracle::GeneralCase(seed, 20).graph();
    const Graph rewired = GraphBuilder::rewire(graph, Key{seed}, {}).value_or(graph);
    EXPECT_EQ(degrees_of(rewired, rewired.edges()), degrees_of(graph, graph.edges())) << seed;
    EXPECT_TRUE(graph.coupled() || rewired.edges() != graph.edges()) << seed;
  }
}

}  // namespace
}  // namespace modcsa
