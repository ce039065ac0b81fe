// The per-node delta-Q kernel on the CPU: a node's best move against frozen volumes.
#pragma once

#include "cpu/state.hpp"

namespace modcsa::cpu {

/// What is the same for all the nodes of a window or a round.
template <class A>
struct Conditions {
  typename A::Gain heat;
  std::uint32_t salt;
  Label labels;  ///< At its start.
};

template <class A, Bath kBath, class AnyTally>
class Proposer {
 public:
  MODCSA_INLINE Proposer(const State<A>& state, Conditions<A> conditions, AnyTally& tally,
                         Scratch<Arc<A>>& offers)
      : terms_(state.terms),
        labels_(state.labels.data()),
        masses_(state.graph->masses.data()),
        volumes_(state.volumes.data()),
        label_left_(conditions.labels < state.capacity),
        conditions_(conditions),
        tally_(tally),
        offers_(offers) {}

  MODCSA_INLINE Proposal<A> operator()(NodeId node, ArcRow<typename A::Weight> row) {
    const Label own = labels_[node];
    const Context context{terms_, A::at(terms_, masses_, node), conditions_.heat, conditions_.salt, node,
                          kBath};
    const auto volume = frozen(own);
    if (is_held(context, row, own, volume)) return {kNone, 0};

    tally_.add(row, labels_);
    const auto staying = Choice<A>::staying(context, own, tally_.link(own), volume);
    auto best = Choice<A>::alone(context, label_left_);
    std::uint32_t rank = scramble(best.label, context.salt);
    const auto offer = [&](Label label, Weight link) {
      best.offer(context, Choice<A>::of(context, label, link, frozen(label)), rank);
    };
    if constexpr (A::kGeneral && kBath == Bath::kCold) {
      const DistantLabels distant(terms_, A::load(volume), conditions_.labels, scramble(node, context.salt));
      for (Label index = 0; index < distant.count; ++index) {
        if (distant[index] != own && !tally_.has(distant[index])) offer(distant[index], 0);
      }
    }
    if (kHasBound && tally_.size() > kFewLabels && (kBath == Bath::kCold || context.heat > 0)) {
      for (const auto [label, link] : rivals(context, own, staying.value - kReach * context.heat))
        offer(label, link);
    } else {
      // Cold, with one term, the node's own community cannot beat staying, since it has the node counted in
      // it.
      tally_.drain([&](Label label, Weight link) {
        if ((kHasBound && kBath == Bath::kCold) || label != own) offer(label, link);
      });
    }
    return best.against(context, staying);
  }

 private:
  using Context = typename Choice<A>::Context;
  using Weight = typename A::Weight;
  using Gain = typename A::Gain;

  /// With one term and no noise, a community is worth at most the attraction of its links.
  static constexpr bool kHasBound = !A::kGeneral && kBath != Bath::kHot;
  /// So few are sooner scored than sifted.
  static constexpr std::size_t kFewLabels = 4;

  [[nodiscard]] MODCSA_INLINE typename A::Mass frozen(Label label) const {
    return State<A>::frozen(terms_, volumes_, label);
  }

  /// The test of cannot_gain. On a coarse level it hardly ever passes, so it is tried only while it pays.
  MODCSA_INLINE bool is_held(const Context& context, ArcRow<Weight> row, Label own, typename A::Mass volume) {
    if constexpr (kHasBound) {
      if ((kBath == Bath::kBorder && context.heat > 0) || volume == context.mass) return false;
      if (credit_ < 0) ++credit_;
      if (credit_ < 0) return false;
      Weight inside = 0;
      Weight all = 0;
      row.for_each([&](Arc<A> arc) {
        inside += arc.weight & -static_cast<Weight>(labels_[arc.head] == own);
        all += arc.weight;
      });
      const Weight outside = all - inside;
      const Weight undecided = kBath == Bath::kBorder ? outside / 8 + 1 : 0;
      const bool held =
          cannot_gain<A>(context.terms, inside - outside - undecided, context.mass, volume - context.mass);
      credit_ = held ? kTries : credit_ == 0 ? -kRest : credit_ - 1;
      return held;
    }
    return false;
  }

  /// Empties the tally, and lists the labels that could be worth `least`. Only their volumes are fetched.
  MODCSA_INLINE std::span<const Arc<A>> rivals(const Context& context, Label own, Gain least) {
    if (offers_.size() < tally_.size()) resize_discarding(offers_, tally_.size());
    Arc<A>* const offers = offers_.data();
    std::size_t count = 0;
    tally_.drain([&](Label label, Weight link) {
      offers[count] = {label, link};
      count += static_cast<std::size_t>(context.pull(label, link) >= least) &
               static_cast<std::size_t>(label != own);
    });
    return {offers, count};
  }

  /// After so many failures in a row, the quick test rests for so many nodes.
  static constexpr int kTries = 8;
  static constexpr int kRest = 16;

  typename A::Terms terms_;
  const Label* labels_;
  const typename A::Cell* masses_;
  const typename A::Cell* volumes_;
  bool label_left_;
  Conditions<A> conditions_;
  AnyTally& tally_;
  Scratch<Arc<A>>& offers_;
  int credit_ = kTries;
};

}  // namespace modcsa::cpu
