#include "methods/all_methods.hpp"

#include <fmt/format.h>

#include <cmath>

namespace modcsa {

// NOLINTBEGIN(readability-redundant-declaration): they only seem so when a folder is one unit.
Factory make_csa, make_published_csa, make_optia, make_meanfield, make_sa, make_published_sa,
    make_sa_centroid, make_gibbs, make_spectral, make_one_shot;
// NOLINTEND(readability-redundant-declaration)

namespace {

using Scope = Parameter::Scope;

constexpr Parameter::Range whole(double lowest, double highest) {
  return {lowest, highest, true};
}
constexpr Parameter::Range real(double lowest, double highest) {
  return {lowest, highest, false};
}
constexpr std::array<double, 4> always(double value) {
  return {value, value, value, value};
}
constexpr std::array<double, 4> unless_paper(double usual, double paper) {
  return {usual, usual, usual, paper};
}

constexpr Parameter::Range kShare = real(0, 1e6);
constexpr Parameter::Range kStates = whole(2, 1024);
constexpr Parameter::Range kSteps = whole(1, 1e7);
constexpr Parameter::Range kTemperature = real(1e-6, 1e6);
constexpr Parameter::Range kCooling = real(0.01, 1 - 1e-12);
constexpr Parameter::Range kCycles = whole(1, 1e6);

std::vector<MethodRow> make_rows() {
  return {
      {Method::kCsa,
       "csa",
       "conformational space annealing",
       true,
       {.make = make_csa, .folds_leaves = true, .polished = true},
       {.make = make_published_csa, .polished = true},
       {{"bank", whole(2, 4096), {3, 5, 8, 50}, "members of a first bank"},
        {"trials", whole(1, 1e6), unless_paper(kAdaptive, 25), "trials for each seed",
         "by the consensus graph's size"},
        {"colonies", whole(1, 1e9), always(kAdaptive), "end once this many first banks have merged",
         "by the gains", Scope::kOutsidePaper},
        {"seeds", whole(1, 4096), always(30), "seeds of a generation, under paper", "", Scope::kPaperOnly}},
       {"bank"},
       true},
      {Method::kOptIa,
       "optia",
       "the immunological algorithm",
       true,
       {.make = make_optia, .folds_leaves = true, .polished = true},
       {.make = make_optia, .sequential = true},
       {{"population", whole(1, 4096), {8, 16, 64, 8}, "cells"},
        {"clones", whole(1, 1024), {2, 2, 4, 2}, "clones of each cell"},
        {"mutations", whole(1, 1e4), always(kAdaptive), "mutations of each clone", "1 to 3 at random"},
        {"aging", real(0, 1), always(0.01), "a cell's chance to die in a generation"},
        {"evaluations", whole(1, 1e15), unless_paper(kAdaptive, 100'000), "the budget",
         "by the graph's size"},
        {"total-random", kShare, unless_paper(0.1, 0), "this mutation's share"},
        {"equiprobability", kShare, unless_paper(0.1, 0.5), "this mutation's share"},
        {"existing", kShare, unless_paper(0.1, 0), "this mutation's share"},
        {"fuse", kShare, unless_paper(0.2, 0.003), "this mutation's share"},
        {"destroy", kShare, always(0.5), "this mutation's share"}},
       {"population", "clones"},
       true},
      {Method::kMeanField,
       "meanfield",
       "deterministic annealing of a Potts model",
       false,
       {.make = make_meanfield, .polished = true},
       {.make = make_meanfield},
       {{"states", kStates, unless_paper(kAdaptive, 8), "Potts states", "found by doubling"},
        {"steps", kSteps, {100, 300, 1000, 300}, "temperatures"}}},
      {Method::kSa,
       "sa",
       "simulated annealing",
       false,
       {.make = make_sa, .folds_leaves = true, .polished = true, .ends_cold = true},
       {.make = make_published_sa, .sequential = true},
       {{"temperature", kTemperature, always(kAdaptive), "the first temperature",
         "1; with --init 0.25; paper the mean degree"},
        {"cooling", kCooling, {0.85, 0.96, 0.99, 0.995}, "the factor at each step"},
        {"chains",
         whole(1, 4096),
         {2, 8, 128, 8},
         "chains in the batch, outside paper",
         "",
         Scope::kOutsidePaper}},
       {"chains"}},
      {Method::kSaCentroid,
       "sa-centroid",
       "annealing towards each node's neighbourhood",
       false,
       {.make = make_sa_centroid, .sequential = true, .polished = true, .ends_cold = true},
       {.make = make_sa_centroid, .sequential = true},
       {{"temperature", kTemperature, always(5), "the first temperature"},
        {"cooling", kCooling, unless_paper(kAdaptive, 1 - 3e-5), "the factor at each step",
         "by the graph's size"},
        {"smoothing", real(0.5, 1), always(0.5), "the share of a lone node's neighbours that claims it"}}},
      {Method::kGibbs,
       "gibbs",
       "Gibbs sampling of a Potts model",
       false,
       {.make = make_gibbs, .sequential = true, .polished = true, .ends_cold = true},
       {.make = make_gibbs, .sequential = true},
       {{"states", kStates, unless_paper(32, 8), "Potts states"},
        {"steps", kSteps, {200, 1000, 10'000, 300}, "temperatures"}}},
      {Method::kSpectral,
       "spectral",
       "bisection by the leading eigenvector",
       false,
       {.make = make_spectral, .sequential = true},
       {.make = make_spectral, .sequential = true},
       {{"kernighan-lin", whole(0, 1), always(1), "0 leaves each bisection unrefined"}}},
      {Method::kLouvain,
       "louvain",
       "one multilevel descent",
       false,
       {.make = make_one_shot, .polished = true},
       {.make = make_one_shot},
       {{"cycles", kCycles, {1, 1, kAdaptive, 1}, "the most multilevel cycles", "until no gain, or 128"}},
       {},
       true},
      {Method::kLeiden,
       "leiden",
       "multilevel cycles on refined pieces",
       false,
       {.make = make_one_shot, .polished = true},
       {.make = make_one_shot, .polished = true},
       {{"cycles",
         kCycles,
         {1, 2, kAdaptive, kAdaptive},
         "the most multilevel cycles",
         "until no gain, or 128"}},
       {},
       true},
  };
}

}  // namespace

std::span<const MethodRow> all_methods() {
  static const std::vector<MethodRow> kRows = make_rows();
  return kRows;
}

const MethodRow& row_of(Method method) {
  const auto rows = all_methods();
  const auto found = std::ranges::find(rows, method, &MethodRow::method);
  if (found == rows.end()) throw UsageError("the method is unknown");
  return *found;
}

const Variant& variant_of(const Options& options) {
  const MethodRow& row = row_of(options.method);
  return options.preset == Preset::kPaper ? row.paper : row.usual;
}

std::map<std::string, double> settled_parameters(const Options& options) {
  std::map<std::string, double> values = options.parameters;
  for (const Parameter& parameter : row_of(options.method).parameters) {
    const double value = parameter.defaults.at(static_cast<std::size_t>(options.preset));
    if (!std::isnan(value)) values.emplace(parameter.name, value);
  }
  return values;
}

double partitions_held(const Options& options) {
  const std::map<std::string, double> values = settled_parameters(options);
  double count = 4;  // Parents, outcomes, and their forms on a consensus graph.
  for (const char* factor : row_of(options.method).batch_factors) count *= values.at(factor);
  return count;
}

std::string describe(const Parameter& parameter) {
  const auto default_under = [&](Preset preset) {
    const double value = parameter.defaults.at(static_cast<std::size_t>(preset));
    return std::isnan(value) ? std::string(parameter.adaptive_default) : fmt::format("{:g}", value);
  };
  const std::string usual = default_under(Preset::kDefault);
  std::string text = fmt::format("{} [{}", parameter.help, usual);
  for (const Preset preset : {Preset::kFast, Preset::kThorough, Preset::kPaper}) {
    if (default_under(preset) != usual) text += fmt::format("; {} {}", name(preset), default_under(preset));
  }
  return text + ']';
}

}  // namespace modcsa
