// The ways in which CSA improves a bank. Each is one file, and one row of table.inc.
#pragma once

#include "runtime/context.hpp"
#include "runtime/work.hpp"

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
  bool deepens = false;     ///< Whether each turn has more effort than the last.
  bool recombined = false;  ///< Whether what it gives is then recombined with the bank.
  bool dear = false;        ///< Whether even its first turn costs several times what the others' do.
  bool (*suits)(const SearchGraph&) = [](const SearchGraph&) { return true; };
};

std::span<const OperatorRow> all_operators();
/// An operator's place in that table, or kNone.
std::uint32_t index_of_operator(std::string_view name);
/// Of the operator that had this number in checkpoints of format 2.
std::uint32_t index_in_format_2(std::uint32_t number);
/// Checkpoints know an operator by its name, so the table may change. One that has gone is read as kNone.
void transfer_operator(Archive& archive, std::uint32_t& index);

#define MODCSA_ROW(name) OperatorRow name##_operator();
#include "operators/table.inc"
#undef MODCSA_ROW

/// A colony also calls on this by itself.
Operator recombine;

/// For `suits`.
bool has_one_term(const SearchGraph& graph);

inline constexpr Step kCycle{Action::kVCycle};
inline Step fresh_cycle(const Policy& policy) {
  return {.action = Action::kVCycle, .sweeps = policy.fresh_sweeps};
}

/// After this much a walk begins no further trial.
inline std::uint64_t work_of_walk(const Context& context) {
  const double usual = context.policy.walk_passes * static_cast<double>(pass_over(context.graph));
  return std::max(static_cast<std::uint64_t>(usual), context.policy.least_walk);
}

/// The temperature of a reheat, which the key varies.
Score melting_heat(const Context& context, Key key, double hotter = 1);

}  // namespace modcsa
