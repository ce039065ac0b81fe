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
// The annealer only proposes, so it rounds weights and masses. It uses basic operations in a fixed order, so
// every processor gets the same labels.
#pragma once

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
