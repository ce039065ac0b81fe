// Refinement (kernels/refine_rules.hpp) on the CPU.
#pragma once

#include "cpu/state.hpp"
#include "kernels/refine_rules.hpp"
#include "support/parallel.hpp"

namespace modcsa::cpu {

template <class A>
class Refiner {
 public:
  /// Labels each node with the root of its piece.
  void find_roots(const State<A>& state, std::uint32_t salt, int threads, std::vector<Label>& roots) {
    const Csr<A>& graph = *state.graph;
    resize_discarding(tags_, graph.nodes());
    resize_discarding(partners_, graph.nodes());
    for (NodeId node = 0; node < graph.nodes(); ++node)
      tags_[node] = {state.labels[node], lightness<A>(graph.mass(node))};
    parallel_ranges(threads, graph.nodes(), kNodeGrain, [&](std::size_t begin, std::size_t end, int) {
      const Tag* const tags = tags_.data();
      for (auto node = static_cast<NodeId>(begin); node < end; ++node) {
        const Tag own = tags[node];
        std::uint64_t best = 0;
        for (const Arc<A> arc : graph.neighbours(node)) {
          const Tag other = tags[arc.head];
          const std::uint64_t rank =
              tie_rank(tie_strength<A>(node, own.lightness, arc, other.lightness, salt), arc.head);
          best = std::max(best, rank & -static_cast<std::uint64_t>(other.label == own.label));
        }
        partners_[node] = partner_of(node, best);
      }
    });
    roots.resize(graph.nodes());
    parallel_ranges(threads, graph.nodes(), kNodeGrain, [&](std::size_t begin, std::size_t end, int) {
      for (auto node = static_cast<NodeId>(begin); node < end; ++node)
        roots[node] = piece_root(partners_.data(), node);
    });
  }

 private:
  /// Side by side, so that an arc costs one cache miss.
  struct Tag {
    Label label;
    float lightness;
  };
  Scratch<Tag> tags_;
  Scratch<NodeId> partners_;
};

}  // namespace modcsa::cpu
