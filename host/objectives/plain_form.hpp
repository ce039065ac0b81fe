// An objective with one product of volumes, in the exact integers of kernels/arithmetic.hpp.
#pragma once

#include "graph/adjacency.hpp"
#include "graph/problem.hpp"

namespace modcsa {

/// No coefficient times a weight or a mass may pass this.
inline constexpr double kWideLimit = 0x1p59;

/// The sum over all arcs, of which an edge is two.
double arc_weight_of(const Graph& graph);

/// What fixed point has done to some values.
struct Rounding {
  double error = 0;       ///< In all the weights, in stored units.
  double distortion = 0;  ///< The largest relative change.

  /// Returns the error of one value, in stored units.
  double note(FixedPoint fixed, double value, std::int64_t stored);
};

struct StoredWeights {
  StoredWeights(const Graph& graph, FixedPoint fixed, int threads);

  FixedPoint fixed;
  std::shared_ptr<const EdgeWeights> values;
  std::int64_t total = 0;  ///< Of the arcs, loops included.
  Rounding rounding;
};

struct PlainProblem {
  Problem problem;     ///< Its offset counts every arc as inside. Its scale and rounding are yet to be set.
  Coefficients terms;  ///< The given ones, scaled for the arithmetic.
  int pairings;        ///< How many times the arithmetic pairs two masses.
};

/// In narrow arithmetic where that cannot overflow, unless `wide`.
PlainProblem make_plain_problem(const Graph& graph, const StoredWeights& weights, Coefficients terms,
                                Masses masses, bool wide, int threads);

}  // namespace modcsa
