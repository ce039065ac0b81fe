// The table of methods and of their parameters, which the command line and Python both read.
#pragma once

#include <span>

#include "modcsa/search.hpp"

namespace modcsa {

struct Parameter {
  const char* name;
  const char* methods;  ///< Their names, parted by spaces.
  double lowest;
  double highest;
  bool whole;
  const char* help;
};

std::span<const Parameter> all_parameters();

/// Each throws a UsageError that lists the valid names.
Method parse_method(std::string_view text);
Preset parse_preset(std::string_view text);
Objective parse_objective(std::string_view text);
Repeats parse_repeats(std::string_view text);
std::string_view name(Objective objective);

/// Throws UsageError for a value out of range, or a combination that cannot work.
void validate(const Options& options);

/// How the runner treats a method under a preset.
struct Traits {
  bool sequential;  ///< Runs on the host alone, in wide arithmetic.
  bool folds_leaves;
  bool polished;   ///< Its result is quenched until no node can improve.
  bool ends_cold;  ///< It anneals, so a run that the clock cuts short still needs a V-cycle.
};
Traits traits_of(const Options& options);

}  // namespace modcsa
