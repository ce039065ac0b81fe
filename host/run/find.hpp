#pragma once

#include "modcsa/search.hpp"
#include "operators/timeline.hpp"
#include "support/team.hpp"

namespace modcsa {

/// find_communities, shared among a team. Every rank passes the same graph and options, and gets the same
/// partition.
Result find_communities(const Graph& graph, const Options& options, Team& team, Timeline* timeline = nullptr);

}  // namespace modcsa
