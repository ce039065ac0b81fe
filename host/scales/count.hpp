#pragma once

#include "run/find.hpp"

namespace modcsa {

/// find_communities, shared among a team: one search, or as many as it takes to find the resolution that
/// gives `options.communities`.
Result find_communities(const Graph& graph, const Options& options, Team& team);

}  // namespace modcsa
