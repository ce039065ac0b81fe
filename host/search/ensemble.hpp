// Confidence and alternatives, from the partitions that score nearly as well as the best.
#pragma once

#include "dispatch/context.hpp"

namespace modcsa {

/// Fills in what the options ask for. `population` is what the method held at its end.
/// It samples until the context's stop. `admits` is empty, or tells which partitions may be alternatives.
void describe_near_best(const Graph& graph, Context context,
                        const std::function<bool(const Membership&)>& admits, const Member& best,
                        Members population, Result& result);

}  // namespace modcsa
