// From real weights and resolutions to integers.
#pragma once

#include <algorithm>
#include <cmath>

#include "modcsa/graph.hpp"

namespace modcsa {

struct Ratio {
  double numerator;
  double denominator;
};

/// The last convergent of the continued fraction whose terms are at most 2^20.
Ratio as_ratio(double value);

/// weight * 2^exponent * decimal, rounded; in two factors because the product may pass the range of a double.
struct FixedPoint {
  int exponent = 0;
  double decimal = 1;

  [[nodiscard]] double scaled(double value) const {
    return (exponent == 0 ? value : std::ldexp(value, exponent)) * decimal;
  }
  [[nodiscard]] std::int64_t operator()(double weight) const {
    return std::max<std::int64_t>(1, std::llround(scaled(weight)));
  }
};

/// A power of ten if one makes every weight whole, and else the finest power of two that keeps `total` within
/// `limit`.
FixedPoint choose_scale(const Graph& graph, double total, double limit, bool try_decimal);

}  // namespace modcsa
