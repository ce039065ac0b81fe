// The ways in which CSA improves a bank. Each is one file, and one row of table.inc.
#pragma once

#include "runtime/context.hpp"

namespace modcsa {

/// What an operator is asked for.
struct Turn {
  const Members& bank;     ///< Best first.
  std::uint32_t attempts;  ///< How many attempts to make side by side.
  std::uint32_t effort;    ///< Each step of it should at least double the work of an attempt.
  Key key;

  /// Where an attempt starts. Two start from each of the best members.
  [[nodiscard]] const Partition* leader(std::uint32_t attempt) const {
    return &bank[attempt / 2 % bank.size()].partition;
  }
};

/// Gives scored partitions of the whole graph, which need not be better than the bank's.
using Operator = Job<Members>(Context& context, Turn turn);

struct OperatorRow {
  std::string_view name;
  Operator* run;
  double price;     ///< A guess at one attempt's work, in passes over the graph, until it has been counted.
  double promise;   ///< A guess at its gain for its work beside the others', until that has been seen.
  double growth;    ///< A guess at how much dearer each step of effort is, or 1 if it ignores the effort.
  bool recombined;  ///< Whether what it gives is then recombined with the bank.
  bool (*suits)(const SearchGraph&) = [](const SearchGraph&) { return true; };

  [[nodiscard]] bool takes_effort() const { return growth > 1; }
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

/// A colony also calls on these two by itself.
Operator recombine, start_afresh;

/// For `suits`.
bool has_one_term(const SearchGraph& graph);
bool is_sum_over_parts(const SearchGraph& graph);

/// Stopping a fresh partition's quenches early leaves the coarser levels more to decide, and they decide
/// better.
inline constexpr Step kFreshCycle{.action = Action::kVCycle, .sweeps = 3};
inline constexpr Step kCycle{Action::kVCycle};

/// The multiple of the resolution at which a partition adds about as many atoms as recombination can afford.
std::uint32_t affordable_zoom(const Context& context, const Members& bank);

/// Sweeps of the borders at a given effort, from a temperature that the key varies and `hotter`
/// multiplies.
Step reheating(const Context& context, std::uint32_t effort, Key key, double hotter = 1);

}  // namespace modcsa
