// The ways in which CSA improves a bank. Each is one file, and one row of all_operators.inc.
#pragma once

#include "dispatch/context.hpp"
#include "kernels/work.hpp"

namespace modcsa {

/// What an operator is asked for.
struct Turn {
  const Members& bank;     ///< Best first.
  std::uint32_t attempts;  ///< How many attempts to make side by side.
  std::uint32_t effort;    ///< Each step of it should at least double the work of an attempt.
  Key key;
};

/// Gives scored partitions of the whole graph, which need not be better than the bank's.
using Operator = Job<Members>(Context& context, Turn turn);

struct OperatorRow {
  std::string_view name;
  Operator* run;
  double price;             ///< Its first turn waits as if it cost this many passes. Later ones are counted.
  bool recombined = false;  ///< Whether what it gives is then recombined with the bank.
  bool for_weak = false;    ///< Whether it need not wait where structure is weak.
  bool (*suits)(const SearchGraph&) = [](const SearchGraph&) { return true; };
};

std::span<const OperatorRow> all_operators();

#define MODCSA_ROW(name) OperatorRow name##_operator();
#include "operators/all_operators.inc"
#undef MODCSA_ROW

/// A small search of its own on what the members agree on.
Operator recombine;

/// For `suits`.
bool has_one_term(const SearchGraph& graph);
/// Whether the lockstep annealer takes the graph, with that many communities.
bool fits_lanes(const SearchGraph& graph, const Partition& partition);
/// A whole generation of it.
inline Step generation_of(const Context& context, Action action, std::uint32_t effort = 0) {
  return {action, 1U << effort, context.problem.heat(1)};
}

inline constexpr Step kCycle{Action::kVCycle};
inline Step fresh_cycle(const Policy& policy) {
  return {.action = Action::kVCycle, .sweeps = policy.fresh_sweeps};
}

/// After this much a walk begins no further trial.
inline std::uint64_t work_of_walk(const Context& context) {
  const double usual = context.policy.walk_passes * static_cast<double>(pass_over(context.graph));
  return std::max(static_cast<std::uint64_t>(usual), context.policy.least_walk);
}

/// The temperature of a scalar reheat, which the key varies.
Score melting_heat(const Context& context, Key key, double hotter = 1);

}  // namespace modcsa
