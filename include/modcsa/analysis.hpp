#pragma once

#include "modcsa/graph.hpp"

namespace modcsa {

/// Modularity, in the form that the graph calls for, or CPM, from the weights as read. Labels may be any
/// numbers.
double quality_of(const Graph& graph, const Membership& membership, const Quality& quality = {});

/// Communities are numbered from 0 by falling size, ties by first node.
struct Evaluation {
  std::vector<std::uint32_t> sizes;
  std::vector<std::uint32_t> labels;  ///< The label that each community had in the membership.
  std::uint32_t disconnected = 0;     ///< Communities in more than one piece.
  /// The weight between two communities over their pairs of nodes, loops left out, for the largest
  /// communities.
  std::vector<std::vector<double>> densities;
  /// The positive weight that leaves each, over the lesser of its volume and the rest's. Direction is
  /// ignored.
  std::vector<double> conductance{};
};

Evaluation evaluate(const Graph& graph, const Membership& membership, std::uint32_t most_blocks = 100);

/// A sentence for each constraint that the partition breaks.
std::vector<std::string> violations(const Graph& graph, const Membership& membership,
                                    const Constraints& constraints);

/// Guimera and Amaral's measures, one value a node, from the positive weights out of it.
struct Roles {
  std::vector<double> within_z;       ///< The z-score of its weight to its own community.
  std::vector<double> participation;  ///< 0 if all its weight goes to one community, and up to 1.
  /// Empty without coupling. The part of a node's links that join copies in different communities.
  std::vector<double> flexibility;
};

Roles roles_of(const Graph& graph, const Membership& membership);

struct Comparison {
  double variation_of_information = 0;       ///< In nats.
  double normalized_mutual_information = 0;  ///< Over the mean of the two entropies.
  double adjusted_rand_index = 0;
};

Comparison compare(const Membership& one, const Membership& other);

}  // namespace modcsa
