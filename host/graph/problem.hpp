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
  double all_worth = 0;   ///< The attraction of all the arcs, whatever their signs.
  Partition groups{};     ///< Unless empty, each node's node in `graph`, where a fixed group is one.

  /// Between partitions of the nodes and of `graph`.
  [[nodiscard]] Partition on_nodes(const Partition& partition) const {
    return groups.labels.empty() ? partition : expand(partition, groups);
  }
  [[nodiscard]] Partition on_groups(const Partition& partition) const {
    return groups.labels.empty() ? partition : restrict_to(partition, first_nodes(groups));
  }

  [[nodiscard]] double quality(Score score) const {
    return static_cast<double>(static_cast<long double>(score + offset) / scale);
  }
  /// The `heat` of a step at a temperature given in typical worths, or the most that cannot overflow a gain.
  [[nodiscard]] Score heat(double temperature) const;
};

/// Throws UsageError for a resolution out of range.
void check_resolution(const Quality& quality);
/// Throws UsageError for an objective that is not defined on such a graph.
void check_objective(const Graph& graph, const Quality& quality);

/// `wide` asks for that arithmetic even where the narrow one fits.
Problem make_problem(const Graph& graph, const Quality& quality, bool wide = false,
                     const Constraints& constraints = {});

}  // namespace modcsa
