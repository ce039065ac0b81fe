// Communities as graphs of their own, each with its own null model.
#include <algorithm>

#include "graph/builder.hpp"

namespace modcsa {

std::vector<std::optional<Graph>> GraphBuilder::induce(const Graph& graph, const Membership& membership,
                                                       std::uint32_t count) {
  Graph empty;
  empty.directed_ = graph.directed_;
  empty.coupling_ = graph.coupling_;
  empty.list_.layer_names = graph.layer_names();
  std::vector<std::optional<Graph>> parts(count, empty);
  std::vector<std::uint32_t> index(graph.nodes());
  for (std::uint32_t node = 0; node < graph.nodes(); ++node) {
    if (membership[node] >= count) continue;
    Graph& part = *parts[membership[node]];
    index[node] = part.list_.nodes++;
    ++part.listed_nodes_;
    if (graph.bipartite()) part.list_.modes.push_back(graph.list_.modes[node]);
    if (graph.coupled()) part.node_layers_.push_back(graph.layer_of_node(node));
  }
  const auto part_of = [&](Edge edge) {
    const std::uint32_t label = membership[edge.source];
    return label < count && label == membership[edge.target] ? &*parts[label] : nullptr;
  };
  for (std::size_t at = 0; at < graph.edges().size(); ++at) {
    const Edge edge = graph.edges()[at];
    Graph* const part = part_of(edge);
    if (part == nullptr) continue;
    part->list_.edges.push_back({index[edge.source], index[edge.target]});
    if (graph.weighted()) part->list_.weights.push_back(graph.weight(at));
    if (!graph.layer_names().empty()) part->list_.layers.push_back(graph.layer_of_edge(at));
    if (graph.weight(at) < 0) part->negatives_ = graph.negatives_;
    part->self_loops_ += edge.source == edge.target ? 1 : 0;
  }
  for (const Edge link : graph.links()) {
    if (Graph* const part = part_of(link)) part->links_.push_back({index[link.source], index[link.target]});
  }
  for (std::optional<Graph>& part : parts) {
    const auto is_negative = [](double weight) { return weight < 0; };
    if (part->edges().empty() ||
        (part->negatives_ == Negatives::kAsymmetric && std::ranges::all_of(part->list_.weights, is_negative)))
      part.reset();
  }
  return parts;
}

}  // namespace modcsa
