// Rounds: how a large level is swept, in steps that have nothing serial in them.
//
// A sweep deals each group of kRounds consecutive nodes into the rounds, by a keyed rotation. In each round:
//   1. Its awake nodes become pending, and fall asleep.
//   2. Each finds its best move against the labels and volumes at the start of the round, as in a window.
//      A node that has one stays awake, and wakes its neighbours outside the community that it chose.
//   3. All move at once. Integer sums commute, so the outcome is one on any number of threads.
//
// The moves of a round are not checked against each other, so a round can lose. A move that needs such a
// check is held back: one to a fresh label, and one that has to do with a constraint. Those nodes, and the
// last awake ones, are left to the windows of quench_rules.hpp, in which every move gains. So a quench still
// ends.
#pragma once

#include "kernels/quench_rules.hpp"

namespace modcsa {

inline constexpr std::uint32_t kRounds = 8;

/// A level of this many arcs gives every round enough work for many threads. On smaller ones, a search fills
/// the machine with whole tasks.
inline constexpr std::uint32_t kLargeLevel = 1U << 18U;

MODCSA_SHARED bool begins_in_rounds(NodeId nodes, std::uint64_t arcs, std::uint32_t large_level) {
  return arcs >= large_level && nodes >= kRounds * kRounds;
}

MODCSA_SHARED std::uint32_t groups_of(NodeId nodes) {
  return (nodes + kRounds - 1) / kRounds;
}

/// It may lie past the last node.
MODCSA_SHARED NodeId node_of_round(std::uint32_t group, std::uint32_t round, std::uint32_t salt) {
  return group * kRounds + ((scramble(group, salt) >> 24U) + round) % kRounds;
}

struct RoundManner {
  bool checked;     ///< Every move is held back.
  bool all_awake;   ///< No node falls asleep.
  bool last_sweep;  ///< Nodes that are woken would seldom have their turn.

  [[nodiscard]] MODCSA_SHARED bool wakes_neighbours() const { return !all_awake && !last_sweep; }
};

/// What a sweep of rounds did.
struct RoundCounts {
  std::uint32_t pending;
  std::uint32_t arcs;  ///< Of those.
  std::uint32_t moved;
  std::uint32_t held;
};

enum class NextSweep : std::uint8_t { kRounds, kWindows, kNone };

/// After sweep number `sweep` of a level with so many arcs. A quench that `may_leave` nodes awake is one
/// within a cycle, which other levels or the polish follow.
MODCSA_SHARED NextSweep after_rounds(const RoundCounts& last, std::uint32_t sweep, bool hot, bool may_leave,
                                     std::uint64_t arcs) {
  // On a dense level a few moves wake every node. Past this price of a move, a further cycle gains more.
  constexpr std::uint64_t kMostArcsForMove = 8192;
  // Looking for the awake nodes costs about this part of a pass.
  constexpr std::uint64_t kLeastPart = 256;
  // Nodes that still move after so many cold sweeps may be chasing each other.
  constexpr std::uint32_t kMostColdSweeps = 32;
  if (may_leave && kMostArcsForMove * (last.moved + last.held) < last.arcs) return NextSweep::kNone;
  const bool pays = last.moved > last.held && kLeastPart * last.arcs >= arcs;
  return pays && (hot || sweep + 1 < kMostColdSweeps) ? NextSweep::kRounds : NextSweep::kWindows;
}

/// Of a quench that begins with these nodes awake, and has this bound on its sweeps.
MODCSA_SHARED bool may_leave_awake(Awake awake, std::uint32_t sweeps) {
  return awake != Awake::kAll || sweeps != kNone;
}

/// Of sweep number `sweep` among at most `sweeps`. From singletons nearly every node moves, and wakes nearly
/// every other. So in the first sweep none sleeps.
MODCSA_SHARED RoundManner manner_of(bool checked, std::uint32_t sweep, std::uint32_t sweeps, Awake awake,
                                    bool singletons) {
  return {checked, !checked && sweep == 0 && awake == Awake::kAll && singletons, sweep + 1 == sweeps};
}

/// Whether the move would break a constraint, once all that chose its target have added their load, `inflow`;
/// or would mend one, which takes only some of the nodes that are willing.
MODCSA_SHARED bool touches_constraint(const GeneralTerms& terms, std::int64_t from, std::int64_t target,
                                      std::int64_t inflow) {
  return General::overflow(terms, from) > 0 || General::overflow(terms, target + inflow) > 0;
}

/// Whether a community would fall below the least size, once the nodes that chose to leave it have.
MODCSA_SHARED bool drains(const GeneralTerms& terms, std::int64_t from, std::uint32_t outflow) {
  const auto nodes = static_cast<std::uint32_t>(from);
  return nodes >= terms.min_size && nodes - outflow < terms.min_size;
}

}  // namespace modcsa
