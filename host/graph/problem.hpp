#pragma once

#include <cmath>

#include "graph/anchors.hpp"
#include "kernels/csr.hpp"
#include "kernels/partition.hpp"
#include "modcsa/graph.hpp"

namespace modcsa {

/// A graph and a quality function in the exact integer form of kernels/arithmetic.hpp.
struct Problem {
  SearchGraph graph;
  Score offset;  ///< quality = (score + offset) / (scale * 2^exponent)
  double scale = 1;
  int exponent = 0;
  double typical_worth;  ///< The attraction of an edge of mean weight: the natural unit of temperature.
  double all_worth;      ///< The attraction of all the arcs, whatever their signs.
  double rounding = 0;   ///< No partition's quality, from the weights as read, differs from ours by more.
  double distortion;     ///< The largest relative change that rounding made to a weight or the resolution.
  bool leaves_follow = false;  ///< Whether a leaf always does best in its neighbour's community.
  Partition groups{};          ///< Unless empty, each node's node in `graph`, where a fixed group is one.
  Anchors anchors{};           ///< They follow the groups in `graph`.
  /// Unless empty, whether each node is in a component below the least size. That is one group, without mass.
  std::vector<bool> exempt{};

  /// Between partitions of the nodes and of `graph`.
  [[nodiscard]] Partition on_nodes(const Partition& partition) const;
  [[nodiscard]] Partition on_groups(const Partition& partition, const Stop& stop) const;

  [[nodiscard]] double quality(Score score) const {
    return std::ldexp(static_cast<double>(score + offset) / scale, -exponent);
  }
  /// The `heat` of a step at a temperature given in typical worths, or the most that cannot overflow a gain.
  [[nodiscard]] Score heat(double temperature) const;
};

}  // namespace modcsa
