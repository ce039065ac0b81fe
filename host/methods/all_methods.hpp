// What the program knows of each method. The command line, its help, Python's keywords, validation and the
// checkpoint's identity all read it.
#pragma once

#include <limits>
#include <span>

#include <array>
#include "methods/driver.hpp"

namespace modcsa {

/// A default that the method works out, or that the preset has no use for.
inline constexpr double kAdaptive = std::numeric_limits<double>::quiet_NaN();

/// One of a method's own options.
struct Parameter {
  enum class Scope : std::uint8_t { kEveryPreset, kPaperOnly, kOutsidePaper };
  struct Range {
    double lowest;
    double highest;
    bool whole;
  };

  const char* name;
  Range range;
  std::array<double, 4> defaults;  ///< By preset: fast, default, thorough, paper.
  const char* help;
  const char* adaptive_default = "";  ///< What kAdaptive stands for.
  Scope scope = Scope::kEveryPreset;
};

/// A method under a preset, and how the runner treats it.
struct Variant {
  Factory* make;
  bool sequential = false;  ///< Runs on the host alone, in wide arithmetic.
  bool folds_leaves = false;
  bool polished = false;   ///< Its result is quenched until no node can improve.
  bool ends_cold = false;  ///< It anneals, so a run that the clock cuts short still needs a V-cycle.
};

struct MethodRow {
  Method method;
  std::string_view name;
  std::string_view summary;
  bool checkpoints;
  Variant usual;
  Variant paper;
  std::vector<Parameter> parameters;
  /// The options whose product is the number of partitions in a batch.
  std::vector<const char*> batch_factors{};
  bool general = false;  ///< Whether it takes negative weights, layers and constraints.
};

std::span<const MethodRow> all_methods();
const MethodRow& row_of(Method method);
const Variant& variant_of(const Options& options);

/// The method's own options: those given, and the preset's defaults that are not adaptive.
std::map<std::string, double> settled_parameters(const Options& options);

/// About how many partitions the method holds at once.
double partitions_held(const Options& options);

/// Such as "cells [16; fast 8; thorough 64; paper 8]".
std::string describe(const Parameter& parameter);

}  // namespace modcsa
