#include "search/options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "graph/inheritance.hpp"
#include "methods/all_methods.hpp"
#include "objectives/all_objectives.hpp"
#include "support/strings.hpp"

namespace modcsa {
namespace {

using namespace std::string_view_literals;

constexpr std::array kStops{"converged"sv, "target"sv, "time-limit"sv, "interrupted"sv};

/// The names of the methods whose rows pass the test.
template <class Test>
std::vector<std::string_view> methods_that(const Test& test) {
  std::vector<std::string_view> names;
  for (const MethodRow& row : all_methods()) {
    if (test(row)) names.push_back(row.name);
  }
  return names;
}

[[noreturn]] void refuse_parameter(const Options& options, const std::string& key) {
  const auto owners = methods_that(
      [&](const MethodRow& row) { return std::ranges::count(row.parameters, key, &Parameter::name) > 0; });
  if (!owners.empty()) {
    throw UsageError(fmt::format("--{} belongs to another method ({}), not to {}", key,
                                 fmt::join(owners, " "), name(options.method)));
  }
  std::vector<std::string_view> valid;
  for (const MethodRow& row : all_methods()) {
    for (const Parameter& known : row.parameters) {
      if (std::ranges::count(valid, known.name) == 0) valid.emplace_back(known.name);
    }
  }
  throw UsageError(
      fmt::format("'{}' is not an option; the methods' own are {}", key, fmt::join(valid, ", ")));
}

void validate_parameter(const Options& options, const std::string& key, double value) {
  const std::vector<Parameter>& own = row_of(options.method).parameters;
  const auto parameter = std::ranges::find(own, key, &Parameter::name);
  if (parameter == own.end()) refuse_parameter(options, key);
  const auto [lowest, highest, whole] = parameter->range;
  if (std::isnan(value) || value < lowest || value > highest || (whole && value != std::floor(value))) {
    throw UsageError(
        fmt::format("--{} must be a {}number from {} to {}", key, whole ? "whole " : "", lowest, highest));
  }
  const bool paper = options.preset == Preset::kPaper;
  if (parameter->scope == Parameter::Scope::kPaperOnly && !paper)
    throw UsageError(fmt::format("--{} needs --preset paper: the other presets have no use for it", key));
  if (parameter->scope == Parameter::Scope::kOutsidePaper && paper)
    throw UsageError(fmt::format("--{} cannot go with --preset paper, which has no use for it", key));
}

}  // namespace

std::string_view name(Method method) {
  return row_of(method).name;
}
std::string_view name(Preset preset) {
  return kPresets.at(static_cast<std::size_t>(preset));
}
std::string_view name(Stopped stopped) {
  return kStops.at(static_cast<std::size_t>(stopped));
}
std::string_view name(Objective objective) {
  return row_of(objective).name;
}

std::string_view name(Negatives negatives) {
  return kNegatives.at(static_cast<std::size_t>(negatives));
}

std::size_t index_of_name(std::string_view text, std::span<const std::string_view> names, const char* noun) {
  const auto found = std::ranges::find(names, text);
  if (found == names.end())
    throw UsageError(fmt::format("'{}' is not {}; {}choose from {}", text, noun,
                                 did_you_mean(text, std::vector<std::string>(names.begin(), names.end())),
                                 fmt::join(names, ", ")));
  return found - names.begin();
}

Method parse_method(std::string_view text) {
  const auto names = methods_that([](const MethodRow&) { return true; });
  return all_methods()[index_of_name(text, names, "a method")].method;
}

std::vector<std::string_view> objective_names() {
  std::vector<std::string_view> names;
  for (const ObjectiveRow& row : all_objectives()) names.push_back(row.name);
  return names;
}

void require_general(Method method, std::string_view what) {
  if (row_of(method).general) return;
  throw UsageError(fmt::format("{} does not take {}; choose a --method from {}", name(method), what,
                               fmt::join(methods_that(std::mem_fn(&MethodRow::general)), ", ")));
}

void validate(const Options& options) {
  if (options.constraints.any()) require_general(options.method, "constraints");
  if (std::isnan(options.previous.move_cost) || options.previous.move_cost < 0 ||
      options.previous.move_cost > 1e6)
    throw UsageError("--move-cost must be a number from 0 to 1e6");
  if (has_move_cost(options.previous))
    require_general(options.method, "a cost of moves (--move-cost 0 inherits only the ids)");
  if (options.significance > 1'000'000) throw UsageError("--significance must be at most 1000000");
  check_resolution(options.quality);
  if (options.communities > 0 &&
      (options.target || !options.checkpoint.empty() || options.constraints.max_communities > 0))
    throw UsageError(
        "--communities chooses the resolution, so it cannot go with --target, --checkpoint or "
        "--max-communities");
  if (options.auto_resolution && (options.target || !options.checkpoint.empty() || options.communities > 0))
    throw UsageError("--resolution auto cannot go with --target, --checkpoint or --communities");
  if (options.stability > 1000) throw UsageError("--stability must be at most 1000");
  if (options.runs == 0 || options.runs > 1'000'000) throw UsageError("--runs must be from 1 to 1000000");
  if (options.threads < 0 || options.threads > 1024) throw UsageError("--threads must be from 1 to 1024");
  if (options.alternatives > 1000) throw UsageError("--alternatives must be at most 1000");
  if (options.time_limit &&
      (std::isnan(*options.time_limit) || *options.time_limit < 0 || *options.time_limit > 1e9)) {
    throw UsageError("--time-limit must be from 0 to 1e9 seconds");
  }
  if (options.target && !std::isfinite(*options.target)) throw UsageError("--target must be a number");
  if (!options.checkpoint.empty() && !row_of(options.method).checkpoints) {
    throw UsageError(fmt::format("--checkpoint works with {}; {} keeps no state that can be saved",
                                 fmt::join(methods_that(std::mem_fn(&MethodRow::checkpoints)), " and "),
                                 name(options.method)));
  }
  if (options.require_gpu && options.device == "cpu")
    throw UsageError("--require-gpu cannot go with --device cpu");
  if (options.require_gpu && variant_of(options).sequential) {
    throw UsageError(
        fmt::format("--require-gpu cannot work: {} under this preset is sequential, and runs on the CPU",
                    name(options.method)));
  }
  for (const auto& [key, value] : options.parameters) validate_parameter(options, key, value);
}

}  // namespace modcsa
