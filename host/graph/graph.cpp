// What a listing of edges means: the one place where repeats, mirrored listings and zero weights are settled.
#include "modcsa/graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "graph/disjoint_sets.hpp"
#include "support/machine.hpp"
#include "support/parallel.hpp"

namespace modcsa {
namespace {

void validate(const EdgeList& list) {
  if (list.nodes > kMaxNodes)
    throw Error(fmt::format("{} nodes are past the limit of {}", list.nodes, kMaxNodes));
  if (list.edges.size() > kMaxEdges)
    throw Error(fmt::format("{} edges are past the limit of {}", list.edges.size(), kMaxEdges));
  if (!list.weights.empty() && list.weights.size() != list.edges.size())
    throw Error("there must be one weight for each edge");
  if (!list.names.empty() && list.names.size() != list.nodes)
    throw Error("there must be one name for each node");
  for (const Edge edge : list.edges) {
    if (const auto node = std::max(edge.source, edge.target); node >= list.nodes) {
      throw Error(fmt::format("an edge has node index {}, but there are {} nodes", node, list.nodes));
    }
  }
  for (std::size_t edge = 0; edge < list.weights.size(); ++edge) {
    if (!std::isfinite(list.weights[edge]) || list.weights[edge] < 0) {
      throw Error(fmt::format("edge {} has weight {}; weights must be finite and not negative", edge,
                              list.weights[edge]));
    }
  }
}

/// A record within its row: twice the other node, plus one if it was listed from that node.
struct PlainRecord {
  std::uint32_t code;
  [[nodiscard]] static double weight() { return 1; }
  auto operator<=>(const PlainRecord&) const = default;
};

struct WeightedRecord {
  std::uint32_t code;
  double value;
  [[nodiscard]] double weight() const { return value; }
  auto operator<=>(const WeightedRecord&) const = default;
};

/// The records of one pair of nodes.
struct Pair {
  Edge edge;
  double weights[2];  ///< Listed forwards and backwards.
  std::uint64_t counts[2];
};

/// Records sorted by pair. Equal pairs are sorted by weight, so that sums do not depend on the listing's
/// order.
template <class Record>
class SortedRecords {
 public:
  SortedRecords(EdgeList& list, bool directed, int threads) : starts_(std::size_t{list.nodes} + 2) {
    const auto kept = [&](std::size_t index) { return list.weights.empty() || list.weights[index] > 0; };
    const auto row = [&](Edge edge) { return directed ? edge.source : std::min(edge.source, edge.target); };
    for (std::size_t index = 0; index < list.edges.size(); ++index)
      starts_[row(list.edges[index]) + 2] += kept(index) ? 1 : 0;
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    records_.resize(starts_.back());
    for (std::size_t index = 0; index < list.edges.size(); ++index) {
      if (index + 32 < list.edges.size()) {
        __builtin_prefetch(&starts_[row(list.edges[index + 32]) + 1]);
        __builtin_prefetch(records_.data() + starts_[row(list.edges[index + 16]) + 1], 1);
      }
      if (!kept(index)) continue;
      const Edge edge = list.edges[index];
      Record& record = records_[starts_[row(edge) + 1]++];
      record.code = row(edge) == edge.source ? 2 * edge.target : 2 * edge.source + 1;
      if constexpr (std::is_same_v<Record, WeightedRecord>) record.value = list.weights[index];
    }
    parallel_ranges(threads > 0 ? threads : available_threads(), list.nodes, 1U << 16U,
                    [&](std::size_t begin, std::size_t end, int) {
                      for (std::size_t node = begin; node < end; ++node) {
                        std::sort(records_.begin() + starts_[node], records_.begin() + starts_[node + 1]);
                      }
                    });
  }

  [[nodiscard]] std::size_t size() const { return records_.size(); }

