#include "objectives/plain_form.hpp"

#include "graph/builder.hpp"

namespace modcsa {

double arc_weight_of(const Graph& graph) {
  if (!graph.weighted()) return 2 * static_cast<double>(graph.edges().size());
  double total = 0;
  for (std::size_t edge = 0; edge < graph.edges().size(); ++edge) total += 2 * graph.weight(edge);
  return total;
}

double Rounding::note(FixedPoint fixed, double value, std::int64_t stored) {
  const double wanted = fixed.scaled(value);
  const double gap = std::abs(static_cast<double>(stored) - wanted);
  // A decimal scale makes weights whole, up to the error of their binary form.
  const double own = gap <= wanted * 0x1p-52 ? 0 : gap;
  if (value > 0) distortion = std::max(distortion, wanted > 0 ? own / wanted : HUGE_VAL);
  return own;
}

StoredWeights::StoredWeights(const Graph& graph, FixedPoint fixed, int threads)
    : fixed(fixed), values(std::make_shared<EdgeWeights>(graph, fixed, threads)) {
  const std::size_t distinct = graph.weighted() ? graph.edges().size() : 1;
  const auto times = static_cast<std::int64_t>(graph.edges().size() / distinct);
  for (std::size_t edge = 0; edge < distinct; ++edge) {
    const std::int64_t stored = (*values)[edge];
    total += 2 * stored * times;
    rounding.error += rounding.note(fixed, graph.weight(edge), stored) * static_cast<double>(times);
  }
}

PlainProblem make_plain_problem(const Graph& graph, const StoredWeights& weights, Coefficients terms,
                                Masses masses, bool wide, int threads) {
  const auto total = static_cast<double>(weights.total);
  const double total_mass = masses == Masses::kUnits ? graph.nodes() : total;
  const auto largest_gain = [&] {
    return std::max(static_cast<double>(terms.attraction) * total,
                    static_cast<double>(terms.repulsion) * total_mass * total_mass);
  };
  wide = wide || is_oriented(graph) || weights.total >= INT32_MAX || largest_gain() > 0x1p59;
  // Wide arithmetic pairs masses both ways, so an undirected graph doubles its attraction there.
  if (wide && !is_oriented(graph)) terms.attraction *= 2;
  // Spare bits give temperatures a fine grain.
  while (largest_gain() < 0x1p50) terms = {2 * terms.attraction, 2 * terms.repulsion};

  const Score all_inside = Score{terms.attraction} * weights.total;
  const auto all_worth = static_cast<double>(all_inside);
  return {{.graph = build_adjacency(graph, weights.values, masses, terms, wide, threads),
           .offset = all_inside,
           .typical_worth = all_worth / static_cast<double>(2 * graph.edges().size()),
           .all_worth = all_worth,
           .distortion = weights.rounding.distortion},
          terms,
          wide ? 2 : 1};
}

}  // namespace modcsa
