#include "graph/builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "graph/copies.hpp"
#include "graph/layer_order.hpp"
#include "graph/repeats.hpp"
#include "kernels/disjoint_sets.hpp"
#include "support/machine.hpp"
#include "support/parallel.hpp"
#include "support/strings.hpp"

namespace modcsa {
namespace {

void check_listing(const EdgeList& list, int threads) {
  if (list.nodes > kMaxNodes)
    throw Error(fmt::format("{} nodes are past the limit of {}", list.nodes, kMaxNodes));
  if (list.edges.size() > kMaxEdges)
    throw Error(fmt::format("{} edges are past the limit of {}", list.edges.size(), kMaxEdges));
  if (!list.weights.empty() && list.weights.size() != list.edges.size())
    throw Error("there must be one weight for each edge");
  if (!list.names.empty() && list.names.size() != list.nodes)
    throw Error("there must be one name for each node");
  const auto is_outside = [&](Edge edge) { return std::max(edge.source, edge.target) >= list.nodes; };
  if (parallel_count(threads, list.edges.size(),
                     [&](std::size_t index) { return is_outside(list.edges[index]); }) > 0) {
    const Edge edge = *std::ranges::find_if(list.edges, is_outside);
    throw Error(fmt::format("an edge has node index {}, but there are {} nodes",
                            std::max(edge.source, edge.target), list.nodes));
  }
  if (list.layer_names.size() > kMaxLayers)
    throw Error(
        fmt::format("{} layers are past the limit of {}; group them", list.layer_names.size(), kMaxLayers));
  if (list.layers.size() != (list.layer_names.empty() ? 0 : list.edges.size()) ||
      std::ranges::any_of(list.layers, [&](std::uint32_t layer) { return layer >= list.layer_names.size(); }))
    throw Error("each edge must have one of the named layers");
  if (!list.modes.empty() &&
      (list.modes.size() != list.nodes ||
       std::ranges::any_of(list.modes, [](int mode) { return mode != 1 && mode != 2; })))
    throw Error("each node must have the mode 1 or 2");
}

/// Keeps the edges for which keep(index) is true, with their weights and layers.
template <class Keep>
void filter_edges(EdgeList& list, const Keep& keep) {
  std::size_t count = 0;
  for (std::size_t index = 0; index < list.edges.size(); ++index) {
    if (!keep(index)) continue;
    if (!list.weights.empty()) list.weights[count] = list.weights[index];
    if (!list.layers.empty()) list.layers[count] = list.layers[index];
    list.edges[count++] = list.edges[index];
  }
  list.edges.resize(count);
  if (!list.weights.empty()) list.weights.resize(count);
  if (!list.layers.empty()) list.layers.resize(count);
}

template <class T>
void pick(std::vector<T>& values, const std::vector<std::uint32_t>& indices) {
  if (values.empty()) return;
  std::vector<T> picked(indices.size());
  std::ranges::transform(indices, picked.begin(), [&](std::uint32_t index) { return values[index]; });
  values = std::move(picked);
}

bool has_diagonal_of_ones(const EdgeList& list, std::size_t loops) {
  constexpr double kRounding = 1e-5;
  if (loops != list.nodes || loops == list.edges.size()) return false;
  for (std::size_t index = 0; index < list.weights.size(); ++index) {
    const double excess = std::abs(list.weights[index]) - 1;
    if (excess > kRounding || (list.edges[index].source == list.edges[index].target && excess < -kRounding))
      return false;
  }
  return true;
}

bool is_negative(double weight) {
  return weight < 0;
}

}  // namespace

void validate(const GraphOptions& options, bool layered) {
  if (options.bipartite && options.directed)
    throw UsageError(
        "--bipartite cannot go with --directed: every edge already runs from the first mode to the second");
  if (options.coupling && !layered)
    throw UsageError("--coupling needs layers: name their column with --layer");
  if (options.ordered && !options.coupling) throw UsageError("--ordered needs --coupling");
  if (options.coupling && !(*options.coupling >= 0 && *options.coupling <= 1e200))
    throw UsageError("--coupling must be a number from 0 to 1e200");
}

std::vector<bool> isolated_nodes(const Graph& graph) {
  std::vector<bool> isolated(graph.nodes(), true);
  for (const std::vector<Edge>* edges : {&graph.edges(), &graph.links()}) {
    for (const Edge edge : *edges) {
      if (edge.source != edge.target) isolated[edge.source] = isolated[edge.target] = false;
    }
  }
  return isolated;
}

Graph GraphBuilder::build(EdgeList list, const GraphOptions& options, bool merged) {
  validate(options, !list.layer_names.empty());
  return std::move(GraphBuilder(std::move(list), options, merged).graph_);
}

GraphBuilder::GraphBuilder(EdgeList list, const GraphOptions& options, bool merged) : options_(options) {
  list_ = std::move(list);
  const int threads = threads_or_all(options.threads);
  check_listing(list_, threads);
  require_memory(std::uint64_t{list_.nodes} * 64, fmt::format("a graph of {} nodes", list_.nodes));
  graph_.listed_nodes_ = list_.nodes;
  graph_.directed_ = options.directed;
  settle_signs();
  if (!options.bipartite) list_.modes.clear();
  if (options.bipartite) separate_modes();
  if (options.ordered && !sort_layers(list_))
    notify(fmt::format(
        "the layers are neither numbers nor dates, so they follow each other as listed, from {} to {}",
        shown(list_.layer_names.front()), shown(list_.layer_names.back())));
  if (!merged) graph_.merged_repeats_ = merge_repeats(list_, options);
  if (options.loops == Loops::kDrop) drop_loops();
  if (list_.edges.empty()) throw Error("the graph has no edges, and modularity is undefined without edges");
  const auto add_size = [](double sum, double weight) { return sum + std::abs(weight); };
  if (!std::isfinite(2 * std::accumulate(list_.weights.begin(), list_.weights.end(), 0.0, add_size)))
    throw Error("the weights add up to more than a double can hold; scale them down");
  if (std::ranges::all_of(list_.weights, [](double weight) { return weight == 1; }))
    list_.weights = std::vector<double>();
  for (std::size_t index = 0; options.bipartite && index < list_.edges.size(); ++index) {
    if (Edge& edge = list_.edges[index]; list_.modes[edge.source] == 2) edge = {edge.target, edge.source};
  }
  settle_loops(threads);
  if (options.largest_component) keep_largest_component();
  if (options.coupling) couple_layers();
  if (std::ranges::any_of(list_.weights, is_negative)) graph_.negatives_ = options.negatives;
  if (graph_.negatives_ == Negatives::kAsymmetric && std::ranges::all_of(list_.weights, is_negative))
    throw Error(
        "no weight is positive, and the asymmetric objective is undefined then; use --negatives signed");
  if (graph_.self_loops_ > 0) graph_.self_loops_ = count_loops(threads);
}

std::uint64_t GraphBuilder::count_loops(int threads) const {
  return parallel_count(threads, list_.edges.size(), [&](std::size_t index) {
    return list_.edges[index].source == list_.edges[index].target;
  });
}

void GraphBuilder::drop_loops() {
  filter_edges(list_, [&](std::size_t edge) { return list_.edges[edge].source != list_.edges[edge].target; });
}

// Each layer of a table has a diagonal of its own.
void GraphBuilder::settle_loops(int threads) {
  graph_.self_loops_ = count_loops(threads);
  const std::uint64_t loops = graph_.self_loops_ / std::max<std::size_t>(list_.layer_names.size(), 1);
  if (options_.loops == Loops::kKeep || loops != list_.nodes || graph_.self_loops_ == list_.edges.size())
    return;
  const bool ones = has_diagonal_of_ones(list_, loops);
  if (ones && list_.dense) {
    drop_loops();
    notify(
        "the diagonal of ones is dropped, as that of correlations should be (--loops keep makes it loops)");
  } else if (ones) {
    notify(
        "every node has a loop of weight 1, as on a diagonal of correlations (--loops drop leaves them out)");
  } else if (list_.dense) {
    throw Error(
        "the table's diagonal is full, and may hold totals; pass --loops drop if so, or --loops keep if each "
        "node has a loop");
  }
}

void GraphBuilder::settle_signs() {
  const bool refused = options_.negatives == Negatives::kRefuse;
  std::size_t dropped = 0;
  for (double& weight : list_.weights) {
    // A zero is no link, whether or not the other weights count.
    if (options_.unweighted && weight != 0) weight = weight < 0 && !refused ? -1 : 1;
    if (!std::isfinite(weight) || (weight < 0 && refused)) {
      throw Error(fmt::format(
          "edge {} has weight {}; weights must be finite{}", &weight - list_.weights.data(), weight,
          weight < 0 && refused ? " and not negative, unless --negatives is drop, signed or asymmetric"
                                : ""));
    }
    if (weight >= 0 || options_.negatives != Negatives::kDrop) continue;
    weight = 0;
    ++dropped;
  }
  if (dropped > 0) notify(fmt::format("dropped {} negative edge{}", dropped, dropped == 1 ? "" : "s"));
}

void GraphBuilder::separate_modes() {
  list_.states_direction = false;
  if (!list_.modes.empty()) {
    for (const Edge edge : list_.edges) {
      if (list_.modes[edge.source] == list_.modes[edge.target])
        throw Error(fmt::format("the edge from {} to {} lies within one mode, so the graph is not bipartite",
                                shown(graph_.name(edge.source)), shown(graph_.name(edge.target))));
    }
    return;
  }
  std::vector<bool> linked(list_.nodes);
  for (const Edge edge : list_.edges) linked[edge.source] = linked[edge.target] = true;
  std::vector<std::uint64_t> keys;
  for (std::uint32_t node = 0; node < list_.nodes; ++node) {
    if (!linked[node]) keys.push_back(key_of(node, 1));
  }
  keys = make_copies(list_, std::move(keys),
                     [](std::size_t, std::uint32_t node, int end) { return key_of(node, 1 + end); });
  std::vector<std::uint32_t> parents(keys.size());
  std::ranges::transform(keys, parents.begin(), major_of);
  descend_from(parents);
  for (const std::uint64_t key : keys) list_.modes.push_back(static_cast<std::uint8_t>(minor_of(key)));
  if (const std::uint32_t both = list_.nodes - graph_.listed_nodes_; both > 0)
    notify(fmt::format("{} name{} in both modes, as two nodes", both, both == 1 ? " is" : "s are each"));
}

void GraphBuilder::couple_layers() {
  // A layer's copies lie together, so that a window of the quench holds few layers.
  const std::vector<std::uint64_t> keys = make_copies(
      list_, {}, [&](std::size_t edge, std::uint32_t node, int) { return key_of(list_.layers[edge], node); });
  std::vector<std::uint32_t> parents(keys.size());
  std::ranges::transform(keys, parents.begin(), minor_of);
  descend_from(parents);
  graph_.node_layers_.resize(keys.size());
  std::ranges::transform(keys, graph_.node_layers_.begin(), major_of);
  graph_.coupling_ = *options_.coupling;
  if (graph_.coupling_ == 0) return;

  std::vector<std::uint32_t> last(std::ranges::max(parents) + 1, kNone);  // Each node's latest copy.
  std::vector<std::uint32_t> earlier(keys.size());
  std::vector<std::uint32_t> seen(last.size());
  std::uint64_t pairs = 0;
  for (std::uint32_t copy = 0; copy < keys.size(); ++copy) {
    earlier[copy] = std::exchange(last[parents[copy]], copy);
    pairs += options_.ordered ? 1 : seen[parents[copy]]++;
  }
  if (pairs + list_.edges.size() > kMaxEdges)
    throw Error(fmt::format("{} links between copies are past the limit of {} edges; --ordered makes fewer",
                            pairs, kMaxEdges));
  require_memory(64 * pairs, fmt::format("{} links between copies", pairs));
  for (std::uint32_t copy = 0; copy < keys.size(); ++copy) {
    for (std::uint32_t other = earlier[copy]; other != kNone; other = earlier[other]) {
      if (options_.ordered && major_of(keys[other]) + 1 != major_of(keys[copy])) break;
      graph_.links_.push_back({other, copy});
    }
  }
}

void GraphBuilder::keep_largest_component() {
  DisjointSets sets(list_.nodes);
  for (const Edge edge : list_.edges) sets.join(edge.source, edge.target);
  const Partition components = std::move(sets).sets();
  const std::vector<NodeId> sizes = sizes_of(components);
  Label largest = components.labels[list_.edges.front().source];
  for (const Edge edge : list_.edges) {
    if (sizes[components.labels[edge.source]] > sizes[largest]) largest = components.labels[edge.source];
  }
  std::vector<NodeId> index(list_.nodes, kNone);
  std::vector<NodeId> kept;
  for (NodeId node = 0; node < list_.nodes; ++node) {
    if (components.labels[node] != largest) continue;
    index[node] = static_cast<NodeId>(kept.size());
    kept.push_back(node);
  }
  filter_edges(list_, [&](std::size_t edge) { return index[list_.edges[edge].source] != kNone; });
  for (Edge& edge : list_.edges) edge = {index[edge.source], index[edge.target]};
  notify(fmt::format("kept the largest of {} components: {} of {} nodes", components.count, kept.size(),
                     list_.nodes));
  descend_from(kept);
}

void GraphBuilder::descend_from(const std::vector<std::uint32_t>& parents) {
  pick(graph_.kept_, parents);
  if (graph_.kept_.empty()) graph_.kept_ = parents;
  pick(list_.modes, parents);
  list_.nodes = static_cast<std::uint32_t>(parents.size());
}

void GraphBuilder::notify(const std::string& message) const {
  if (options_.notify) options_.notify(message);
}

}  // namespace modcsa
