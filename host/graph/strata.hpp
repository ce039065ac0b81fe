// The edges of one layer and sign form a stratum, which has a null model of its own.
#pragma once

#include <cmath>

#include "modcsa/graph.hpp"
#include "support/exact_sum.hpp"

namespace modcsa {

/// Whether one null model covers all the edges.
inline bool is_one_stratum(const Graph& graph) {
  return graph.negatives() == Negatives::kRefuse && graph.layer_names().empty();
}

struct Stratum {
  std::size_t begin;
  std::size_t end;
  bool negative;
  double total = 0;   ///< Of the sizes of its weights.
  double factor = 1;  ///< Of its excess over the null model, in the numerator of the objective.
};

struct Strata {
  std::vector<Stratum> all;
  double denominator = 0;

  explicit Strata(const Graph& graph) {
    double totals[2] = {graph.coupling() * static_cast<double>(graph.links().size()), 0};
    if (is_one_stratum(graph)) all.push_back({0, graph.edges().size(), false});
    for (std::size_t edge = all.empty() ? 0 : all.back().end; edge < graph.edges().size(); ++edge) {
      const bool negative = graph.weight(edge) < 0;
      if (edge == 0 || negative != all.back().negative ||
          graph.layer_of_edge(edge) != graph.layer_of_edge(edge - 1))
        all.push_back({edge, edge, negative});
      ++all.back().end;
    }
    for (Stratum& stratum : all) {
      ExactSum total;
      if (!graph.weighted()) total += static_cast<double>(stratum.end - stratum.begin);
      for (std::size_t edge = stratum.begin; graph.weighted() && edge < stratum.end; ++edge)
        total += std::abs(graph.weight(edge));
      stratum.total = total.value();
      totals[stratum.negative ? 1 : 0] += stratum.total;
    }
    denominator = totals[0] + (graph.negatives() == Negatives::kAsymmetric ? 0 : totals[1]);
    for (auto& stratum : all) {
      if (stratum.negative) stratum.factor = -denominator / (totals[0] + totals[1]);
    }
  }
};

}  // namespace modcsa
