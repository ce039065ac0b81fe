// Fetches what a loop over rows will soon read, in stages: where the row lies, then the row, then the entry
// of a table at each of its heads. Each stage has arrived by the time that the next one needs it.
#pragma once

#include <algorithm>

#include "kernels/csr.hpp"

namespace modcsa {

template <class A, class Entry>
class Lookahead {
 public:
  Lookahead(const Csr<A>& graph, const Entry* table)
      : arcs_(graph.arcs.view()),
        masses_(graph.masses.data()),
        width_(A::width(graph.terms)),
        table_(table),
        large_(graph.arcs.size() >= kArcsInCache),
        scattered_(is_scattered(graph)),
        rows_ahead_(std::clamp<std::size_t>(kArcsAhead * std::size_t{graph.nodes()} / (graph.arcs.size() + 1),
                                            scattered_ ? 2 * kHeadsAhead : 1, kExtentsAhead / 2)) {}

  /// For the turn at `index` of a loop that takes node_at(index) up to `end`.
  template <class NodeAt>
  MODCSA_INLINE void operator()(std::size_t index, std::size_t end, const NodeAt& node_at) const {
    if (!large_) return;
    if (index + kExtentsAhead < end) {
      const NodeId node = node_at(index + kExtentsAhead);
      __builtin_prefetch(arcs_.rows + node);
      __builtin_prefetch(masses_ + node * width_);
    }
    if (index + rows_ahead_ < end) fetch_row(arcs_[node_at(index + rows_ahead_)]);
    if (index + kHeadsAhead < end) fetch_heads(node_at(index + kHeadsAhead));
  }
  /// For a loop over consecutive nodes, whose rows the processor foresees by itself.
  MODCSA_INLINE void operator()(std::size_t node, std::size_t end) const {
    if (node + kHeadsAhead < end) fetch_heads(node + kHeadsAhead);
  }
  [[nodiscard]] bool scattered() const { return scattered_; }

 private:
  /// Reading so many arcs takes about as long as a fetch from memory.
  static constexpr std::size_t kArcsAhead = 512;
  // In nodes. Each stage lies twice as far ahead as the next, or more.
  static constexpr std::size_t kExtentsAhead = 32;
  static constexpr std::size_t kHeadsAhead = 4;
  /// What the second-level cache of a small core holds.
  static constexpr std::size_t kCacheBytes = 512U << 10U;
  static constexpr std::size_t kArcsInCache = kCacheBytes / 8;

  /// In a mesh or a crawl most heads lie near their tails, and so in the cache already. A sample tells.
  static bool is_scattered(const Csr<A>& graph) {
    constexpr NodeId kNear = kCacheBytes / sizeof(Entry) / 2;
    constexpr NodeId kSamples = 32;
    if (graph.nodes() <= 2 * kNear) return false;
    NodeId far = 0;
    for (NodeId sample = 0; sample < kSamples; ++sample) {
      const NodeId node = graph.nodes() / kSamples * sample;
      const auto row = graph.neighbours(node);
      if (!row.empty() && row[sample % row.size()].head - node + kNear > 2 * kNear) ++far;
    }
    return far > kSamples / 4;
  }

  /// The processor foresees the rest of a long row by itself.
  template <class T>
  static MODCSA_INLINE void fetch_lines(const T* items, std::size_t count) {
    constexpr std::size_t kLine = 64 / sizeof(T);
    __builtin_prefetch(items);
    __builtin_prefetch(items + count / 2);
    __builtin_prefetch(items + count);
    if (count <= 2 * kLine) return;
    for (std::size_t item = kLine; item < std::min(count, 32 * kLine); item += kLine)
      __builtin_prefetch(items + item);
  }
  static MODCSA_INLINE void fetch_row(ArcRow<typename A::Weight> row) {
    fetch_lines(row.words, row.size());
    if (row.weights != nullptr) fetch_lines(row.weights, row.size());
  }
  MODCSA_INLINE void fetch_heads(std::size_t node) const {
    if (!scattered_) return;
    for (const Arc<A> arc : arcs_[node]) __builtin_prefetch(table_ + arc.head);
  }

  ArcsView<typename A::Weight> arcs_;
  const typename A::Cell* masses_;
  std::size_t width_;
  const Entry* table_;
  bool large_;
  bool scattered_;
  std::size_t rows_ahead_;
};

}  // namespace modcsa
