// Brandes and others: at resolution 1 or less, no optimum parts a loopless leaf from its neighbour.
#pragma once

#include "graph/problem.hpp"

namespace modcsa {

/// For each node, whether it has one neighbour and no loop.
std::vector<bool> find_leaves(const Graph& graph, const SearchGraph& adjacency);

/// Each leaf together with its neighbour.
Partition fold_leaves(const SearchGraph& graph, const std::vector<bool>& leaves);

}  // namespace modcsa
