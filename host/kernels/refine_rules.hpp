// Refinement splits each community into small connected pieces, as in Traag, Waltman and van Eck's Leiden.
// Here every node points at once to the neighbour in its community to which it is most densely tied, and the
// trees of pointers are the pieces. Ties are symmetric and totally ordered, so a tree's only cycle is one
// pair.
#pragma once

#include "kernels/arithmetic.hpp"
#include "support/portable_math.hpp"
#include "support/random.hpp"

namespace modcsa {

template <class A>
MODCSA_SHARED float lightness(typename A::Mass mass) {
  return 1.0F / static_cast<float>(A::size(mass) + 1);
}

/// The strength of a tie, the same from both ends, times a keyed factor between 1 and 2.
template <class A>
MODCSA_SHARED float tie_strength(NodeId node, float node_lightness, Arc<A> arc, float head_lightness,
                                 std::uint32_t salt) {
  const auto noise =
      static_cast<float>(static_cast<std::int32_t>(scramble(node + arc.head, salt) >> 12U | 1U << 20U));
  return static_cast<float>(A::kGeneral && arc.weight < 0 ? 0 : arc.weight) * noise *
         (node_lightness * head_lightness);
}

/// Ranks a node's ties by strength, then by lower neighbour. Zero stands for no tie.
MODCSA_SHARED std::uint64_t tie_rank(float strength, NodeId head) {
  return std::uint64_t{reinterpret_bits<std::uint32_t>(strength)} << 32U | ~head;
}

MODCSA_SHARED NodeId partner_of(NodeId node, std::uint64_t best_rank) {
  return best_rank == 0 ? node : ~static_cast<NodeId>(best_rank);
}

/// The lower node of the pair at the root of the node's tree.
MODCSA_SHARED NodeId piece_root(const NodeId* partner, NodeId node) {
  while (partner[partner[node]] != node) node = partner[node];
  return node < partner[node] ? node : partner[node];
}

}  // namespace modcsa
