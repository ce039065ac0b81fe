// Brandes and others: at resolution 1 or less, no optimum parts a loopless leaf from its neighbour.
#pragma once

#include "graph/problem.hpp"

namespace modcsa {

/// For each node, whether it has one neighbour and no loop.
std::vector<bool> find_leaves(const Graph& graph, const SearchGraph& adjacency);

/// Each leaf that follows its neighbour, together with that neighbour.
Partition fold_leaves(const Problem& problem);

}  // namespace modcsa
