// Confidence and alternatives, from the partitions that score nearly as well as the best.
#pragma once

#include "runtime/context.hpp"

namespace modcsa {

/// Fills in what the options ask for. `population` is what the method held at its end.
void describe_near_best(const Graph& graph, const Problem& problem, const Options& options, Backend& backend,
                        const Member& best, std::vector<Member> population, Result& result);

}  // namespace modcsa
