// The tuned numbers of the default search. Those within a generation are in kernels/generation.hpp.
// Work is counted in arcs read, and a pass is one reading of the whole graph.
#pragma once

#include <cstdint>
#include <string_view>

namespace modcsa {

struct Policy {
  // A colony.
  /// The higher in the tree, the fewer colonies there are to fill a machine, so a merge makes two attempts
  /// for each leaf below it. But no more than a workstation has threads.
  std::uint32_t most_attempts = 16;
  /// An operator that gains nothing waits until the tree has done this many times its work, for each time in
  /// a row.
  double patience = 5;
  std::string_view without{};  ///< The operator that `bench/run ablation` leaves out.

  // The tree of colonies, and its end.
  /// A subtree of this many leaves need not wait for its equal, which a clock would seldom leave time for.
  std::uint64_t senior_leaves = 32;
  std::uint32_t finders = 32;  ///< First banks that agree, and so make the optimum all but certain.
  double negligible = 1e-5;    ///< A gain of this part of the total weight keeps no search going.
  double large_gain = 1e-3;    ///< A gain of this part in the later half of the work doubles the bound.
  double idle_factor = 4;      ///< The work, beside that at the last greater gain, that ends a search.
  double least_work = 2.4e8;   ///< A second or so, which a small graph can well afford.
  double most_work = 0.28e6;   ///< Times a pass to the power 5/8: 15 seconds for a million edges.
  double thorough_work = 32;   ///< Beside the default: minutes for its seconds.
  /// A previous partition in which no node wants to move gives way to no smaller gain than this part of the
  /// total weight. Whole searches of an easy graph differ by about that.
  double inertia = 2e-4;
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
