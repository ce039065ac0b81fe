// Parts of a graph as graphs of their own. Nodes keep their masses, so as long as no community reaches beyond
// a part, a change within it changes the part's score and the whole graph's alike.
#pragma once

#include "kernels/csr.hpp"
#include "kernels/partition.hpp"

namespace modcsa {

struct Subgraph {
  std::vector<NodeId> nodes;  ///< In the whole graph, rising.
  SearchGraph graph;
};

/// `part_of` gives each community's part, below `parts`, or kNone.
std::vector<Subgraph> subgraphs(const SearchGraph& graph, const Partition& partition,
                                std::span<const Label> part_of, Label parts, int threads);

/// The partition in which each subgraph's nodes are split as `pieces` says.
Partition with_parts_replaced(const Partition& partition, std::span<const Subgraph> parts,
                              std::span<const Partition* const> pieces);

}  // namespace modcsa
