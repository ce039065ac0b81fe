// From a listing of edges to a Graph.
#pragma once

#include "modcsa/graph.hpp"
#include "support/random.hpp"
#include "support/stop.hpp"

namespace modcsa {

class Archive;

/// Throws UsageError for options that do not combine. `layered` tells whether the edges have layers.
void validate(const GraphOptions& options, bool layered);

/// Whether an edge's two ends count apart in the null model.
inline bool is_oriented(const Graph& graph) {
  return graph.directed() || graph.bipartite();
}

/// False if nodes were left out, as those beyond the largest component.
bool has_all_listed_nodes(const Graph& graph);

/// Whether each node lacks a neighbour other than itself.
std::vector<bool> isolated_nodes(const Graph& graph);

class GraphBuilder {
 public:
  /// `merged` promises that the edges are as Graph::edges has them already.
  static Graph build(EdgeList list, const GraphOptions& options, bool merged = false);
  /// The graphs within the communities numbered below `count`. Empty where the objective is undefined.
  static std::vector<std::optional<Graph>> induce(const Graph& graph, const Membership& membership,
                                                  std::uint32_t count);
  /// A random graph in which each node has the same degrees in each layer and sign. Loops stay, and the other
  /// weights are dealt out again. Empty if the stop comes first.
  static std::optional<Graph> rewire(const Graph& graph, Key key, const Stop& stop);
  /// All that a search needs of a graph, for another process: no names of nodes.
  static std::string pack(const Graph& graph);
  static Graph unpack(std::string_view bytes);

 private:
  GraphBuilder(EdgeList list, const GraphOptions& options, bool merged);

  void settle_signs();
  [[nodiscard]] std::uint64_t count_loops(int threads) const;
  void drop_loops();
  void settle_loops(int threads);
  void separate_modes();
  void couple_layers();
  void keep_largest_component();
  /// The nodes are now copies of these.
  void descend_from(const std::vector<std::uint32_t>& parents);
  void notify(const std::string& message) const;
  static void transfer(Archive& archive, Graph& graph);

  Graph graph_;
  EdgeList& list_ = graph_.list_;
  const GraphOptions& options_;
};

}  // namespace modcsa
