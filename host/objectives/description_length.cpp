#include "objectives/description_length.hpp"

#include <cmath>

#include "graph/builder.hpp"
#include "graph/strata.hpp"
#include "objectives/all_objectives.hpp"
#include "support/portable_math.hpp"

namespace modcsa {
namespace {

/// ln n!, by Stirling's series past the first few. The choice of a resolution reads it, so it is portable.
double log_factorial(double count) {
  constexpr double kLogOfTwoPi = 1.8378770664093453;
  constexpr double kFirst[] = {1, 1, 2, 6, 24, 120, 720, 5040};
  if (count < 8) return portable_log(kFirst[static_cast<int>(count)]);
  return (count + 0.5) * portable_log(count) - count + kLogOfTwoPi / 2 +
         (1 - 1 / (30 * count * count)) / (12 * count);
}

/// As many equal edges as carry the same information: (sum w)^2 / sum w^2.
double effective_edges(const Graph& graph) {
  if (!graph.weighted()) return static_cast<double>(graph.edges().size());
  double heaviest = 0;
  for (std::size_t edge = 0; edge < graph.edges().size(); ++edge)
    heaviest = std::max(heaviest, graph.weight(edge));
  double sum = 0;
  double squares = 0;
  for (std::size_t edge = 0; edge < graph.edges().size(); ++edge) {
    const double weight = graph.weight(edge) / heaviest;
    sum += weight;
    squares += weight * weight;
  }
  return sum * sum / squares;
}

}  // namespace

bool has_planted_model(const Graph& graph, const Quality& quality) {
  return is_modularity(quality) && is_one_stratum(graph);
}

Description describe_partition(const Graph& graph, const Quality& quality, const Partition& partition,
                               const ModularityParts& parts) {
  std::vector<NodeId> sizes = sizes_of(partition);
  Description found{NAN, NAN, 0};
  // Looking for isolated nodes takes a pass over the edges, and a search leaves each alone.
  if (std::ranges::count(sizes, 1) > 0) {
    const std::vector<bool> isolated = isolated_nodes(graph);
    for (NodeId node = 0; node < graph.nodes(); ++node)
      found.isolated += isolated[node] && sizes[partition.labels[node]] == 1 ? 1 : 0;
  }
  if (!has_planted_model(graph, quality)) return found;
  const double nodes = graph.nodes() - found.isolated;
  const double count = partition.count - found.isolated;
  if (count <= 1) return {0, 1, found.isolated};

  const double edges = effective_edges(graph);
  double cost = log_factorial(nodes) + log_factorial(nodes - 1) - log_factorial(count - 1) -
                log_factorial(nodes - count) + portable_log(edges + 1);
  for (const NodeId size : sizes) cost -= log_factorial(size);
  // Where no edge runs between communities, the rate there is put at half an edge.
  const double outside = std::max(1 - parts.inside, 0.5 / edges);
  if (!(parts.expected > 0 && parts.expected < 1 - outside)) return {-cost, 1, found.isolated};
  const double within = parts.inside / parts.expected;
  const double between = outside / (1 - parts.expected);
  const double saved = parts.inside * portable_log(within) + (1 - parts.inside) * portable_log(between);
  return {edges * saved - cost, (within - between) / portable_log(within / between), found.isolated};
}

}  // namespace modcsa
