#pragma once

#include "graph/fixed_point.hpp"
#include "kernels/csr.hpp"

namespace modcsa {

/// The graph as the kernels see it. A node's mass is its degree, or 1 under `unit_masses`.
SearchGraph build_adjacency(const Graph& graph, FixedPoint fixed, bool unit_masses, Coefficients terms,
                            bool wide);

}  // namespace modcsa
