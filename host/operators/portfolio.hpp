// The ways in which CSA improves a bank. Each is one file, and one row of the table in portfolio.cpp.
#pragma once

#include "operators/site.hpp"

namespace modcsa {

/// What an operator is asked for.
struct Turn {
  const Members& bank;  ///< Best first.
  std::uint32_t width;  ///< How many attempts to make side by side.
  std::uint32_t level;  ///< Each level should at least double the effort of an attempt.
  Key key;

  /// Where an attempt starts. Two start from each of the best members.
  [[nodiscard]] const Partition* leader(std::uint32_t attempt) const {
    return &bank[attempt / 2 % bank.size()].partition;
  }
};

/// Gives scored partitions of the whole graph, which need not be better than the bank's.
using Operator = Job<Members>(Site& site, Turn turn);

struct OperatorRow {
  std::string_view name;
  Operator* run;
  double price;     ///< A guess at one attempt's work, in passes over the graph, until it has been counted.
  double promise;   ///< A guess at its gain for its work beside the others', until that has been seen.
  double growth;    ///< A guess at how much dearer each level is, or 1 if it ignores the level.
  bool recombined;  ///< Whether what it gives is then recombined with the bank.
  bool (*suits)(const SearchGraph&) = [](const SearchGraph&) { return true; };

  [[nodiscard]] bool has_levels() const { return growth > 1; }
};

std::span<const OperatorRow> all_operators();
/// The operator's place in that table.
std::uint32_t index_of(Operator* run);

Operator recombine, try_trials, start_afresh, zoom, reheat, split, shake, search_regions, anneal_mean_field;

/// Stopping a fresh partition's quenches early leaves the coarser levels more to decide, and they decide
/// better.
inline constexpr Step kFreshCycle{.action = Action::kVCycle, .sweeps = 3};
inline constexpr Step kCycle{Action::kVCycle};

/// The multiple of the resolution at which a partition adds about as many atoms as recombination can afford.
std::uint32_t affordable_zoom(const Context& context, const Members& bank);

/// Sweeps of the borders at one of the levels, from a temperature that the key varies and `hotter`
/// multiplies.
Step reheating(const Context& context, std::uint32_t level, Key key, double hotter = 1);

}  // namespace modcsa