  /// Stops when `visit` returns false, and tells whether it never did.
  template <class Visit>
  bool all_pairs(const Visit& visit) const {
    for (std::uint32_t node = 0; node + 2 < starts_.size(); ++node) {
      for (std::size_t index = starts_[node]; index < starts_[node + 1];) {
        Pair pair{{node, records_[index].code / 2}, {}, {}};
        for (; index < starts_[node + 1] && records_[index].code / 2 == pair.edge.target; ++index) {
          pair.weights[records_[index].code % 2] += records_[index].weight();
          ++pair.counts[records_[index].code % 2];
        }
        if (!visit(pair)) return false;
      }
    }
    return true;
  }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<Record> records_;
};

/// Returns the number of repeats merged.
template <class Record>
std::uint64_t merge_repeats(EdgeList& list, const GraphOptions& options) {
  const SortedRecords<Record> records(list, options.directed, options.threads);
  const bool mirrored = !options.directed && records.all_pairs([](const Pair& pair) {
    return pair.edge.source == pair.edge.target ||
           (pair.counts[0] == pair.counts[1] && pair.weights[0] == pair.weights[1]);
  });
  if (list.states_direction && !options.directed && !mirrored && options.notify) {
    options.notify("one-way arcs are read as undirected (--directed keeps their direction)");
  }
  const bool weighted = std::is_same_v<Record, WeightedRecord> || options.repeats == Repeats::kSum;
  std::uint64_t merged = 0;
  list.edges.clear();
  list.weights.clear();
  records.all_pairs([&](const Pair& pair) {
    list.edges.push_back(pair.edge);
    if (weighted) list.weights.push_back(pair.weights[0] + (mirrored ? 0 : pair.weights[1]));
    merged += pair.counts[0] + (mirrored ? 0 : pair.counts[1]) - 1;
    return true;
  });
  if (merged > 0 && options.notify) {
    options.notify(fmt::format("merged {} repeated edge{}: {}", merged, merged == 1 ? "" : "s",
                               weighted
                                   ? "their weights add up"
                                   : "each pair counts once (--repeats sum makes the count its weight)"));
  }
  return merged;
}

}  // namespace

Graph::Graph(EdgeList list, const GraphOptions& options)
    : list_(std::move(list)), listed_nodes_(list_.nodes), directed_(options.directed) {
  if (options.unweighted) {
    // A zero is no link, whether or not the other weights count.
    for (double& weight : list_.weights) weight = weight == 0 ? 0 : 1;
  }
  validate(list_);
  require_memory(std::uint64_t{list_.nodes} * 64, fmt::format("a graph of {} nodes", list_.nodes));
  const bool plain = list_.weights.empty() || options.unweighted;
  merged_repeats_ =
      plain ? merge_repeats<PlainRecord>(list_, options) : merge_repeats<WeightedRecord>(list_, options);
  if (list_.edges.empty()) throw Error("the graph has no edges, and modularity is undefined without edges");
  if (!std::isfinite(2 * std::accumulate(list_.weights.begin(), list_.weights.end(), 0.0))) {
    throw Error("the weights add up to more than a double can hold; scale them down");
  }
  if (std::ranges::all_of(list_.weights, [](double weight) { return weight == 1; }))
    list_.weights = std::vector<double>();
  if (options.largest_component) keep_largest_component(options.notify);
  self_loops_ = std::ranges::count_if(list_.edges, [](Edge edge) { return edge.source == edge.target; });
}

std::string Graph::name(std::uint32_t node) const {
  const std::uint32_t index = listed_index(node);
  return list_.names.empty() ? std::to_string(index + 1) : list_.names[index];
}

void Graph::keep_largest_component(const Notify& notify) {
  DisjointSets sets(list_.nodes);
  for (const Edge edge : list_.edges) sets.join(edge.source, edge.target);
  const Partition components = std::move(sets).sets();
  std::vector<NodeId> sizes(components.count);
  for (const Label label : components.labels) ++sizes[label];
  Label largest = components.labels[list_.edges.front().source];
  for (const Edge edge : list_.edges) {
    if (sizes[components.labels[edge.source]] > sizes[largest]) largest = components.labels[edge.source];
  }
  std::vector<NodeId> index(list_.nodes, kNone);
  for (NodeId node = 0; node < list_.nodes; ++node) {
    if (components.labels[node] != largest) continue;
    index[node] = static_cast<NodeId>(kept_.size());
    kept_.push_back(node);
  }
  std::size_t count = 0;
  for (std::size_t at = 0; at < list_.edges.size(); ++at) {
    const Edge edge = list_.edges[at];
    if (index[edge.source] == kNone) continue;
    if (weighted()) list_.weights[count] = list_.weights[at];
    list_.edges[count++] = {index[edge.source], index[edge.target]};
  }
  list_.edges.resize(count);
  if (weighted()) list_.weights.resize(count);
  if (notify)
    notify(fmt::format("kept the largest of {} components: {} of {} nodes", components.count, kept_.size(),
                       list_.nodes));
  list_.nodes = static_cast<NodeId>(kept_.size());
}

}  // namespace modcsa
