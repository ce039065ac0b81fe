#include "kernels/pieces.hpp"

#include "kernels/lookahead.hpp"
#include "kernels/workers.hpp"

namespace modcsa {

/// Union-find that threads may share. A tree's root is its lowest node, whatever the order of the joins.
class Forest {
 public:
  /// Side by side, so that an arc costs one cache miss.
  struct Entry {
    Label label;
    NodeId parent;
  };

  Forest(std::span<const Label> labels, int threads) : entries(labels.size()) {
    parallel_each(threads, entries.size(), [&](std::size_t node) {
      entries[node] = {labels[node], static_cast<NodeId>(node)};
    });
  }

  NodeId root(NodeId node) {
    NodeId top = load_shared(entries[node].parent);
    for (NodeId next = 0; (next = load_shared(entries[top].parent)) != top;) {
      store_shared(entries[node].parent, next);
      node = std::exchange(top, next);
    }
    return top;
  }
  /// Returns the root of both.
  NodeId join(NodeId one, NodeId other) {
    while (true) {
      const NodeId low = root(one);
      const NodeId high = root(other);
      if (low == high) return low;
      one = std::min(low, high);
      other = std::max(low, high);
      if (replace_shared(entries[other].parent, other, one)) return one;
    }
  }

  Scratch<Entry> entries;
};

template <class A>
Partition connected_pieces(const Csr<A>& csr, std::span<const Label> labels, int threads) {
  Forest forest(labels, threads);
  const Forest::Entry* const entries = forest.entries.data();
  const Lookahead<A, Forest::Entry> lookahead(csr, entries);
  parallel_ranges(threads, csr.nodes(), row_grain(csr), [&](std::size_t begin, std::size_t end, int) {
    for (auto node = static_cast<NodeId>(begin); node < end; ++node) {
      lookahead(node, end);
      NodeId root = node;
      for (const Arc<A> arc : csr.neighbours(node)) {
        // Each edge is taken from its higher end. One branch, since the three tests are unpredictable
        // apart.
        const Forest::Entry& other = entries[std::min(arc.head, node)];
        const int joins = static_cast<int>(arc.head < node) &
                          static_cast<int>(other.label == entries[node].label) &
                          static_cast<int>(load_shared(other.parent) != root);
        if (joins != 0) root = forest.join(root, arc.head);
      }
    }
  });
  Partition pieces{std::vector<Label>(csr.nodes())};
  parallel_each(threads, csr.nodes(), [&](std::size_t node) { pieces.labels[node] = forest.root(node); });
  Scratch<Label> table;
  pieces.count = renumber(pieces.labels, csr.nodes(), table, threads);
  return pieces;
}

template Partition connected_pieces(const Csr<Narrow>&, std::span<const Label>, int);
template Partition connected_pieces(const Csr<Wide>&, std::span<const Label>, int);
template Partition connected_pieces(const Csr<General>&, std::span<const Label>, int);
template Partition connected_pieces(const Csr<Sparse>&, std::span<const Label>, int);

Partition connected_pieces(const SearchGraph& graph, const Partition& partition, int threads) {
  return graph.visit([&](const auto& csr) { return connected_pieces(csr, partition.labels, threads); });
}

}  // namespace modcsa
