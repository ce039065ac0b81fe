#pragma once

#include "dispatch/policy.hpp"
#include "dispatch/timeline.hpp"
#include "kernels/gpu.hpp"
#include "modcsa/search.hpp"
#include "support/stop.hpp"
#include "support/team.hpp"

namespace modcsa {

/// What a search took, and the most that a whole CSA search of its graph could, in arcs read.
struct Effort {
  double work = 0;
  double most_work = 0;
};

/// What a caller within the library may add to the options.
struct Hints {
  std::vector<const Membership*> seeds{};  ///< For CSA's first bank, beside `init`.
  /// That of a command of many searches. Unlike a time limit, it never prolongs one.
  std::optional<Stop> stop{};
  std::function<bool(const Membership&)> admits{};  ///< Whether a partition may be an alternative.
  Timeline* timeline = nullptr;
  GpuTimes* gpu_times = nullptr;
  Policy policy{};
  Effort* effort = nullptr;  ///< Set at the end.
};

/// Of a stop that some rank has met. All must call it.
inline Stopped reason_of(const Stop& stop, Team& team) {
  return team.any(stop.interrupted()) ? Stopped::kInterrupted : Stopped::kTimeLimit;
}

/// Sets the modularity, and what follows from its parts.
void describe_result(const Graph& graph, const Quality& quality, const Partition& partition, int threads,
                     Result& result);

/// The search at one resolution, shared among a team. Every rank passes the same graph and options, and gets
/// the same partition.
Result search_once(const Graph& graph, const Options& options, Team& team, const Hints& hints = {});

}  // namespace modcsa
