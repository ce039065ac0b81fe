#pragma once

#include "graph/fixed_point.hpp"
#include "kernels/csr.hpp"
#include "support/buckets.hpp"

namespace modcsa {

/// Makes the rows from each(index, add), which calls add(tail, arc) on the arcs of one of `count` edges.
template <class Weight, class Each>
void fill_rows(Arcs<Weight>& arcs, NodeId nodes, bool packed, std::size_t count, int threads,
               const Each& each) {
  arcs.lay_out(nodes, 0, packed);
  Scratch<ArcIndex> starts;
  const auto sort = [&](auto& items, const auto& item_of) {
    sort_into_buckets(nodes, starts, items, count, threads, [&](std::size_t index, const auto& add) {
      each(index, [&](NodeId tail, WeightedArc<Weight> arc) { add(tail, item_of(arc)); });
    });
  };
  if (packed) {
    sort(arcs.words,
         [bits = arcs.head_bits](WeightedArc<Weight> arc) { return pack_arc(arc.head, arc.weight, bits); });
  } else {
    // The sort is stable, so the weights fall in the order of the heads.
    sort(arcs.words, [](WeightedArc<Weight> arc) { return arc.head; });
    sort(arcs.weights, [](WeightedArc<Weight> arc) { return arc.weight; });
  }
  arcs.count = starts.back();
  parallel_each(threads, nodes, [&](std::size_t node) {
    arcs.rows[node] = {starts[node], starts[node + 1]};
  });
}

enum class Masses : std::uint8_t { kDegrees, kUnits };

/// A graph's weights in fixed point.
class EdgeWeights {
 public:
  EdgeWeights(const Graph& graph, FixedPoint fixed, int threads);

  std::int64_t operator[](std::size_t edge) const { return values_.empty() ? heaviest_ : values_[edge]; }
  [[nodiscard]] std::span<const std::int64_t> values() const { return values_; }
  [[nodiscard]] std::int64_t heaviest() const { return heaviest_; }

 private:
  Scratch<std::int64_t> values_;  ///< Empty if all are the same.
  std::int64_t heaviest_;
};

/// The graph as the kernels see it. It points to `graph` until it forgets its edges.
SearchGraph build_adjacency(const Graph& graph, const std::shared_ptr<const EdgeWeights>& weights,
                            Masses masses, Coefficients terms, bool wide, int threads);

}  // namespace modcsa
