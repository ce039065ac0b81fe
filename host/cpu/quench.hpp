// The windowed quench of kernels/quench_rules.hpp on the CPU.
#pragma once

#include <array>
#include <cstring>

#include <utility>
#include "cpu/state.hpp"
#include "support/parallel.hpp"
#include "support/stop.hpp"

namespace modcsa::cpu {

/// The per-node delta-Q kernel: the node's best move against frozen volumes. The window began with
/// `label_count` labels.
template <class A, Bath kBath>
MODCSA_INLINE Proposal<A> propose(const State<A>& state, NodeId node, std::uint32_t salt,
                                  typename A::Gain heat, Label label_count, Tally<A>& tally) {
  const Csr<A>& graph = *state.graph;
  const auto arcs = graph.neighbours(node);
  const Label* const labels = state.labels.data();
  const Label own = labels[node];
  const typename Choice<A>::Context context{state.terms, graph.mass(node), heat, salt, node, kBath};
  const auto volume = state.frozen(own);
  constexpr bool kQuick = kBath == Bath::kCold && !A::kGeneral;

  if constexpr (kQuick) {
    if (!(volume == context.mass)) {
      typename A::Weight inside = 0;
      typename A::Weight all = 0;
      for (const Arc<A> arc : arcs) {
        inside += arc.weight & -static_cast<typename A::Weight>(labels[arc.head] == own);
        all += arc.weight;
      }
      if (cannot_gain<A>(state.terms, inside - (all - inside), context.mass, volume - context.mass))
        return {kNone, 0};
    }
  }

  const std::uint32_t count = tally.add(arcs, labels, 0);
  auto* const sums = tally.sums.data();
  const auto staying = Choice<A>::staying(context, own, Tally<A>::link(sums[own]), volume);
  auto best = Choice<A>::alone(context, label_count < state.capacity);
  const auto offer = [&](Label label) {
    best.offer(context, Choice<A>::of(context, label, Tally<A>::link(sums[label]), state.frozen(label)));
  };
  if constexpr (A::kGeneral && kBath == Bath::kCold) {
    const DistantLabels distant(state.terms, A::load(volume), label_count, scramble(node, salt));
    for (Label index = 0; index < distant.count; ++index) {
      if (distant[index] != own && sums[distant[index]] == 0) offer(distant[index]);
    }
  }
  for (std::uint32_t index = 0; index < count; ++index) {
    const Label label = tally.touched[index];
    // Where it is quick, the node's own community takes part: with the node counted in it, it cannot beat
    // staying.
    if (kQuick || label != own) offer(label);
    sums[label] = 0;
  }
  return best.against(context, staying);
}

template <class A>
class Quench {
 public:
  Quench(State<A>& state, Workers<A>& workers) : state_(state), workers_(workers) {}

  /// Sweeps until no node is awake. False if stopped first.
  bool settle(Key key, Awake awake, const Stop& stop, std::uint32_t sweeps = kNone) {
    awake_ = expected_awake(state_.graph->nodes(), awake);
    for (std::uint32_t index = 0; index < sweeps && sweep<Bath::kCold>(key[index], 0, stop); ++index) {
      if (stopped_) return false;
    }
    return true;
  }

  /// Gives every node one turn at the temperature, stale nodes included.
  bool heat(Key key, std::uint32_t sweeps, Score heat, const Stop& stop) {
    for (std::uint32_t index = 0; index < sweeps; ++index) {
      state_.wake_all();
      awake_ = state_.graph->nodes();
      for (std::uint32_t round = 0; sweep<Bath::kHot>(key[index][round], static_cast<Gain>(heat), stop);
           ++round) {
        if (stopped_) return false;
      }
      if (stop.requested()) return false;
    }
    return true;
  }

  bool reheat(Key key, std::uint32_t sweeps, Score heat, const Stop& stop) {
    state_.wake_all();
    const auto fall = static_cast<Gain>(heat / std::max(sweeps, 1U));
    awake_ = state_.graph->nodes();
    moved_ = true;
    for (std::uint32_t index = 0; index < sweeps && std::exchange(moved_, false); ++index) {
      sweep<Bath::kBorder>(key[index], border_heat(fall, index, sweeps), stop);
      if (stopped_) return false;
    }
    return true;
  }

 private:
  using Gain = typename A::Gain;
  using Change = typename State<A>::Change;
  static constexpr std::uint64_t kArcsBetweenPolls = 1U << 14U;

  /// True if any node was awake.
  template <Bath kBath>
  bool sweep(Key key, Gain heat, const Stop& stop) {
    const SweepOrder order(state_.graph->nodes(), std::exchange(awake_, 0), key);
    stopped_ = false;
    for (std::uint32_t turn = 0; turn < order.windows && !stopped_; ++turn) {
      const NodeId base = order.base(turn);
      const std::uint32_t count = gather(order, base);
      if (count == 0) continue;
      awake_ += count;
      const std::uint64_t before = state_.arcs;
      window<kBath>(order, base, count, heat);
      if (before / kArcsBetweenPolls != state_.arcs / kArcsBetweenPolls) stopped_ = stop.requested();
    }
    return awake_ > 0;
  }

