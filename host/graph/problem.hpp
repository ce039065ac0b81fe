#pragma once

#include "kernels/csr.hpp"
#include "kernels/partition.hpp"
#include "modcsa/graph.hpp"

namespace modcsa {

/// A graph and a quality function in the exact integer form of kernels/arithmetic.hpp.
struct Problem {
  SearchGraph graph;
  Score offset;  ///< quality = (score + offset) / scale
  long double scale;
  double typical_worth;  ///< The attraction of an edge of mean weight: the natural unit of temperature.
  /// Whether a leaf always does best in its neighbour's community.
  std::vector<bool> follows_neighbour;
  double rounding = 0;    ///< No partition's quality, from the weights as read, differs from ours by more.
  double distortion = 0;  ///< The largest relative change that rounding made to a weight or the resolution.

  [[nodiscard]] double quality(Score score) const {
    return static_cast<double>(static_cast<long double>(score + offset) / scale);
  }
  /// The `heat` of a step at a temperature given in typical worths, or the most that cannot overflow a gain.
  [[nodiscard]] Score heat(double temperature) const;
};

/// Throws UsageError for a resolution out of range.
void check_resolution(const Quality& quality);

/// `wide` asks for that arithmetic even where the narrow one fits.
Problem make_problem(const Graph& graph, const Quality& quality, bool wide = false);

}  // namespace modcsa
