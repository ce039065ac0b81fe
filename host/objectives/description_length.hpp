// How briefly a partition describes a graph, under the degree-corrected planted-partition model: edges fall
// at one rate within communities and at another between them. docs/scales.md has the formula.
#pragma once

#include "kernels/partition.hpp"
#include "modcsa/graph.hpp"

namespace modcsa {

/// Modularity is inside - resolution * expected.
struct ModularityParts {
  double value = 0;
  double inside = 0;  ///< This and the next are parts of the total weight, where there is one null model.
  double expected = 0;
};
ModularityParts modularity_parts(const Graph& graph, const Partition& partition, double resolution,
                                 int threads);

struct Description {
  double nats_saved;          ///< Over one community.
  double implied_resolution;  ///< At which modularity is that model's likelihood (Newman, 2016).
  std::uint32_t isolated;  ///< The communities that are one node without a neighbour. They count for nothing.
};

/// Signs, layers and CPM have no such model.
bool has_planted_model(const Graph& graph, const Quality& quality);

/// Without a model, the first two are NaN.
Description describe_partition(const Graph& graph, const Quality& quality, const Partition& partition,
                               const ModularityParts& parts);

}  // namespace modcsa
