#include "graph/leaves.hpp"

#include "kernels/disjoint_sets.hpp"

namespace modcsa {

std::vector<bool> find_leaves(const Graph& graph, const SearchGraph& adjacency) {
  std::vector<bool> follows(graph.nodes());
  adjacency.visit([&](const auto& csr) {
    for (NodeId node = 0; node < csr.nodes(); ++node) follows[node] = csr.neighbours(node).size() == 1;
  });
  for (std::size_t index = 0; graph.self_loops() > 0 && index < graph.edges().size(); ++index) {
    if (const Edge edge = graph.edges()[index]; edge.source == edge.target) follows[edge.source] = false;
  }
  return follows;
}

Partition fold_leaves(const SearchGraph& graph, const std::vector<bool>& leaves) {
  DisjointSets sets(graph.nodes());
  graph.visit([&](const auto& csr) {
    for (NodeId node = 0; node < csr.nodes(); ++node) {
      if (leaves[node]) sets.join(node, csr.neighbours(node)[0].head);
    }
  });
  return std::move(sets).sets();
}

}  // namespace modcsa
