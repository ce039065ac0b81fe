// The windowed quench, defined so that one core, several cores and a thread block make the same moves.
//
// A sweep takes the windows (ranges of node indices) in a keyed order. In each:
//   1. The awake nodes become pending, and fall asleep.
//   2. Each finds its best move against the labels and volumes at the start of the window.
//   3. In a keyed order, a pending node that a neighbour's move has made stale wakes again. Any other commits
//      its move if that still gains against the current volumes, and otherwise wakes again.
//   4. A mover wakes its neighbours outside its new community.
// Every move gains strictly, so sweeps end. One core skips step 2 for stale nodes, and so wastes nothing.
//
// A reheat sweeps the same way, but keeps to the borders between communities: a node may only join a
// neighbour, does so by the Metropolis rule, and stays awake while it is undecided, that is, nearly able to.
#pragma once

#include "kernels/general.hpp"
#include "support/portable_math.hpp"
#include "support/random.hpp"

namespace modcsa {

inline constexpr std::uint32_t kSmallestWindow = 256;
inline constexpr std::uint32_t kLargestFullWindow = 4096;
inline constexpr std::uint32_t kLargestWindow = 16384;
/// The target of a node that leaves for a community of its own.
inline constexpr Label kFreshLabel = 0xFFFFFFFEU;
/// The target of a node that stays, and stays awake.
inline constexpr Label kUndecided = 0xFFFFFFFDU;

/// An undecided node is within four temperatures of moving. In 256ths.
inline constexpr int kReach = 4 * 256;

enum class Bath : std::uint8_t { kCold, kHot, kBorder };

/// Fresh labels count up to this bound, past which nodes can no longer leave for one.
MODCSA_SHARED Label label_capacity(NodeId nodes) {
  return 2 * nodes;
}

/// The bound during one operation, which begins with `labels` in use.
template <class Terms>
MODCSA_SHARED Label label_capacity(const Terms& terms, Label labels, Label room) {
  return labels <= terms.most_labels && terms.most_labels < room ? terms.most_labels : room;
}

/// The window while all nodes are awake. Large graphs take large ones, which several threads or blocks can
/// share.
MODCSA_SHARED std::uint32_t window_size(NodeId nodes) {
  std::uint32_t size = kSmallestWindow;
  while (size < kLargestFullWindow && nodes / 128 >= size) size *= 2;
  return size;
}

/// As nodes fall asleep, windows grow to hold about as many awake ones: a GPU pays for each window however
/// empty.
MODCSA_SHARED std::uint32_t window_size(NodeId nodes, NodeId awake) {
  std::uint32_t size = window_size(nodes);
  for (NodeId room = nodes / 2; size < kLargestWindow && size < nodes && awake <= room; room /= 2) size *= 2;
  return size;
}

/// A sweep expects as many awake nodes as the last one had. The first has only these guesses.
enum class Awake : std::uint8_t { kAll = 0, kBorders = 3, kFew = 31 };
MODCSA_SHARED NodeId expected_awake(NodeId nodes, Awake guess) {
  return nodes >> static_cast<unsigned>(guess);
}

/// The order of one sweep. The node at position p of a window is its base + (p ^ shuffle).
struct SweepOrder {
  std::uint32_t size;
  std::uint32_t windows;
  std::uint32_t first;
  std::uint32_t shuffle;
  std::uint32_t salt;
  bool backwards;

  MODCSA_SHARED SweepOrder(NodeId nodes, NodeId awake, Key sweep)
      : size(window_size(nodes, awake)),
        windows((nodes + size - 1) / size),
        first(sweep.below(windows)),
        shuffle(static_cast<std::uint32_t>(sweep.bits) & (size - 1)),
        salt(sweep[0].word()),
        backwards((sweep.bits >> 20U & 1U) != 0) {}

  [[nodiscard]] MODCSA_SHARED NodeId base(std::uint32_t turn) const {
    const std::uint32_t window = first + (backwards ? windows - 1 - turn : turn);
    return (window < windows ? window : window - windows) * size;
  }
};

/// A standard Gumbel variate in 256ths. The largest of worth + T * Gumbel is a heat-bath draw at T.
MODCSA_SHARED std::int32_t gumbel(std::uint32_t bits) {
  const float uniform = (static_cast<float>(bits >> 12U) + 0.5F) * 0x1p-20F;
  return static_cast<std::int32_t>(93.8F - 177.4F * quick_log2(0x1p-20F - quick_log2(uniform)));
}

/// An exponential variate in 256ths. A loss below T times it passes the Metropolis rule at T.
MODCSA_SHARED std::int32_t exponential(std::uint32_t bits) {
  return static_cast<std::int32_t>(-177.4F * quick_log2((static_cast<float>(bits >> 12U) + 0.5F) * 0x1p-20F));
}

template <class A>
struct Proposal {
  Label target;           ///< kNone to stay.
  typename A::Gain pull;  ///< The part of the gain that does not depend on volumes.
};

/// The best of the communities offered to one node, whatever the order of the offers.
template <class A>
class Choice {
 public:
  using Gain = typename A::Gain;
  using Mass = typename A::Mass;
  using Weight = typename A::Weight;

