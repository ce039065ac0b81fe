// The tuned numbers of the default search. Those within a generation are in kernels/generation.hpp.
// Work is counted in arcs read, and a pass is one reading of the whole graph.
#pragma once

#include <cstdint>
#include <string_view>

namespace modcsa {

struct Policy {
  // A colony.
  double cutoff_ratio = 0.5;  ///< A bank has few updates, so D_cut must shrink fast.
  /// The higher in the tree, the fewer colonies there are to fill a machine, so each makes more attempts.
  std::uint32_t attempts_of_leaf = 2;
  std::uint32_t most_attempts = 16;  ///< A workstation's threads.
  /// An operator that gains nothing waits until the tree has done this many times its work.
  double patience = 5;
  /// Structure is weak where a start's modularity falls this far short of 1. Lanes then agree on little, and
  /// long anneals of one partition gain more than many starts do.
  double weak_shortfall = 0.6;
  std::string_view without{};  ///< The names of operators that `bench/run ablation` leaves out.

  // The tree of colonies, and its end.
  /// A subtree of this many leaves need not wait for its equal, which a clock would seldom leave time for.
  std::uint64_t senior_leaves = 32;
  std::uint32_t finders = 32;  ///< First banks that agree, and so make the optimum all but certain.
  double negligible = 1e-5;    ///< A gain of this part of the total weight keeps no search going.
  double large_gain = 1e-3;  ///< A merge that gains this part has found another basin, and doubles the bound.
  double idle_factor = 4;    ///< The work, beside that at the last greater gain, that ends a search.
  double least_work = 1.2e8;  ///< A second, which a small graph can well afford.
  double most_work = 0.33e6;  ///< Times a pass to the power 5/8: 15 seconds for a million edges.
  double thorough_work = 32;  ///< Beside the default: minutes for its seconds.
  /// A previous partition in which no node wants to move gives way to no smaller gain than this part of the
  /// total weight. Whole searches of an easy graph differ by about that.
  double inertia = 2e-4;

  // The operators.
  /// Of a fresh partition's quench. Stopping early leaves more to the coarser levels, which decide better.
  std::uint32_t fresh_sweeps = 3;
  double walk_passes = 3;            ///< A walk of trials costs less than the V-cycles around it.
  std::uint64_t least_walk = 32768;  ///< On a small graph, a shorter one ends before its trials have mixed.
  double start_passes = 0.6;         ///< The starts on a consensus graph too, at a pass over it for each.
  std::uint32_t enough_starts = 12;  ///< More of them only repeat each other. The better half are donors.
  double atom_heat = 6;              ///< An atom stands for many nodes, so it takes more heat to move.
  /// Borders melt at a temperature that rises with the edges that hold a node in place: between these two
  /// multiples of the mean degree.
  double least_heat = 0.14;
  double most_heat = 0.35;
  std::uint32_t reheat_sweeps = 10;  ///< Of each level of a cooling V-cycle: enough for a border to settle.
  std::uint32_t reheat_growth = 3;   ///< An anneal gains with the logarithm of its length.
  double split_share = 1.0 / 8;      ///< Of the arcs, in the communities that a first split tries.
  std::uint32_t field_steps = 48;    ///< The shortest schedule on which mean field beats a V-cycle.
  std::uint32_t field_states = 8;    ///< One vector register holds these, so they cost no more than two.
};

/// After a previous partition, most of which stands. A search soon ends where little has changed, and goes on
/// where it finds more than the differences between whole searches.
inline Policy for_update(Policy policy) {
  constexpr double kLeast = 1.0 / 40;  // Enough for a few leaves.
  constexpr double kMost = 1.0 / 20;   // A fourth of the time, since the old ids make the arithmetic dearer.
  policy.least_work *= kLeast;
  policy.most_work *= kMost;
  policy.negligible = policy.inertia;
  return policy;
}

}  // namespace modcsa
