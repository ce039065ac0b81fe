// How a trial is made from a partition: the operators of Lee, Gross and Lee's Mod-CSA, and a nudge.
// Each is a sequence of edits, and an edit gives a new label to the nodes of one community.
#pragma once

#include "kernels/arithmetic.hpp"
#include "support/portable_math.hpp"
#include "support/random.hpp"

namespace modcsa {

enum class Move : std::uint8_t {
  kConvergentCopy,  ///< A donor's community takes a label found around its nodes.
  kDivisiveCopy,    ///< A donor's community takes a fresh label.
  kMerge,           ///< A community joins an adjacent one.
  kSplit,           ///< A random half of a community takes a fresh label.
  kNudge,           ///< One node joins an adjacent community.
};

/// The relative frequency of each move.
struct MoveMix {
  std::uint8_t convergent_copy = 0;
  std::uint8_t divisive_copy = 0;
  std::uint8_t merge = 0;
  std::uint8_t split = 0;
  std::uint8_t nudge = 0;

  [[nodiscard]] MODCSA_SHARED Move draw(Key key) const {
    const std::uint32_t copies = convergent_copy + divisive_copy;
    const std::uint32_t drawn = key.below(copies + merge + split + nudge);
    if (drawn < copies) return drawn < convergent_copy ? Move::kConvergentCopy : Move::kDivisiveCopy;
    if (drawn < copies + merge) return Move::kMerge;
    return drawn < copies + merge + split ? Move::kSplit : Move::kNudge;
  }
};

inline constexpr MoveMix kEveryMove{
    .convergent_copy = 1, .divisive_copy = 1, .merge = 1, .split = 1, .nudge = 1};
/// The collective moves: CSA's mutations, and annealing's.
inline constexpr MoveMix kMergeOrSplit{.merge = 1, .split = 1};

/// What an edit counts, in arcs: it scans the labels, and reads the rows of its members about twice.
MODCSA_SHARED std::uint64_t edit_work(NodeId nodes, std::uint64_t arcs_of_members) {
  return nodes / 8 + 2 * arcs_of_members + 32;
}

/// Every random decision of one trial.
struct TrialPlan {
  Key key;
  Move move;
  std::uint32_t donor;
  /// Edits go on until more than this many nodes are copied.
  NodeId quota;

  /// As published, a copy takes 1% to 40% of the nodes. Otherwise it takes one community.
  MODCSA_SHARED TrialPlan(Key trial, MoveMix mix, std::uint32_t donors, NodeId nodes, bool published)
      : key(trial),
        move(mix.draw(trial[0])),
        donor(trial[1].below(donors)),
        quota(published && copies() ? nodes / 100 + trial[2].below(nodes / 5 * 2 - nodes / 100) : 0) {}

  [[nodiscard]] MODCSA_SHARED bool copies() const { return move <= Move::kDivisiveCopy; }
  [[nodiscard]] MODCSA_SHARED bool takes_fresh_label() const {
    return move == Move::kDivisiveCopy || move == Move::kSplit;
  }
  [[nodiscard]] MODCSA_SHARED Key quench_key() const { return key[3]; }
  /// The node whose community is edited, or that is nudged.
  [[nodiscard]] MODCSA_SHARED NodeId anchor(NodeId nodes) const { return key[4].below(nodes); }

  /// The donor's community for one edit of a published copy.
  [[nodiscard]] MODCSA_SHARED Label copied_community(std::uint32_t edit, Label communities) const {
    return key[5][edit].below(communities);
  }

  [[nodiscard]] MODCSA_SHARED std::uint32_t salt(std::uint32_t edit) const { return key[6][edit].word(); }
  [[nodiscard]] MODCSA_SHARED bool takes(NodeId member, std::uint32_t salt) const {
    return move != Move::kSplit || scramble(member, salt) >> 31U != 0;
  }
  /// The arc of highest rank from the edited nodes gives them the label at its head. Zero is no candidate.
  [[nodiscard]] MODCSA_SHARED std::uint64_t arc_rank(NodeId tail, NodeId head, bool crosses,
                                                     std::uint32_t salt) const {
    if (!crosses && move != Move::kConvergentCopy) return 0;
    return std::uint64_t{scramble(head, scramble(tail, salt)) | 1U} << 32U | head;
  }

  /// Metropolis: the lowest change of score that is kept. `heat` is the temperature in worth, over 256.
  [[nodiscard]] MODCSA_SHARED Score threshold(Score heat) const {
    const float uniform = static_cast<float>((key[7].word() >> 12U) + 1) * 0x1p-20F;
    return heat * static_cast<std::int32_t>(354.9F * quick_log2(uniform));
  }
};

}  // namespace modcsa
