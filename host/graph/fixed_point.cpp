#include "graph/fixed_point.hpp"

#include <utility>

namespace modcsa {

Ratio as_ratio(double value) {
  constexpr double kLargestTerm = 1 << 20;
  Ratio previous{0, 1};
  Ratio current{1, 0};
  for (double rest = value; true; rest = 1 / (rest - std::floor(rest))) {
    const double whole = std::floor(rest);
    const Ratio next{whole * current.numerator + previous.numerator,
                     whole * current.denominator + previous.denominator};
    if (std::max(next.numerator, next.denominator) > kLargestTerm) return current;
    previous = std::exchange(current, next);
    if (current.numerator / current.denominator == value || rest == whole) return current;
  }
}

FixedPoint choose_scale(const Graph& graph, double total, double limit, bool try_decimal) {
  for (const double decimal : {1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6}) {
    if (!try_decimal || total * decimal > limit) break;
    bool whole = true;
    for (std::size_t edge = 0; whole && graph.weighted() && edge < graph.edges().size(); ++edge) {
      whole = std::round(graph.weight(edge) * decimal) / decimal == graph.weight(edge);
    }
    if (whole) return {0, decimal};
  }
  return {std::ilogb(limit) - std::ilogb(total) - 1, 1};
}

}  // namespace modcsa
