// The arithmetic of signed and layered graphs, and of constraints. A mass is a row of terms, and
//
//   pair(a, b) = sum over terms k of +-a[k] b[k]
//
// A product of two volumes, as in directed modularity, is a difference of two such squares.
//
// A constraint is a penalty too: each node beyond a community's limit, each fixed group beyond its first, and
// each community below the least size, costs more than any move can gain. So no quench breaks a constraint,
// and any quench mends what a trial broke.
#pragma once

#include "kernels/arithmetic.hpp"
#include "support/portable_math.hpp"

namespace modcsa {

struct GeneralTerms {
  std::int64_t attraction;
  std::uint32_t width;           ///< Of a row.
  std::uint32_t first_negative;  ///< The terms from this column on count against the others.
  std::uint32_t max_size = kNone;
  std::uint32_t min_size = 1;
  std::uint32_t group_weight = 0;     ///< A second fixed group counts as this many nodes too many.
  std::uint32_t most_labels = kNone;  ///< A partition within it takes no label beyond it.
  std::uint8_t block_shift = 0;       ///< A bit of a row's mask stands for 2^block_shift terms.
  /// Whether a node may gain by joining a community that it does not touch. The best need not be connected
  /// then.
  bool joins_distant = false;
  bool wakes_inside = false;  ///< Whether a node that joins a community may drive its neighbours out.

  [[nodiscard]] MODCSA_SHARED bool has_limits() const { return max_size != kNone || group_weight != 0; }
};

struct General {
  using Weight = std::int64_t;
  using Gain = Score;
  using Cell = std::int64_t;
  using Mass = const Cell*;  ///< A row, or null for an empty community.
  using Terms = GeneralTerms;
  static constexpr bool kGeneral = true;

  // The columns of a row.
  static constexpr std::uint32_t kMask = 0;  ///< Of a node: the blocks of terms in which it has any mass.
  static constexpr std::uint32_t kLoad = 1;  ///< Its nodes, plus kGroup for each fixed group.
  static constexpr std::uint32_t kBulk = 2;  ///< The sum of the sizes of its weights.
  static constexpr std::uint32_t kFirstTerm = 3;
  static constexpr std::uint32_t kBlocks = 32;
  static constexpr Cell kGroup = Cell{1} << 32U;

  /// Without constraints, scores and gains stay below 2^kGainBits.
  static constexpr unsigned kGainBits = 78;
  static MODCSA_SHARED Gain cost_of_excess(Cell excess) { return Gain{excess} << (kGainBits + 2); }
  static MODCSA_SHARED bool breaks_constraints(Score score) { return score < -cost_of_excess(1); }

  static MODCSA_SHARED std::uint32_t width(const Terms& terms) { return terms.width; }
  static MODCSA_SHARED Mass at(const Terms& terms, const Cell* rows, std::size_t row) {
    return rows + row * terms.width;
  }
  static MODCSA_SHARED Weight size(Mass mass) { return mass[kBulk]; }
  static MODCSA_SHARED Cell load(Mass mass) { return mass[kLoad]; }

  template <class Body>
  static MODCSA_SHARED void for_each_cell(const Terms& terms, Mass node, const Body& body) {
    body(kLoad, node[kLoad]);
    body(kBulk, node[kBulk]);
    for_each_term(terms, node, [&](std::uint32_t column) { body(column, node[column]); });
  }
  static MODCSA_SHARED void add(const Terms& terms, Cell* row, Mass node) {
    for_each_cell(terms, node, [row](std::uint32_t column, Cell value) { row[column] += value; });
  }
  static MODCSA_SHARED void remove(const Terms& terms, Cell* row, Mass node) {
    for_each_cell(terms, node, [row](std::uint32_t column, Cell value) { row[column] -= value; });
  }
  static MODCSA_SHARED void seal(const Terms& terms, Cell* row) {
    std::uint64_t mask = 0;
    MODCSA_ROLLED
    for (std::uint32_t column = kFirstTerm; column < terms.width; ++column)
      mask |= static_cast<std::uint64_t>(row[column] != 0) << ((column - kFirstTerm) >> terms.block_shift);
    row[kMask] = static_cast<Cell>(mask);
  }

