#pragma once

#include "search/search_once.hpp"

namespace modcsa {

/// As many searches as it takes to find the resolution that gives `options.communities`.
Result search_for_count(const Graph& graph, const Options& options, Team& team);

}  // namespace modcsa
