// The exact objective that every kernel maximises:
//
//   score = -attraction * cut - repulsion * sum over communities c of pair(volume c, volume c)
//
// `cut` sums the stored arcs between communities, and a volume sums the masses of a community's nodes.
// Modularity, its directed form and CPM differ only in masses and coefficients (see graph/problem.cpp).
// Loops never enter the cut, so a contracted graph needs none and gives each partition the same score.
#pragma once

#include <cstdint>

#include "support/shared.hpp"

namespace modcsa {

using NodeId = std::uint32_t;
using Label = std::uint32_t;
using ArcIndex = std::uint32_t;
__extension__ using Score = __int128;

inline constexpr std::uint32_t kNone = 0xFFFFFFFFU;

struct Coefficients {
  std::int64_t attraction;
  std::int64_t repulsion;

  /// At a multiple of the resolution. No gain can grow by it.
  [[nodiscard]] MODCSA_SHARED Coefficients zoomed(std::uint32_t zoom) const {
    return {attraction / zoom, repulsion};
  }
};

/// Undirected graphs whose total weight fits 31 bits.
struct Narrow {
  using Weight = std::int32_t;
  using Gain = std::int64_t;
  using Mass = std::int32_t;

  /// repulsion * pair(node, volume); the first product is invariant in a node's candidate loop.
  static MODCSA_SHARED Gain penalty(std::int64_t repulsion, Mass node, Mass volume) {
    return repulsion * node * volume;
  }
  static MODCSA_SHARED Weight size(Mass mass) { return mass; }
};

struct DirectedMass {
  std::int64_t out;
  std::int64_t in;

  MODCSA_SHARED DirectedMass operator+(DirectedMass other) const { return {out + other.out, in + other.in}; }
  MODCSA_SHARED DirectedMass operator-(DirectedMass other) const { return {out - other.out, in - other.in}; }
  MODCSA_SHARED bool operator==(DirectedMass other) const { return out == other.out && in == other.in; }
};

/// Every other graph: directed, heavy, or with real weights in fixed point.
struct Wide {
  using Weight = std::int64_t;
  using Gain = Score;
  using Mass = DirectedMass;

  static MODCSA_SHARED Gain penalty(std::int64_t repulsion, Mass node, Mass volume) {
    const std::int64_t out = repulsion * node.out;
    const std::int64_t in = repulsion * node.in;
    return Gain{out} * volume.in + Gain{in} * volume.out;
  }
  static MODCSA_SHARED Weight size(Mass mass) { return mass.out + mass.in; }
};

template <class A>
struct alignas(2 * sizeof(typename A::Weight)) Arc {
  NodeId head;
  typename A::Weight weight;
};

/// Half of what a node adds to the score by joining a community to which it has `link` weight.
template <class A>
MODCSA_SHARED typename A::Gain worth(Coefficients terms, typename A::Weight link, typename A::Mass node,
                                     typename A::Mass volume) {
  return typename A::Gain{terms.attraction} * link - A::penalty(terms.repulsion, node, volume);
}

}  // namespace modcsa
