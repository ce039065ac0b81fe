#pragma once

#include "search/search_once.hpp"

namespace modcsa {

/// Searches the graph and `options.significance` rewired ones alike. All ranks call it, and get the same.
Significance test_significance(const Graph& graph, const Options& options, Team& team, const Stop& stop);

}  // namespace modcsa