  static MODCSA_SHARED Cell overflow(const Terms& terms, Cell load) {
    const Cell nodes = (load & (kGroup - 1)) - terms.max_size;
    const Cell groups = (load >> 32U) - 1;
    return (nodes > 0 ? nodes : 0) + (groups > 0 ? groups * terms.group_weight : 0);
  }
  /// An empty community is not: its count wraps around.
  static MODCSA_SHARED bool is_short(const Terms& terms, Cell load) {
    return static_cast<std::uint32_t>(load) - 1 < terms.min_size - 1;
  }
  static MODCSA_SHARED Cell excess(const Terms& terms, Cell load) {
    return overflow(terms, load) + static_cast<Cell>(is_short(terms, load));
  }
  /// The excess that comes of putting two loads together.
  static MODCSA_SHARED Cell crowding(const Terms& terms, Cell one, Cell other) {
    return excess(terms, one + other) - excess(terms, one) - excess(terms, other);
  }

  static MODCSA_SHARED Gain pair(const Terms& terms, Mass node, Mass volume) {
    return pair_with(terms, node, [volume](std::uint32_t column) { return volume[column]; });
  }
  static MODCSA_SHARED Gain penalty(const Terms& terms, Mass node, Mass volume) {
    if (volume == nullptr) return 0;
    return pair(terms, node, volume) + cost_of_excess(crowding(terms, node[kLoad], volume[kLoad]));
  }
  static MODCSA_SHARED Gain penalty_within(const Terms& terms, Mass node, Mass volume) {
    return pair_with(terms, node, [=](std::uint32_t column) { return volume[column] - node[column]; }) +
           cost_of_excess(crowding(terms, node[kLoad], volume[kLoad] - node[kLoad]));
  }
  static MODCSA_SHARED Gain penalty_of_move(const Terms& terms, Mass node, Mass from, Mass to) {
    return penalty(terms, node, to) - penalty_within(terms, node, from);
  }
  static MODCSA_SHARED Gain own_penalty(const Terms& terms, Mass volume) {
    Gain sum = 2 * cost_of_excess(excess(terms, volume[kLoad]));
    MODCSA_ROLLED
    for (std::uint32_t column = kFirstTerm; column < terms.width; ++column)
      sum += Gain{signed_cell(terms, volume, column)} * volume[column];
    return sum;
  }

 private:
  template <class Body>
  static MODCSA_SHARED void for_each_term(const Terms& terms, Mass node, const Body& body) {
    auto mask = static_cast<std::uint32_t>(node[kMask]);
    MODCSA_ROLLED
    for (std::uint32_t term = 0; mask != 0;) {
      const std::uint32_t first = trailing_zeros(mask) << terms.block_shift;
      term = term > first ? term : first;
      body(kFirstTerm + term++);
      if ((term & ((1U << terms.block_shift) - 1)) == 0 || kFirstTerm + term == terms.width) mask &= mask - 1;
    }
  }
  static MODCSA_SHARED Cell signed_cell(const Terms& terms, Mass mass, std::uint32_t column) {
    return column < terms.first_negative ? mass[column] : -mass[column];
  }
  template <class Other>
  static MODCSA_SHARED Gain pair_with(const Terms& terms, Mass node, const Other& other) {
    Gain sum = 0;
    for_each_term(terms, node, [&](std::uint32_t column) {
      sum += Gain{signed_cell(terms, node, column)} * other(column);
    });
    return sum;
  }
};

/// The distinct labels that a node tries besides its neighbours'. The first few are always among
/// them, since large communities tend to come first. A node whose community overflows tries many.
class DistantLabels {
 public:
  MODCSA_SHARED DistantLabels(const GeneralTerms& terms, std::int64_t load, Label labels, std::uint32_t bits)
      : count(terms.joins_distant
                  ? at_most(labels, General::overflow(terms, load) > 0 ? kTriedInNeed : kTried)
                  : 0),
        skipped_(static_cast<Label>(std::uint64_t{bits} * (labels - count + 1) >> 32U)) {}

  Label count;
  MODCSA_SHARED Label operator[](Label index) const { return index < kFirst ? index : index + skipped_; }

 private:
  static constexpr Label kFirst = 8;
  static constexpr Label kTried = 12;
  /// Enough to find room among a few hundred communities. Beyond that, the host packs what is left over.
  static constexpr Label kTriedInNeed = 256;
  static MODCSA_SHARED Label at_most(Label labels, Label bound) { return labels < bound ? labels : bound; }
  Label skipped_;
};

}  // namespace modcsa
