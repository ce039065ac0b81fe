// The lockstep annealer: 32 partitions of one graph, side by side in lanes. A node's 32 labels are one cache
// line, or one warp, and all lanes read the same arcs. So a row of any length fills a vector.
//
// A sweep deals the nodes into the rounds of round_rules.hpp. In each, against the state at its start, a node
//   1. takes three candidates from its neighbours' labels, the same neighbours in all lanes;
//   2. adds up its links to those and to its own community, in one pass over its row;
//   3. joins the best candidate in each lane where the Metropolis rule allows it.
// A node that is far from moving in every lane falls asleep, and rests for some sweeps even if a neighbour
// wakes it.
//
// The annealer only proposes, so it rounds weights and masses. It takes each row in the order of its heads,
// and uses basic operations in a fixed order, so every processor gets the same labels.
#pragma once

#include <cmath>

#include "kernels/round_rules.hpp"

namespace modcsa {

inline constexpr int kLanes = 32;
/// Beside the node's own community. Fewer miss the best one too often, and each costs a lookup in every lane.
inline constexpr int kCandidates = 3;
/// Neighbours that are asked for each candidate, until one has a label that is new in that lane.
inline constexpr int kAsked = 3;
/// A node falls asleep if staying leads by this many temperatures in all lanes, which luck seldom makes up.
inline constexpr float kSafeLead = 3;
inline constexpr float kMostRest = 8;  ///< Sweeps, about those of one anneal.
/// Only a node with this share of all mass can gain by a community of its own, so only such a one tries.
inline constexpr float kHeavyShare = 1.0F / 2000;

using LaneLabel = std::uint16_t;
/// With room for new communities.
MODCSA_SHARED Label labels_for(Label communities) {
  return communities + communities / 4 + 8;
}
/// Those whose labels fit 16 bits. Nodes without arcs do not count.
inline constexpr Label kMostLaneCommunities = 52422;

/// A node, rounded. The weights of its row are scaled to add up within 16 bits, and all masses within 31.
struct LaneNode {
  ArcIndex begin;
  ArcIndex end;
  std::int32_t masses[2];  ///< Out and in. An undirected graph uses only the first.
  float unit;              ///< Of the row's weights, in mean edges of the whole graph.
  float warmth;            ///< Its temperature beside the level's: the root of its links, as their spread is.
};

/// How the masses of a graph, and of all that are contracted from it, are rounded.
struct LaneScale {
  int sides = 1;
  int mass_shift = 0;
  float heavy = 0;         ///< A rounded mass. See kHeavyShare.
  double repulsion = 0;    ///< Between two units of rounded mass, in mean edges.
  double cost_of_cut = 0;  ///< Of a unit of true weight, in the same.

  /// `cut` is the true weight of the edges between communities, and `squares` the sum of their rounded
  /// volumes, out times in.
  [[nodiscard]] double loss(std::int64_t cut, std::int64_t squares) const {
    return 2 * cost_of_cut * static_cast<double>(cut) + repulsion * sides * static_cast<double>(squares);
  }
};

MODCSA_SHARED DirectedMass sides_of(std::int32_t mass) {
  return {mass, mass};
}
MODCSA_SHARED DirectedMass sides_of(DirectedMass mass) {
  return mass;
}

/// How a row whose weights add up to `links` is rounded. `before` is the weight of the earlier arcs.
struct RowRounding {
  std::uint64_t links;
  unsigned shift = 0;

  MODCSA_SHARED explicit RowRounding(std::uint64_t links) : links(links) {
    while (links >> shift > 0xFFFF) ++shift;
  }
  /// It is the running sum that is rounded, so that even a hub's row adds up. Small weights stay exact.
  [[nodiscard]] MODCSA_SHARED std::uint16_t weight(std::uint64_t before, std::uint64_t own) const {
    return static_cast<std::uint16_t>(((before + own) >> shift) - (before >> shift));
  }
  /// A row is drawn from as often as it has arcs, at even steps of weight. An arc takes the draws from
  /// first_draw() up to that of the next.
  [[nodiscard]] MODCSA_SHARED std::uint64_t spacing(ArcIndex degree) const {
    return (std::uint64_t{degree} << 32U) / (links >> shift);
  }
  static MODCSA_SHARED ArcIndex first_draw(NodeId node, std::uint64_t spacing, std::uint64_t rounded_before) {
    return static_cast<ArcIndex>((scramble(node, 0) + spacing * rounded_before) >> 32U);
  }
  [[nodiscard]] MODCSA_SHARED LaneNode node(const LaneScale& scale, ArcIndex begin, ArcIndex end,
                                            DirectedMass mass) const {
    const auto rounded = [&](std::int64_t value) {
      const std::int64_t twice = begin == end ? 0 : 2 * value;
      return static_cast<std::int32_t>((twice + (1LL << scale.mass_shift)) >> (scale.mass_shift + 1));
    };
    return {begin,
            end,
            {rounded(mass.out), rounded(mass.in)},
            static_cast<float>(scale.cost_of_cut * static_cast<double>(1ULL << shift)),
            sqrtf(static_cast<float>(scale.cost_of_cut * static_cast<double>(links)))};
  }
};

struct LaneSweep {
  std::uint32_t number;
  std::uint32_t salt;
  float temperature;
  float heavy;  ///< A node of more mass also tries any label.

