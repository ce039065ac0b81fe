// The names of options' values, and which options can work together.
#pragma once

#include "modcsa/search.hpp"

namespace modcsa {

/// Each throws a UsageError that lists the valid names.
Method parse_method(std::string_view text);
Preset parse_preset(std::string_view text);
Objective parse_objective(std::string_view text);
Repeats parse_repeats(std::string_view text);
Negatives parse_negatives(std::string_view text);
std::string_view name(Negatives negatives);

/// Throws UsageError unless the method takes the general objective. `what` names the need for it.
void require_general(Method method, std::string_view what);
std::string_view name(Objective objective);
std::vector<std::string_view> objective_names();

/// Throws UsageError for a value out of range, or a combination that cannot work.
void validate(const Options& options);

}  // namespace modcsa
