#include "modcsa/graph.hpp"

#include <algorithm>

#include "graph/builder.hpp"

namespace modcsa {

Graph::Graph(EdgeList list, const GraphOptions& options)
    : Graph(GraphBuilder::build(std::move(list), options)) {}

bool has_all_listed_nodes(const Graph& graph) {
  std::vector<bool> kept(graph.listed_nodes());
  for (std::uint32_t node = 0; node < graph.nodes(); ++node) kept[graph.listed_index(node)] = true;
  return std::find(kept.begin(), kept.end(), false) == kept.end();
}

std::string Graph::name(std::uint32_t node) const {
  const std::uint32_t index = listed_index(node);
  return list_.names.empty() ? std::to_string(index + 1) : list_.names[index];
}

}  // namespace modcsa