  /// Lists the window's awake nodes in commit order, and puts them to sleep.
  std::uint32_t gather(const SweepOrder& order, NodeId base) {
    std::uint8_t* const awake = state_.awake.data() + base;
    std::uint16_t* const pending = pending_.data();
    std::uint32_t count = 0;
    if (std::memchr(awake, 1, order.size) == nullptr) return 0;
    for (std::uint32_t position = 0; position < order.size; position += 8) {
      const std::uint32_t group = position ^ (order.shuffle & ~7U);
      std::uint64_t flags = 0;
      std::memcpy(&flags, awake + group, sizeof flags);
      if (flags == 0) continue;
      for (std::uint32_t low = 0; low < 8; ++low) {
        const std::uint32_t offset = group | (low ^ (order.shuffle & 7U));
        pending[count] = static_cast<std::uint16_t>(offset);
        count += awake[offset];
      }
      std::memset(awake + group, 0, 8);
      std::memset(stale_.data() + group, 0, 8);
    }
    return count;
  }

  template <Bath kBath>
  void window(const SweepOrder& order, NodeId base, std::uint32_t count, Gain heat) {
    const Csr<A>& graph = *state_.graph;
    const Label labels = state_.next_label;
    // Other threads propose ahead, unless so many nodes are going stale that their work would be lost.
    const int threads = count >= 128 && !crowded_ ? workers_.threads_for(graph.arcs.size()) : 1;
    const bool ahead = threads > 1;
    Tally<A>& tally = workers_.tally(0);
    if (ahead) {
      parallel_ranges(threads, count, 64, [&](std::size_t begin, std::size_t end, int worker) {
        Tally<A>& own = workers_.tally(worker);
        for (std::size_t index = begin; index < end; ++index) {
          proposals_[index] =
              propose<A, kBath>(state_, base + pending_[index], order.salt, heat, labels, own);
        }
      });
    }
    changed_count_ = 0;
    const std::uint16_t* const pending = pending_.data();
    std::uint32_t visits = 0;
    std::uint64_t arcs = 0;
    for (std::uint32_t index = 0; index < count; ++index) {
      const NodeId node = base + pending[index];
      if (stale_[pending[index]] != 0) {
        state_.awake[node] = 1;
        continue;
      }
      if (index + 4 < count) __builtin_prefetch(graph.arcs.data() + graph.offsets[base + pending[index + 4]]);
      ++visits;
      arcs += graph.offsets[node + 1] - graph.offsets[node];
      const Proposal<A> proposal =
          ahead ? proposals_[index] : propose<A, kBath>(state_, node, order.salt, heat, labels, tally);
      if (kBath == Bath::kBorder) state_.awake[node] |= static_cast<std::uint8_t>(proposal.target != kNone);
      if (proposal.target != kNone && proposal.target != kUndecided)
        commit<kBath>(node, proposal, base, order.size);
    }
    for (std::uint32_t index = 0; index < changed_count_; ++index) state_.freeze(changed_[index]);
    moved_ = moved_ || changed_count_ > 0;
    state_.visits += visits;
    state_.arcs += arcs;
    crowded_ = 3 * visits < 2 * count;
  }

  template <Bath kBath>
  void commit(NodeId node, const Proposal<A>& proposal, NodeId base, std::uint32_t size) {
    const Csr<A>& graph = *state_.graph;
    const Label* const labels = state_.labels.data();
    std::uint8_t* const awake = state_.awake.data();
    const bool fresh = proposal.target == kFreshLabel;
    const auto mass = graph.mass(node);
    const Label from = labels[node];
    const Gain gain = current_gain<A>(state_.terms, proposal, mass, state_.live(from),
                                      fresh ? typename A::Mass{} : state_.live(proposal.target));
    if (gain <= 0 || (fresh && state_.next_label == state_.capacity)) {
      awake[node] = 1;
      return;
    }
    const Label to = fresh ? state_.fresh_label() : proposal.target;
    state_.move(node, to);
    changed_[changed_count_++] = {node, from};

    std::uint8_t* const stale = stale_.data();
    const bool inside_too = state_.terms.wakes_inside;
    const auto mark = [&](auto wakes) {
      for (const Arc<A> arc : graph.neighbours(node)) {
        stale[std::min(arc.head - base, size)] = 1;
        if (kBath != Bath::kHot)
          awake[arc.head] |=
              static_cast<std::uint8_t>(inside_too || labels[arc.head] != to) & wakes(arc.head);
      }
    };
    if (state_.in_trial) {
      state_.gained += 2 * Score{gain};
      state_.journal.push_back({node, from});
      mark([mass, terms = graph.terms, masses = graph.masses.data()](NodeId head) {
        return static_cast<std::uint8_t>(!too_heavy_to_wake<A>(mass, A::at(terms, masses, head)));
      });
    } else {
      mark([](NodeId) { return std::uint8_t{1}; });
    }
  }

  State<A>& state_;
  Workers<A>& workers_;
  Scratch<std::uint16_t> pending_ = Scratch<std::uint16_t>(kLargestWindow + 1);
  std::array<std::uint8_t, kLargestWindow + 1> stale_{};  ///< The entry past the window takes outside marks.
  Scratch<Change> changed_ = Scratch<Change>(kLargestWindow);
  Scratch<Proposal<A>> proposals_ = Scratch<Proposal<A>>(kLargestWindow);
  std::uint32_t changed_count_ = 0;
  NodeId awake_ = 0;  ///< In the last sweep.
  bool moved_ = false;
  bool crowded_ = false;
  bool stopped_ = false;
};

}  // namespace modcsa::cpu
