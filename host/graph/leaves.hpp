// Brandes and others: at resolution 1 or less, no optimum parts a loopless leaf from its neighbour.
#pragma once

#include "graph/problem.hpp"

namespace modcsa {

/// For each node, whether it is such a leaf.
std::vector<bool> find_followers(const Graph& graph, const Quality& quality, const SearchGraph& adjacency);

/// Each leaf that follows its neighbour, together with that neighbour.
Partition fold_leaves(const Problem& problem);

}  // namespace modcsa
