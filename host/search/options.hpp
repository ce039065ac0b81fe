// The names of options' values, and which options can work together.
#pragma once

#include <array>
#include <span>

#include "modcsa/search.hpp"

namespace modcsa {

inline constexpr std::array<std::string_view, 4> kPresets{"fast", "default", "thorough", "paper"};
inline constexpr std::array<std::string_view, 4> kNegatives{"refuse", "drop", "signed", "asymmetric"};
inline constexpr std::array<std::string_view, 2> kRepeats{"once", "sum"};
inline constexpr std::array<std::string_view, 3> kLoops{"auto", "keep", "drop"};

/// This and the next throw a UsageError that lists the valid names.
std::size_t index_of_name(std::string_view text, std::span<const std::string_view> names, const char* noun);
Method parse_method(std::string_view text);
std::string_view name(Negatives negatives);

/// Throws UsageError unless the method takes the general objective. `what` names the need for it.
void require_general(Method method, std::string_view what);
std::string_view name(Objective objective);
std::vector<std::string_view> objective_names();

/// Throws UsageError for a value out of range, or a combination that cannot work.
void validate(const Options& options);

}  // namespace modcsa
