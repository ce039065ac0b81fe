// Refinement (kernels/refine_rules.hpp) on the CPU.
#pragma once

#include "kernels/lookahead.hpp"
#include "kernels/refine_rules.hpp"
#include "kernels/workers.hpp"

namespace modcsa::cpu {

template <class A>
class Refiner {
 public:
  /// Labels each node with the root of its piece.
  void find_roots(const Csr<A>& graph, std::span<const Label> labels, std::uint32_t salt, int threads,
                  std::vector<Label>& roots) {
    resize_discarding(tags_, graph.nodes());
    resize_discarding(partners_, graph.nodes());
    parallel_each(threads, graph.nodes(), [&](std::size_t node) {
      tags_[node] = {labels[node], lightness<A>(graph.mass(node))};
    });
    const Lookahead<A, Tag> lookahead(graph, tags_.data());
    parallel_ranges(threads, graph.nodes(), row_grain(graph), [&](std::size_t begin, std::size_t end, int) {
      find_partners(graph.arcs.view(), lookahead, salt, begin, end);
    });
    roots.resize(graph.nodes());
    parallel_each(threads, graph.nodes(), [&](std::size_t node) {
      roots[node] = piece_root(partners_.data(), static_cast<NodeId>(node));
    });
  }

 private:
  /// Side by side, so that an arc costs one cache miss.
  struct Tag {
    Label label;
    float lightness;
  };

  MODCSA_KERNEL void find_partners(ArcsView<typename A::Weight> rows, const Lookahead<A, Tag> lookahead,
                                   std::uint32_t salt, std::size_t begin, std::size_t end) {
    const Tag* const tags = tags_.data();
    for (auto node = static_cast<NodeId>(begin); node < end; ++node) {
      lookahead(node, end);
      const Tag own = tags[node];
      std::uint64_t best = 0;
      rows[node].for_each([&](Arc<A> arc) {
        const Tag other = tags[arc.head];
        const std::uint64_t rank =
            tie_rank(tie_strength<A>(node, own.lightness, arc, other.lightness, salt), arc.head);
        best = std::max(best, rank & -static_cast<std::uint64_t>(other.label == own.label));
      });
      partners_[node] = partner_of(node, best);
    }
  }

  Scratch<Tag> tags_;
  Scratch<NodeId> partners_;
};

}  // namespace modcsa::cpu
