// How the host stores a graph's arcs. A search of a large graph waits for memory, so an arc takes one 32-bit
// word where it can: the head in the low bits, and its weight less one in those that the head leaves free.
// Other graphs keep their weights in an array beside the heads.
#pragma once

#include <bit>
#include <iterator>
#include <span>

#include "kernels/arithmetic.hpp"
#include "support/scratch.hpp"

namespace modcsa {

/// Where a node's arcs lie. Rows may lie in any order and with gaps, so that threads write them at once.
struct Extent {
  ArcIndex begin;
  ArcIndex end;

  [[nodiscard]] MODCSA_INLINE ArcIndex size() const { return end - begin; }
};

MODCSA_INLINE std::uint32_t pack_arc(NodeId head, std::int64_t weight, unsigned head_bits) {
  return head | static_cast<std::uint32_t>(weight - 1) << head_bits;
}

/// The arcs of one node.
template <class Weight>
struct ArcRow {
  const std::uint32_t* words;
  const Weight* weights;  ///< Null if the words hold them.
  ArcIndex count;
  unsigned head_bits;

  [[nodiscard]] MODCSA_INLINE std::size_t size() const { return count; }
  [[nodiscard]] MODCSA_INLINE bool empty() const { return count == 0; }
  MODCSA_INLINE WeightedArc<Weight> operator[](std::size_t index) const {
    const std::uint32_t word = words[index];
    return {word & ((1U << head_bits) - 1),
            weights != nullptr ? weights[index] : static_cast<Weight>((word >> head_bits) + 1)};
  }

  /// Calls body(arc) on each. Unlike a range-for, it asks only once where the weights are.
  template <class Body>
  MODCSA_INLINE void for_each(const Body& body) const {
    const std::uint32_t mask = (1U << head_bits) - 1;
    if (weights != nullptr) {
      for (std::size_t index = 0; index < count; ++index)
        body(WeightedArc<Weight>{words[index], weights[index]});
    } else {
      for (const std::uint32_t word : std::span(words, count))
        body(WeightedArc<Weight>{word & mask, static_cast<Weight>((word >> head_bits) + 1)});
    }
  }

  struct Iterator {
    ArcRow row;
    std::size_t index;

    MODCSA_INLINE WeightedArc<Weight> operator*() const { return row[index]; }
    MODCSA_INLINE void operator++() { ++index; }
    MODCSA_INLINE bool operator==(std::default_sentinel_t /*end*/) const { return index == row.count; }
  };
  [[nodiscard]] MODCSA_INLINE Iterator begin() const { return {*this, 0}; }
  [[nodiscard]] MODCSA_INLINE std::default_sentinel_t end() const { return {}; }
};

/// What a loop keeps by value, since a store of a byte makes the compiler load all else again.
template <class Weight>
struct ArcsView {
  const Extent* rows;
  const std::uint32_t* words;
  const Weight* weights;
  unsigned head_bits;

  MODCSA_INLINE ArcRow<Weight> operator[](std::size_t node) const {
    const Extent row = rows[node];
    return {words + row.begin, weights == nullptr ? nullptr : weights + row.begin, row.size(), head_bits};
  }
};

template <class Weight>
struct Arcs {
  Scratch<Extent> rows;
  Scratch<std::uint32_t> words;
  Scratch<Weight> weights;  ///< Empty if the words hold them.
  std::size_t count = 0;
  unsigned head_bits = 1;

  /// Makes room, whose pages cost nothing until they are written.
  void lay_out(NodeId nodes, std::size_t room, bool packed) {
    head_bits = std::bit_width(nodes | 1U);
    resize_discarding(rows, nodes);
    resize_discarding(words, room);
    resize_discarding(weights, packed ? 0 : room);
  }

  [[nodiscard]] bool packed() const { return weights.empty(); }
  /// Whether weights from 1 to this one fit beside the heads of so many nodes.
  static bool can_pack(std::int64_t heaviest, NodeId nodes) {
    return heaviest <= std::int64_t{1} << (32 - std::bit_width(nodes | 1U));
  }
  MODCSA_INLINE void set(std::size_t index, WeightedArc<Weight> arc) {
    words[index] = packed() ? pack_arc(arc.head, arc.weight, head_bits) : arc.head;
    if (!packed()) weights[index] = arc.weight;
  }

  [[nodiscard]] std::size_t size() const { return count; }
  [[nodiscard]] MODCSA_INLINE ArcsView<Weight> view() const {
    return {rows.data(), words.data(), packed() ? nullptr : weights.data(), head_bits};
  }
};

}  // namespace modcsa
