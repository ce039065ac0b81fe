#include "modcsa/analysis.hpp"

#include <cmath>
#include <utility>

#include "graph/builder.hpp"
#include "graph/labels.hpp"
#include "kernels/disjoint_sets.hpp"
#include "objectives/all_objectives.hpp"

namespace modcsa {
namespace {

Partition checked(const Graph& graph, const Membership& membership) {
  if (membership.size() != graph.nodes()) throw UsageError("the partition must have one label for each node");
  return to_partition(membership);
}

std::vector<double> conductance_of(const Graph& graph, const Partition& partition) {
  std::vector<double> cuts(partition.count);
  std::vector<double> volumes(partition.count);
  double total = 0;
  for (std::size_t index = 0; index < graph.edges().size(); ++index) {
    const Label ends[] = {partition.labels[graph.edges()[index].source],
                          partition.labels[graph.edges()[index].target]};
    const double weight = std::max(graph.weight(index), 0.0);
    for (const Label end : ends) {
      total += weight;
      volumes[end] += weight;
      cuts[end] += ends[0] != ends[1] ? weight : 0;
    }
  }
  for (Label label = 0; label < partition.count; ++label) {
    // Neither volume is below the cut, though rounding may make it so.
    if (cuts[label] > 0)
      cuts[label] /= std::max(cuts[label], std::min(volumes[label], total - volumes[label]));
  }
  return cuts;
}

}  // namespace

double quality_of(const Graph& graph, const Membership& membership, const Quality& quality) {
  const ObjectiveRow& objective = row_of(quality.objective);
  objective.check_graph(graph);
  return objective.value(graph, checked(graph, membership), quality.resolution, 1);
}

Evaluation evaluate(const Graph& graph, const Membership& membership, std::uint32_t most_blocks) {
  const Partition given = checked(graph, membership);
  const Partition ranked{by_falling_size(given), given.count};
  const std::uint32_t blocks = std::min(given.count, most_blocks);
  Evaluation result{sizes_of(ranked), std::vector<Label>(given.count), 0,
                    std::vector(blocks, std::vector<double>(blocks)), conductance_of(graph, ranked)};
  for (NodeId node = 0; node < graph.nodes(); ++node) result.labels[ranked.labels[node]] = membership[node];

  DisjointSets sets(graph.nodes());
  for (std::size_t index = 0; index < graph.edges().size(); ++index) {
    const Edge edge = graph.edges()[index];
    const Label from = ranked.labels[edge.source];
    const Label to = ranked.labels[edge.target];
    if (from == to) sets.join(edge.source, edge.target);
    if (edge.source == edge.target || std::max(from, to) >= blocks) continue;
    result.densities[from][to] += graph.weight(index);
    if (!graph.directed()) result.densities[to][from] += graph.weight(index);
  }
  for (const Edge link : graph.links()) {
    if (ranked.labels[link.source] == ranked.labels[link.target]) sets.join(link.source, link.target);
  }
  for (Label from = 0; from < blocks; ++from) {
    for (Label to = 0; to < blocks; ++to) {
      result.densities[from][to] /=
          std::max(1.0, result.sizes[from] * (result.sizes[to] - (from == to ? 1.0 : 0.0)));
    }
  }
  std::vector<NodeId> pieces(given.count);
  for (const NodeId node : first_nodes(std::move(sets).sets()))
    result.disconnected += ++pieces[ranked.labels[node]] == 2 ? 1 : 0;
  return result;
}

}  // namespace modcsa
