#pragma once

#include "kernels/partition.hpp"
#include "modcsa/graph.hpp"

namespace modcsa {

/// Each fixed group is one part, and each free node another. Throws UsageError if the constraints cannot all
/// hold.
Partition group_fixed_nodes(const Graph& graph, const Constraints& constraints);

}  // namespace modcsa
