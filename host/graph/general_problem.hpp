#pragma once

#include "graph/problem.hpp"

namespace modcsa {

/// What one thread's search holds for each node and term: its mass at every level, and the volumes.
inline constexpr std::uint64_t kBytesOfGeneralCell = 48;

/// In the arithmetic of kernels/general.hpp. Throws UsageError for constraints that cannot all hold.
Problem make_general_problem(const Graph& graph, const Quality& quality, const Constraints& constraints);

}  // namespace modcsa
