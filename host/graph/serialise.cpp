// A graph as bytes, for the other ranks of a job.
#include "graph/builder.hpp"
#include "support/archive.hpp"

namespace modcsa {

void GraphBuilder::transfer(Archive& archive, Graph& graph) {
  EdgeList& list = graph.list_;
  archive(list.nodes, list.weights, list.layers, list.layer_names, list.modes, graph.node_layers_,
          graph.coupling_, graph.negatives_, graph.directed_, graph.self_loops_);
  for (std::vector<Edge>* edges : {&list.edges, &graph.links_}) {
    std::size_t count = edges->size();
    archive(count);
    edges->resize(count);
    for (Edge& edge : *edges) archive(edge.source, edge.target);
  }
}

std::string GraphBuilder::pack(const Graph& graph) {
  Archive archive;
  Graph copy = graph;
  transfer(archive, copy);
  return archive.bytes();
}

Graph GraphBuilder::unpack(std::string_view bytes) {
  Graph graph;
  Archive archive(bytes);
  transfer(archive, graph);
  return graph;
}

}  // namespace modcsa
