// The largest eigenvalue of a symmetric operator, by restarted Lanczos. A linear-algebra library would order
// its sums by the machine's vector width, and searches that read the result would differ between machines.
#pragma once

#include <functional>
#include <vector>

#include "support/random.hpp"

namespace modcsa {

using Vector = std::vector<double>;

struct Eigenpair {
  double value = 0;
  Vector vector;
};

/// Ends when the residual is below `tolerance` times the value, or after `restarts` rounds.
Eigenpair leading_eigenpair(std::size_t size, const std::function<Vector(const Vector&)>& multiply, Key key,
                            double tolerance, int restarts);

}  // namespace modcsa
