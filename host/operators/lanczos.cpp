#include "operators/lanczos.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace modcsa {
namespace {

constexpr std::size_t kBasis = 24;

double dot(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void add_multiple(Vector& to, double factor, const Vector& from) {
  for (std::size_t index = 0; index < to.size(); ++index) to[index] += factor * from[index];
}

double normalise(Vector& vector) {
  const double norm = std::sqrt(dot(vector, vector));
  for (double& entry : vector) entry = norm > 0 ? entry / norm : 0;
  return norm;
}

struct Tridiagonal {
  Vector diagonal;
  Vector beside;

  /// The pivots of shift - T. All are positive exactly if the shift is above every eigenvalue.
  bool factor(double shift, Vector& pivots) const {
    for (std::size_t row = 0; row < diagonal.size(); ++row) {
      pivots[row] =
          shift - diagonal[row] - (row == 0 ? 0 : beside[row - 1] * beside[row - 1] / pivots[row - 1]);
      if (pivots[row] <= 0) return false;
    }
    return true;
  }

  /// By bisection, then inverse iteration.
  [[nodiscard]] Eigenpair leading() const {
    const std::size_t size = diagonal.size();
    const double bound = 1e-30 + std::sqrt(dot(diagonal, diagonal) + 2 * dot(beside, beside));
    double low = -bound;
    double high = 2 * bound;
    Vector pivots(size);
    for (int halving = 0; halving < 48; ++halving)
      (factor((low + high) / 2, pivots) ? high : low) = (low + high) / 2;
    factor(high + 1e-10 * bound, pivots);
    Vector vector(size, 1);
    for (int round = 0; round < 3; ++round) {
      for (std::size_t row = 1; row < size; ++row)
        vector[row] += beside[row - 1] / pivots[row - 1] * vector[row - 1];
      for (std::size_t row = size; row-- > 0;)
        vector[row] = (vector[row] + (row + 1 < size ? beside[row] * vector[row + 1] : 0)) / pivots[row];
      normalise(vector);
    }
    return {high, vector};
  }
};

}  // namespace

Eigenpair leading_eigenpair(std::size_t size, const std::function<Vector(const Vector&)>& multiply, Key key,
                            double tolerance, int restarts) {
  Eigenpair pair{0, Vector(size)};
  for (std::size_t index = 0; index < size; ++index) pair.vector[index] = key[index].unit() - 0.5;
  for (int round = 0; round < restarts; ++round) {
    normalise(pair.vector);
    std::vector<Vector> basis{pair.vector};
    Tridiagonal projected;
    double rest = 0;
    while (true) {
      Vector next = multiply(basis.back());
      const double length = std::sqrt(dot(next, next));
      projected.diagonal.push_back(dot(next, basis.back()));
      for (auto earlier = basis.rbegin(); earlier != basis.rend(); ++earlier)
        add_multiple(next, -dot(next, *earlier), *earlier);
      rest = normalise(next);
      if (basis.size() == std::min(kBasis, size) || rest <= 1e-5 * length) break;
      projected.beside.push_back(rest);
      basis.push_back(std::move(next));
    }
    const Eigenpair ritz = projected.leading();
    pair = {ritz.value, Vector(size)};
    for (std::size_t index = 0; index < basis.size(); ++index)
      add_multiple(pair.vector, ritz.vector[index], basis[index]);
    if (basis.size() < kBasis || rest * std::abs(ritz.vector.back()) <= tolerance * std::abs(ritz.value))
      break;
  }
  return pair;
}

}  // namespace modcsa
