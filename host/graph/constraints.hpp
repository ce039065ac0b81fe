#pragma once

#include "kernels/partition.hpp"
#include "modcsa/graph.hpp"

namespace modcsa {

/// The components below the least size, each of which stays one community.
struct SmallComponents {
  Partition all{};             ///< Of every size.
  std::vector<bool> exempt{};  ///< Whether each node is in a small one. Empty if there are none.
  Label count = 0;
};

SmallComponents small_components(const Graph& graph, const Constraints& constraints);

/// Each fixed group is one part, each small component one, and each other node another. Throws UsageError if
/// the constraints cannot all hold.
Partition group_nodes(const Graph& graph, const Constraints& constraints, const SmallComponents& small);

}  // namespace modcsa
