// The exact objective that every kernel maximises:
//
//   score = -attraction * cut - repulsion * sum over communities c of pair(volume c, volume c)
//
// `cut` sums the stored arcs between communities, and a volume sums the masses of a community's nodes.
// Modularity, its directed form and CPM differ only in masses and coefficients (see graph/problem.cpp).
// General (general.hpp) has many such terms.
// Loops never enter the cut, so a contracted graph needs none and gives each partition the same score.
#pragma once

#include <cstddef>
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

  // See GeneralTerms.
  static constexpr std::uint32_t most_labels = kNone;
  static constexpr bool joins_distant = false;
  static constexpr bool wakes_inside = false;
};

/// What Narrow and Wide share: a mass is one value, and the penalty is linear in the volume.
template <class A, class MassType, class GainType>
struct OneTerm {
  using Mass = MassType;
  using Gain = GainType;
  using Cell = Mass;  ///< Masses and volumes are stored as rows of `width` cells.
  using Terms = Coefficients;
  static constexpr bool kGeneral = false;

  static MODCSA_SHARED std::uint32_t width(const Terms& /*terms*/) { return 1; }
  static MODCSA_SHARED Mass at(const Terms& /*terms*/, const Cell* rows, std::size_t row) {
    return rows[row];
  }
  /// Calls body(column, value) on what a node adds to a volume.
  template <class Body>
  static MODCSA_SHARED void for_each_cell(const Terms& /*terms*/, Mass node, const Body& body) {
    body(0U, node);
  }
  static MODCSA_SHARED void add(const Terms& /*terms*/, Cell* row, Mass node) { *row = *row + node; }
  static MODCSA_SHARED void remove(const Terms& /*terms*/, Cell* row, Mass node) { *row = *row - node; }
  /// Makes a sum of masses fit to be a node's.
  static MODCSA_SHARED void seal(const Terms& /*terms*/, Cell* /*row*/) {}

  /// `volume` includes the node.
  static MODCSA_SHARED Gain penalty_within(const Terms& terms, Mass node, Mass volume) {
    return A::penalty(terms, node, volume - node);
  }
  static MODCSA_SHARED Gain penalty_of_move(const Terms& terms, Mass node, Mass from, Mass to) {
    return A::penalty(terms, node, to - (from - node));
  }
  /// What a community takes from the score.
  static MODCSA_SHARED Gain own_penalty(const Terms& terms, Mass volume) {
    return A::penalty(terms, volume, volume);
  }

 private:
  OneTerm() = default;
  friend A;
};

/// Undirected graphs whose total weight fits 31 bits.
struct Narrow : OneTerm<Narrow, std::int32_t, std::int64_t> {
  using Weight = std::int32_t;

  /// repulsion * pair(node, volume); the first product is invariant in a node's candidate loop.
  static MODCSA_SHARED Gain penalty(const Terms& terms, Mass node, Mass volume) {
    return terms.repulsion * node * volume;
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

/// Directed and two-mode graphs, heavy ones, and those with real weights in fixed point.
struct Wide : OneTerm<Wide, DirectedMass, Score> {
  using Weight = std::int64_t;

  static MODCSA_SHARED Gain penalty(const Terms& terms, Mass node, Mass volume) {
    const std::int64_t out = terms.repulsion * node.out;
    const std::int64_t in = terms.repulsion * node.in;
    return Gain{out} * volume.in + Gain{in} * volume.out;
  }
  static MODCSA_SHARED Weight size(Mass mass) { return mass.out + mass.in; }
};

template <class Weight>
struct alignas(2 * sizeof(Weight)) WeightedArc {
  NodeId head;
  Weight weight;
};
template <class A>
using Arc = WeightedArc<typename A::Weight>;

template <class A>
MODCSA_SHARED typename A::Cell* row_at(const typename A::Terms& terms, typename A::Cell* rows,
                                       std::size_t row) {
  return rows + row * A::width(terms);
}

template <class A>
MODCSA_SHARED void clear_row(const typename A::Terms& terms, typename A::Cell* row) {
  MODCSA_ROLLED
  for (std::uint32_t column = 0; column < A::width(terms); ++column) row[column] = {};
}

/// Half of what a node adds to the score by joining a community to which it has `link` weight.
template <class A>
MODCSA_SHARED typename A::Gain worth(const typename A::Terms& terms, typename A::Weight link,
                                     typename A::Mass node, typename A::Mass volume) {
  return typename A::Gain{terms.attraction} * link - A::penalty(terms, node, volume);
}

}  // namespace modcsa