  /// What is the same for every offer to the node.
  struct Context {
    typename A::Terms terms;
    Mass mass;
    Gain heat;  ///< The temperature in worth, over 256.
    std::uint32_t salt;
    NodeId node;
    Bath bath;

    [[nodiscard]] MODCSA_SHARED Gain pull(Label label, Weight link) const {
      const Gain attraction = Gain{terms.attraction} * link;
      return bath != Bath::kHot || heat == 0
                 ? attraction
                 : attraction + heat * gumbel(scramble(label, scramble(node, salt)));
    }
  };

  Gain value;
  Gain pull;
  Label label;

  static MODCSA_SHARED Choice of(const Context& context, Label label, Weight link, Mass volume) {
    const Gain penalty = A::penalty(context.terms, context.mass, volume);
    const Gain pull = context.pull(label, link);
    return {pull - penalty, pull, label};
  }
  /// The node's own community, whose volume includes it.
  static MODCSA_SHARED Choice staying(const Context& context, Label label, Weight link, Mass volume) {
    const Gain penalty = A::penalty_within(context.terms, context.mass, volume);
    const Gain pull = context.pull(label, link);
    return {pull - penalty, pull, label};
  }
  /// Loses to every real offer.
  static MODCSA_SHARED Choice nothing() { return {-(Gain{3} << (8 * sizeof(Gain) - 3)), 0, kNone}; }
  /// Where the offers start from: leaving alone, if a label is left for that.
  static MODCSA_SHARED Choice alone(const Context& context, bool label_left) {
    return label_left && context.bath != Bath::kBorder ? of(context, kFreshLabel, 0, Mass{}) : nothing();
  }

  MODCSA_SHARED void offer(const Context& context, const Choice& other) {
    std::uint32_t rank = scramble(label, context.salt);
    offer(context, other, rank);
  }
  /// For a run of offers. `rank` breaks ties, and is that of the best so far.
  MODCSA_SHARED void offer(const Context& context, const Choice& other, std::uint32_t& rank) {
    const std::uint32_t other_rank = scramble(other.label, context.salt);
    const bool wins = other.value + (other_rank > rank) > value;
    value = choose(wins, other.value, value);
    pull = choose(wins, other.pull, pull);
    label = choose(wins, other.label, label);
    rank = choose(wins, other_rank, rank);
  }
  /// Cold, a node is undecided if a small change of volumes would move it.
  [[nodiscard]] MODCSA_SHARED bool out_of_reach(const Context& context, const Choice& stay) const {
    return value + (context.heat > 0 ? kReach * context.heat : pull >> 3) < stay.value;
  }
  [[nodiscard]] MODCSA_SHARED Proposal<A> against(const Context& context, const Choice& stay) const {
    if (context.bath != Bath::kBorder)
      return value > stay.value ? Proposal<A>{label, pull - stay.pull} : Proposal<A>{kNone, 0};
    if (label == kNone || out_of_reach(context, stay)) return {kNone, 0};
    const Gain luck = context.heat * exponential(scramble(context.node, context.salt));
    return value + luck > stay.value ? Proposal<A>{label, pull + luck - stay.pull}
                                     : Proposal<A>{kUndecided, 0};
  }
};

/// Most nodes would stay even if all their outside links led to one weightless community. `lead` is the
/// weight inside less that outside, and `rest` the volume of the node's community without it. It does not
/// hold for General.
template <class A>
MODCSA_SHARED bool cannot_gain(Coefficients terms, typename A::Weight lead, typename A::Mass node,
                               typename A::Mass rest) {
  return worth<A>(terms, lead, node, rest) >= 0;
}

/// Half the gain of a proposal against current volumes; `from` includes the node.
template <class A>
MODCSA_SHARED typename A::Gain current_gain(const typename A::Terms& terms, const Proposal<A>& proposal,
                                            typename A::Mass node, typename A::Mass from,
                                            typename A::Mass to) {
  return proposal.pull - A::penalty_of_move(terms, node, from, to);
}

/// A reheat cools by `fall` with each sweep, to zero at its last.
template <class Gain>
MODCSA_SHARED Gain border_heat(Gain fall, std::uint32_t sweep, std::uint32_t sweeps) {
  return fall * (sweeps - 1 - sweep);
}

/// Within a trial a mover does not wake a neighbour this much heavier. The cores of a consensus graph touch
/// nearly every node and hardly ever follow one.
template <class A>
MODCSA_SHARED bool too_heavy_to_wake(typename A::Mass mover, typename A::Mass neighbour) {
  return A::size(neighbour) / 8 > A::size(mover);
}

}  // namespace modcsa
