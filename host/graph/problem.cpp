// With resolution g = p/q, arc weights A summing to T (an undirected edge is two arcs) and stored weights s:
//
//               s          mass        attraction   repulsion             Q
//   modularity  A          degree      q T          p                     1 + score / (q T^2)
//   directed    A + A'     (out, in)   q T          p                     1 + score / (2 q T^2)
//   CPM         as above   1           q            p * scale of weights
//
// Wide arithmetic pairs masses both ways, so an undirected graph doubles its attraction there. Barber's
// modularity is the directed one, with every arc from the first mode.
#include "graph/problem.hpp"

#include <cmath>
#include <utility>

#include "graph/adjacency.hpp"
#include "graph/builder.hpp"
#include "graph/general_problem.hpp"
#include "graph/leaves.hpp"
#include "graph/strata.hpp"

namespace modcsa {
namespace {

constexpr double kWideLimit = 0x1p59;

void measure_rounding(const Graph& graph, const Quality& quality, FixedPoint fixed, Ratio ratio,
                      Problem& problem) {
  const auto error_of = [&](double value, double stored) {
    const double wanted = fixed.scaled(value);
    // A decimal scale makes weights whole, up to the error of their binary form.
    const double error = std::abs(stored - wanted) <= wanted * 0x1p-52 ? 0 : std::abs(stored - wanted);
    if (value > 0) problem.distortion = std::max(problem.distortion, wanted > 0 ? error / wanted : HUGE_VAL);
    return error;
  };
  double error = 0;
  double total = 0;
  for (std::size_t edge = 0; edge < graph.edges().size(); ++edge) {
    const auto stored = static_cast<double>(fixed(graph.weight(edge)));
    error += error_of(graph.weight(edge), stored);
    total += stored;
  }
  if (quality.objective == Objective::kModularity) {
    problem.rounding = (2 + 4 * quality.resolution) * error / total +
                       std::abs(ratio.numerator / ratio.denominator - quality.resolution);
  } else {
    const double pairs = static_cast<double>(graph.nodes()) * graph.nodes();
    error += pairs * error_of(ratio.numerator, std::round(fixed.scaled(ratio.numerator))) / ratio.denominator;
    problem.rounding = std::ldexp(error / fixed.decimal, -fixed.exponent);
  }
}

}  // namespace

Score Problem::heat(double temperature) const {
  // Noise multiplies it by less than 2^13, and a gain needs four bits of room beside that.
  const double most =
      graph.visit([]<class A>(const Csr<A>&) { return std::ldexp(1.0, 8 * sizeof(typename A::Gain) - 17); });
  return static_cast<Score>(std::min(temperature * typical_worth / 256, most));
}

void check_resolution(const Quality& quality) {
  const double value = quality.resolution;
  if (!std::isfinite(value) || value < 0) throw UsageError("the resolution must be a number, 0 or more");
  if (quality.objective == Objective::kModularity && value != 0 && (value < 1e-6 || value > 1e6)) {
    throw UsageError("the resolution of modularity must be 0, or between 1e-6 and 1e6");
  }
  if (value > 1e200) throw UsageError("the resolution of CPM must be at most 1e200");
}

void check_objective(const Graph& graph, const Quality& quality) {
  if (quality.objective == Objective::kCpm && (graph.bipartite() || !is_one_stratum(graph)))
    throw UsageError(
        "--objective cpm cannot go with negative weights, --bipartite or --layer, which define forms of "
        "modularity");
}

Problem make_problem(const Graph& graph, const Quality& quality, bool wide, const Constraints& constraints) {
  check_resolution(quality);
  check_objective(graph, quality);
  if (constraints.any() || !is_one_stratum(graph)) return make_general_problem(graph, quality, constraints);
  const bool oriented = is_oriented(graph);
  const bool cpm = quality.objective == Objective::kCpm;
  const std::size_t edges = graph.edges().size();
  const double nodes = graph.nodes();
  double real_total = 0;
  for (std::size_t edge = 0; edge < edges; ++edge) real_total += 2 * graph.weight(edge);

  Ratio ratio = as_ratio(quality.resolution);
  const bool exact = ratio.numerator / ratio.denominator == quality.resolution;
  if (cpm && !exact) ratio = {quality.resolution, 1};
  const FixedPoint fixed =
      cpm ? choose_scale(graph, std::max(real_total, quality.resolution * nodes),
                         kWideLimit / ratio.denominator, exact)
          : choose_scale(graph, real_total, kWideLimit / std::max(ratio.numerator, ratio.denominator), true);
  std::int64_t total = 0;  // Of the stored arcs, loops included.
  for (std::size_t edge = 0; edge < (graph.weighted() ? edges : 1); ++edge)
    total += 2 * fixed(graph.weight(edge));
  if (!graph.weighted()) total *= static_cast<std::int64_t>(edges);

  const auto denominator = static_cast<std::int64_t>(ratio.denominator);
  Coefficients terms =
      cpm ? Coefficients{denominator, std::llround(fixed.scaled(ratio.numerator))}
          : Coefficients{denominator * (oriented ? total / 2 : total), std::llround(ratio.numerator)};
  const auto total_mass = cpm ? nodes : static_cast<double>(total);
  const auto largest_gain = [&] {
    return std::max(static_cast<double>(terms.attraction) * static_cast<double>(total),
                    static_cast<double>(terms.repulsion) * total_mass * total_mass);
  };
  wide = wide || oriented || total >= INT32_MAX || largest_gain() > 0x1p59;
  if (wide && !oriented) terms.attraction *= 2;
  // Spare bits give temperatures a fine grain.
  while (largest_gain() < 0x1p50) terms = {2 * terms.attraction, 2 * terms.repulsion};

  SearchGraph adjacency = build_adjacency(graph, fixed, cpm, terms, wide);
  const Score all_inside = Score{terms.attraction} * total;
  const Score self_pairs = cpm ? Score{terms.repulsion} * graph.nodes() * (wide ? 2 : 1) : 0;
  const long double scale = cpm ? std::ldexp(2.0L * terms.attraction * fixed.decimal, fixed.exponent)
                                : static_cast<long double>(all_inside);
  std::vector<bool> follows = find_followers(graph, quality, adjacency);
  Problem problem{std::move(adjacency), all_inside + self_pairs, scale,
                  static_cast<double>(all_inside) / static_cast<double>(2 * edges), std::move(follows)};
  problem.all_worth = static_cast<double>(problem.offset);
  measure_rounding(graph, quality, fixed, ratio, problem);
  return problem;
}

}  // namespace modcsa