  /// For a node that stays in all lanes, by this lead at least: the first sweep after its rest, or 0 if it
  /// stays awake. It rests for as many sweeps as arcs of mean weight would have to change sides.
  [[nodiscard]] MODCSA_SHARED std::uint32_t end_of_rest(const LaneNode& node, float lead) const {
    const float margin = lead - kSafeLead * temperature * node.warmth;
    if (margin <= 0) return 0;
    const float arcs = margin * static_cast<float>(node.end - node.begin) / (2 * node.warmth * node.warmth);
    return number + 1 + static_cast<std::uint32_t>(arcs < kMostRest ? arcs : kMostRest);
  }
};

struct Cooling {
  float from;  ///< Temperatures, in mean edges.
  float to;
  std::uint32_t hot_sweeps;
  std::uint32_t cold_sweeps;
  Key key;

  [[nodiscard]] std::uint32_t sweeps() const { return hot_sweeps + cold_sweeps; }
  [[nodiscard]] LaneSweep sweep(std::uint32_t number, const LaneScale& scale) const {
    const double fall = portable_log(double{to} / from) / hot_sweeps;
    return {number, key[number].word(),
            number < hot_sweeps ? from * static_cast<float>(portable_exp(fall * number)) : 0,
            number % 4 == 3 ? scale.heavy : HUGE_VALF};
  }
};

/// In halves of an arc. Where a lane has a choice, the lookups of volumes take as long as 24 arcs.
MODCSA_SHARED std::uint32_t work_of_visit(ArcIndex degree, bool has_choice) {
  return degree + (has_choice ? 32 : 8);
}
/// In arcs. Each sweep also looks for the nodes that are awake.
inline std::uint64_t work_of_anneal(std::uint64_t visits, std::uint64_t sweeps, NodeId nodes) {
  return visits / 2 + sweeps * nodes / 4;
}

/// Nodes are grouped by a 64-bit signature of a label and of some lanes, four to a word. A collision would
/// only make one set coarser.
struct LaneSignature {
  static constexpr unsigned kWords = kLanes / 4;
  std::uint64_t masks[kWords] = {};

  void add(unsigned lane) { masks[lane / 4] |= std::uint64_t{0xFFFF} << 16 * (lane % 4); }
  MODCSA_SHARED std::uint64_t operator()(Label label, const std::uint64_t* words) const {
    std::uint64_t signature = label;
    for (unsigned word = 0; word < kWords; ++word) {
      const std::uint64_t mixed = (words[word] & masks[word]) * (Key{1}[word].bits | 1U);
      signature += mixed ^ mixed >> 29U;
    }
    return signature;
  }
};

/// Exponential variates, of which a visit reads one for each lane. The lanes' temperatures are in them.
inline constexpr std::uint32_t kLuckyRows = 256;
MODCSA_SHARED float luck_of(std::uint32_t row, std::uint32_t lane) {
  // Lanes differ by up to this much from the level's temperature, so that some suit any graph.
  constexpr float kLadder = 0.25F;
  const float rung = 1 + kLadder * (static_cast<float>(2 * lane + 1) / kLanes - 1);
  return rung * static_cast<float>(exponential(Key{row}[lane].word())) / 256;
}

/// One visit's random numbers, which all lanes share.
struct Visit {
  std::uint32_t bits;

  MODCSA_SHARED Visit(NodeId node, std::uint32_t salt) : bits(scramble(node, salt)) {}
  /// Steps of the golden ratio spread evenly over a row, so a short one is covered whole.
  [[nodiscard]] MODCSA_SHARED ArcIndex asked(std::uint32_t turn, ArcIndex degree) const {
    return static_cast<ArcIndex>(std::uint64_t{bits + turn * 0x9E3779B9U} * degree >> 32U);
  }
  [[nodiscard]] MODCSA_SHARED std::uint32_t lucky_row() const { return bits >> 8U & (kLuckyRows - 1); }
  /// It may be empty, which is how a new community begins.
  [[nodiscard]] MODCSA_SHARED LaneLabel any_label(Label labels) const {
    return static_cast<LaneLabel>(std::uint64_t{scramble(bits, 0)} * labels >> 32U);
  }
};

/// What a lane knows of one community at a visit. The types are numbers, or vectors of them for several
/// lanes.
template <class Int, class Float, int kSides>
struct LaneOffer {
  Int label;
  Float link;
  Float volumes[kSides];  ///< Without the node.
};

/// Of the node's own community, which comes first, and the candidates. `shares` are what the node expects of
/// a unit of each side's volume, and `luck` is the loss that it may bear. `lead` is that of staying, in mean
/// edges.
template <class Int, class Float, int kSides>
MODCSA_SHARED void choose_in_lane(const LaneOffer<Int, Float, kSides>* offers, float unit,
                                  const float* shares, const Float& luck, Int& label, Float& lead) {
  Float worths[kCandidates + 1];
  for (int index = 0; index <= kCandidates; ++index) {
    worths[index] = offers[index].link * unit;
    for (int side = 0; side < kSides; ++side) worths[index] -= shares[side] * offers[index].volumes[side];
  }
  const Int own = label = offers[0].label;
  const Float nothing = Float{} - 1e30F;
  Float best = nothing;
  for (int index = 1; index <= kCandidates; ++index) {
    const Float worth = offers[index].label != own ? worths[index] : nothing;
    label = worth > best ? offers[index].label : label;
    best = worth > best ? worth : best;
  }
  label = worths[0] - best < luck ? label : own;
  lead = best > nothing ? worths[0] - best : worths[0];
}

}  // namespace modcsa
