#pragma once

#include "modcsa/search.hpp"
#include "support/team.hpp"

namespace modcsa {

/// find_communities, shared among a team. Every rank passes the same graph and options.
Result find_communities(const Graph& graph, const Options& options, Team& team);

}  // namespace modcsa
