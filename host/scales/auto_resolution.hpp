// The search at the resolution whose partition describes the graph most briefly.
#pragma once

#include "search/search_once.hpp"

namespace modcsa {

/// `stop` is that of a command of many searches. Throws UsageError where the objective has no such model.
Result search_at_best_resolution(const Graph& graph, const Options& options, Team& team,
                                 const std::optional<Stop>& stop = {});

}  // namespace modcsa
