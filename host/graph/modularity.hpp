#pragma once

#include "modcsa/analysis.hpp"

namespace modcsa {

/// The modularity that is reported beside an objective. Another objective's resolution has another meaning.
inline double modularity_beside(const Graph& graph, const Membership& membership, const Quality& quality) {
  return quality_of(graph, membership, quality.objective == Objective::kModularity ? quality : Quality{});
}

}  // namespace modcsa
