#pragma once

#include "modcsa/search.hpp"
#include "runtime/timeline.hpp"
#include "support/stop.hpp"
#include "support/team.hpp"

namespace modcsa {

/// What a caller within the library may add to the options.
struct Guidance {
  std::vector<const Membership*> seeds{};  ///< For CSA's first bank, beside `init`.
  /// Cuts the search short. Unlike a time limit, it never prolongs one.
  Clock::time_point deadline = Clock::time_point::max();
  Timeline* timeline = nullptr;
};

/// The search at one resolution, shared among a team. Every rank passes the same graph and options, and gets
/// the same partition.
Result search_once(const Graph& graph, const Options& options, Team& team, const Guidance& guidance = {});

}  // namespace modcsa
