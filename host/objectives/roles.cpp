// The roles of nodes, from Guimera and Amaral, "Functional cartography of complex metabolic networks".
#include <cmath>
#include <utility>

#include "graph/labels.hpp"
#include "modcsa/analysis.hpp"
#include "support/buckets.hpp"

namespace modcsa {
namespace {

struct Tie {
  Label community;
  double weight;
};

Buckets<Tie> ties_of(const Graph& graph, const Partition& partition) {
  return {graph.nodes(), [&](const auto& add) {
            for (std::size_t index = 0; index < graph.edges().size(); ++index) {
              const auto [source, target] = graph.edges()[index];
              if (graph.weight(index) < 0) continue;
              add(source, Tie{partition.labels[target], graph.weight(index)});
              if (!graph.directed()) add(target, Tie{partition.labels[source], graph.weight(index)});
            }
          }};
}

std::vector<double> z_scores(std::vector<double> values, const Partition& partition) {
  const std::vector<NodeId> sizes = sizes_of(partition);
  const std::vector<Label>& labels = partition.labels;
  std::vector<double> means(partition.count);
  std::vector<double> variances(partition.count);
  for (std::size_t node = 0; node < values.size(); ++node) means[labels[node]] += values[node];
  for (Label label = 0; label < partition.count; ++label) means[label] /= sizes[label];
  for (std::size_t node = 0; node < values.size(); ++node) {
    // As parts of the mean, values can be squared whatever the size of the weights.
    const double mean = means[labels[node]];
    values[node] = mean > 0 ? (values[node] - mean) / mean : 0;
    variances[labels[node]] += values[node] * values[node] / sizes[labels[node]];
  }
  constexpr double kRounding = 1e-11;  // Equal sums of weights differ by this much, in another order.
  for (std::size_t node = 0; node < values.size(); ++node) {
    const double deviation = std::sqrt(variances[labels[node]]);
    values[node] = deviation > kRounding ? values[node] / deviation : 0;
  }
  return values;
}

std::vector<double> flexibility_of(const Graph& graph, const Partition& partition) {
  const auto original = [&](NodeId copy) {
    return 2 * std::size_t{graph.listed_index(copy)} + (graph.bipartite() ? graph.mode(copy) - 1 : 0);
  };
  std::vector<double> links(2 * std::size_t{graph.listed_nodes()});
  std::vector<double> parted(links.size());
  for (const Edge link : graph.links()) {
    ++links[original(link.source)];
    parted[original(link.source)] += partition.labels[link.source] != partition.labels[link.target] ? 1 : 0;
  }
  std::vector<double> flexibility(graph.nodes());
  for (NodeId copy = 0; copy < graph.nodes(); ++copy)
    flexibility[copy] = parted[original(copy)] / std::max(links[original(copy)], 1.0);
  return flexibility;
}

}  // namespace

Roles roles_of(const Graph& graph, const Membership& membership) {
  if (membership.size() != graph.nodes()) throw UsageError("the partition must have one label for each node");
  const Partition partition = to_partition(membership);
  const Buckets<Tie> ties = ties_of(graph, partition);
  std::vector<double> within(graph.nodes());
  std::vector<double> participation(graph.nodes());
  std::vector<double> weights(partition.count);
  for (NodeId node = 0; node < graph.nodes(); ++node) {
    double total = 0;
    for (const Tie tie : ties[node]) {
      weights[tie.community] += tie.weight;
      total += tie.weight;
    }
    within[node] = weights[partition.labels[node]];
    double squares = 0;
    for (const Tie tie : ties[node]) {
      const double part = std::exchange(weights[tie.community], 0) / total;
      squares += part * part;
    }
    participation[node] = total > 0 ? 1 - squares : 0;
  }
  return {z_scores(std::move(within), partition), std::move(participation),
          graph.coupled() ? flexibility_of(graph, partition) : std::vector<double>()};
}

}  // namespace modcsa
