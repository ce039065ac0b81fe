#include "search/methods.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "graph/problem.hpp"

namespace modcsa {
namespace {

using namespace std::string_view_literals;

constexpr std::array kMethods{"csa"sv,   "optia"sv,    "meanfield"sv, "sa"sv,    "sa-centroid"sv,
                              "gibbs"sv, "spectral"sv, "louvain"sv,   "leiden"sv};
constexpr std::array kPresets{"fast"sv, "default"sv, "thorough"sv, "paper"sv};
constexpr std::array kStops{"converged"sv, "target"sv, "time-limit"sv, "interrupted"sv};
constexpr std::array kObjectives{"modularity"sv, "cpm"sv};
constexpr std::array kRepeats{"once"sv, "sum"sv};

constexpr Parameter kParameters[] = {
    {"bank", "csa", 3, 4096, true, "members of a first bank [4; thorough 64; paper 50]"},
    {"trials", "csa", 1, 1e6, true, "trials for each seed [by the consensus graph's size; paper 25]"},
    {"seeds", "csa", 1, 4096, true, "seeds of a generation, under paper [30]"},
    {"population", "optia", 1, 4096, true, "cells [16; paper 8]"},
    {"clones", "optia", 1, 1024, true, "clones of each cell [2]"},
    {"mutations", "optia", 1, 1e4, true, "mutations of each clone [1 to 3 at random]"},
    {"aging", "optia", 0, 1, false, "a cell's chance to die in a generation [0.01]"},
    {"evaluations", "optia", 1, 1e15, true, "the budget [up to 4000; paper 100000]"},
    {"total-random", "optia", 0, 1e6, false, "this mutation's share [0.1; paper 0]"},
    {"equiprobability", "optia", 0, 1e6, false, "this mutation's share [0.1; paper 0.5]"},
    {"existing", "optia", 0, 1e6, false, "this mutation's share [0.1; paper 0]"},
    {"fuse", "optia", 0, 1e6, false, "this mutation's share [0.2; paper 0.003]"},
    {"destroy", "optia", 0, 1e6, false, "this mutation's share [0.5; paper 0.5]"},
    {"states", "meanfield gibbs", 2, 1024, true, "Potts states [found by doubling; gibbs 32; paper 8]"},
    {"steps", "meanfield gibbs", 1, 1e7, true, "temperatures [300; gibbs 1000]"},
    {"temperature", "sa sa-centroid", 1e-6, 1e6, false, "the first temperature [1; sa-centroid 5]"},
    {"cooling", "sa sa-centroid", 0.01, 1 - 1e-12, false,
     "the factor at each step [0.96; paper 0.995; sa-centroid 0.99997]"},
    {"chains", "sa", 1, 4096, true, "chains in the batch, outside paper [8]"},
    {"smoothing", "sa-centroid", 0.5, 1, false, "the share of a lone node's neighbours that claims it [0.5]"},
    {"kernighan-lin", "spectral", 0, 1, true, "0 leaves each bisection unrefined [1]"},
    {"cycles", "leiden louvain", 1, 1e6, true, "the most multilevel cycles [2; louvain 1]"},
};

template <class Enum, std::size_t kCount>
Enum parse(std::string_view text, const std::array<std::string_view, kCount>& names, const char* kind) {
  const auto found = std::ranges::find(names, text);
  if (found == names.end())
    throw UsageError(fmt::format("'{}' is not {}; choose from {}", text, kind, fmt::join(names, ", ")));
  return static_cast<Enum>(found - names.begin());
}

void validate_parameter(const Options& options, const std::string& key, double value) {
  const auto* const parameter = std::ranges::find(kParameters, key, &Parameter::name);
  if (parameter == std::end(kParameters)) {
    std::string valid;
    for (const Parameter& known : kParameters)
      valid += fmt::format("{}{}", valid.empty() ? "" : ", ", known.name);
    throw UsageError(fmt::format("'{}' is not an option; the methods' own are {}", key, valid));
  }
  if (fmt::format(" {} ", parameter->methods).find(fmt::format(" {} ", name(options.method))) ==
      std::string::npos) {
    throw UsageError(fmt::format("--{} belongs to another method ({}), not to {}", key, parameter->methods,
                                 name(options.method)));
  }
  if (std::isnan(value) || value < parameter->lowest || value > parameter->highest ||
      (parameter->whole && value != std::floor(value))) {
    throw UsageError(fmt::format("--{} must be a {}number from {} to {}", key,
                                 parameter->whole ? "whole " : "", parameter->lowest, parameter->highest));
  }
  const bool paper = options.preset == Preset::kPaper;
  if (key == "seeds" && !paper)
    throw UsageError("--seeds needs --preset paper: in the other presets every member is a seed");
  if (key == "chains" && paper)
    throw UsageError("--chains cannot go with --preset paper, which runs one chain");
}

}  // namespace

std::string_view name(Method method) {
  return kMethods.at(static_cast<std::size_t>(method));
}
std::string_view name(Preset preset) {
  return kPresets.at(static_cast<std::size_t>(preset));
}
std::string_view name(Stopped stopped) {
  return kStops.at(static_cast<std::size_t>(stopped));
}
std::string_view name(Objective objective) {
  return kObjectives.at(static_cast<std::size_t>(objective));
}

Method parse_method(std::string_view text) {
  return parse<Method>(text, kMethods, "a method");
}
Preset parse_preset(std::string_view text) {
  return parse<Preset>(text, kPresets, "a preset");
}
Objective parse_objective(std::string_view text) {
  return parse<Objective>(text, kObjectives, "an objective");
}
Repeats parse_repeats(std::string_view text) {
  return parse<Repeats>(text, kRepeats, "a rule for repeats");
}

std::span<const Parameter> all_parameters() {
  return kParameters;
}

void validate(const Options& options) {
  check_resolution(options.quality);
  if (options.runs == 0 || options.runs > 1'000'000) throw UsageError("--runs must be from 1 to 1000000");
  if (options.threads < 0 || options.threads > 1024) throw UsageError("--threads must be from 1 to 1024");
  if (options.alternatives > 1000) throw UsageError("--alternatives must be at most 1000");
  if (options.time_limit &&
      (std::isnan(*options.time_limit) || *options.time_limit < 0 || *options.time_limit > 1e9)) {
    throw UsageError("--time-limit must be from 0 to 1e9 seconds");
  }
  if (options.target && !std::isfinite(*options.target)) throw UsageError("--target must be a number");
  if (!options.checkpoint.empty() && options.method != Method::kCsa && options.method != Method::kOptIa) {
    throw UsageError(fmt::format("--checkpoint works with csa and optia; {} keeps no state that can be saved",
                                 name(options.method)));
  }
  if (options.require_gpu && options.device == "cpu")
    throw UsageError("--require-gpu cannot go with --device cpu");
  if (options.require_gpu && traits_of(options).sequential) {
    throw UsageError(
        fmt::format("--require-gpu cannot work: {} under this preset is sequential, and runs on the CPU",
                    name(options.method)));
  }
  for (const auto& [key, value] : options.parameters) validate_parameter(options, key, value);
}

Traits traits_of(const Options& options) {
  const Method method = options.method;
  const bool paper = options.preset == Preset::kPaper;
  const bool evolves = method == Method::kOptIa || method == Method::kSa;
  return {.sequential = method == Method::kSaCentroid || method == Method::kGibbs ||
                        method == Method::kSpectral || (evolves && paper),
          .folds_leaves = !paper && (method == Method::kCsa || evolves),
          .polished =
              method == Method::kCsa || method == Method::kLeiden || (!paper && method != Method::kSpectral),
          .ends_cold =
              !paper && (method == Method::kSa || method == Method::kGibbs || method == Method::kSaCentroid)};
}

}  // namespace modcsa
