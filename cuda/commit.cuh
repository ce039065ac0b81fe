// Commits a window's moves in parallel, with the very outcome of committing them in order.
//
// Whether a node moves depends only on which earlier ones do: a neighbour makes it stale, and any other may
// shift the volumes against it. So begin with the guess that all move, and let every node decide again, at
// once, against the last guess. The first node is right at once, and each pass settles at least the next. A
// guess that repeats is the one solution, and that takes one to a few passes.
#pragma once

#include "propose.cuh"

namespace modcsa::gpu {

/// Notes a node's label before its first move in a trial.
template <class A>
__device__ void journal(TaskState<A>& state, NodeId node, Label from) {
  if (state.space.saved[node] != kNone) return;
  state.space.saved[node] = from;
  state.space.journal[atomicAdd(&state.journal_size, 1U)] = node;
}

template <class A>
class Committer {
 public:
  __device__ Committer(ThreadGroup group, const Window<A>& window)
      : group_(group),
        window_(window),
        state_(shared<A>().state),
        count_(window.counts.movers),
        movers_(window.movers()),
        stale_(window.stale()) {}

  /// It ends with a barrier.
  __device__ void commit() const {
    // Among many movers, most gain even if all the others move against them. A trial needs the exact gains.
    const bool bounded = !A::kGeneral && count_ > kWarp && !window_.terms().in_trial;
    if constexpr (!A::kGeneral) {
      if (bounded) sum_flows();
    }
    for (std::uint32_t pass = 1;; ++pass) {
      mark_stale(pass);
      group_.sync();
      const Gain gained = decide(pass, bounded);
      group_.sync();
      if (window_.counts.unsettled_pass == pass) continue;
      if (window_.terms().in_trial && gained != 0) atomic_add(state_.gained, 2 * Score{gained});
      apply(pass);
      return group_.sync();
    }
  }

 private:
  using Gain = typename A::Gain;
  using Mass = typename A::Mass;

  [[nodiscard]] __device__ Mass& inflow(Label label) const {
    return window_.flows()[label & (window_.buckets() - 1)];
  }
  [[nodiscard]] __device__ Mass& outflow(Label label) const { return (&inflow(label))[window_.buckets()]; }
  /// The part of the penalty that is linear in the volume.
  [[nodiscard]] __device__ Gain penalty(const Mover<A>& mover, Mass volume) const {
    if constexpr (A::kGeneral) {
      return A::pair(state_.terms, mover.mass, volume);
    } else {
      return A::penalty(state_.terms, mover.mass, volume);
    }
  }
  /// Whether it gains even if all the others move against it.
  [[nodiscard]] __device__ bool is_sure(const Mover<A>& mover) const {
    if constexpr (A::kGeneral) {
      return false;
    } else {
      return mover.target != kFreshLabel && mover.gain > penalty(mover, inflow(mover.target) - mover.mass) +
                                                             penalty(mover, outflow(mover.from) - mover.mass);
    }
  }
  /// What constraints cost the mover in its target, or else in its own community, after the given inflow.
  [[nodiscard]] __device__ Gain crowding(const Mover<A>& mover, bool in_target, std::int64_t inflow) const {
    const auto load = mover.mass[A::kLoad];
    const Label label = in_target ? mover.target : mover.from;
    const auto others =
        label == kFreshLabel ? 0 : inflow + state_.volume(label)[A::kLoad] - (in_target ? 0 : load);
    return A::cost_of_excess(A::crowding(state_.terms, load, others));
  }

  /// Labels that share a bucket only make the bound looser.
  __device__ void sum_flows() const {
    group_.for_each(2 * window_.buckets(), [&](std::uint32_t bucket) { window_.flows()[bucket] = Mass{}; });
    group_.sync();
    group_.for_each(count_, [&](std::uint32_t index) {
      const Mover<A>& mover = movers_[index];
      atomic_add(inflow(mover.target), mover.mass);
      atomic_add(outflow(mover.from), mover.mass);
    });
  }

  /// Calls body(row, head) on the arcs of those that move in the pass's guess. A row's label is the target.
  template <class Body>
  __device__ void for_each_moving_arc(std::uint32_t pass, const Body& body) const {
    const GraphView<A> graph = state_.level.graph;
    const auto open = [&](std::uint32_t index) {
      const Mover<A>& mover = movers_[index];
      const NodeId node = window_.terms().base + mover.offset;
      return mover.moves[pass % 2] ? Row{graph.offsets[node], graph.offsets[node + 1], node, mover.target}
                                   : Row{};
    };
    group_.for_each_part(count_, open, [&](const Row& row, unsigned width) {
      row.for_each_arc(width, [&](ArcIndex arc) { body(row, graph.arcs[arc].head); });
    });
  }

  __device__ void mark_stale(std::uint32_t pass) const {
    const WindowTerms<A>& terms = window_.terms();
    const NodeId base = terms.base;
    const std::uint32_t size = terms.size;
    const std::uint32_t order = terms.shuffle;
    for_each_moving_arc(pass, [&](const Row& row, NodeId head) {
      if (head - base < size && ((head - base) ^ order) > ((row.node - base) ^ order))
        stale_[head - base] = static_cast<std::uint16_t>(pass);
    });
  }

  /// Makes the next guess. Returns this thread's part of its gain.
  [[nodiscard]] __device__ Gain decide(std::uint32_t pass, bool bounded) const {
    Gain gained = 0;
    for (std::uint32_t first = group_.warp(); first < count_; first += group_.threads()) {
      const std::uint32_t index = first + lane() * group_.warps();
      Mover<A>& mover = movers_[index < count_ ? index : first];
      bool moves = index < count_ && stale_[mover.offset] != pass;
      const bool sure = bounded && is_sure(mover);
      for_each_flagged_lane(moves && !sure, [&](unsigned owner) {
        Label fresh = window_.terms().next_label;
        const Gain gain = exact_gain(movers_[first + owner * group_.warps()], pass, fresh);
        if (lane() != owner) return;
        moves = gain > 0 && (mover.target != kFreshLabel || fresh < state_.capacity);
        mover.fresh = fresh;
        gained += moves ? gain : 0;
      });
      if (index >= count_) continue;
      mover.moves[(pass + 1) % 2] = moves;
      if (moves != mover.moves[pass % 2]) window_.counts.unsettled_pass = pass;
    }
    return gained;
  }

  /// On a warp: the gain after the earlier moves of the guess. Adds the labels that those took to `fresh`.
  [[nodiscard]] __device__ Gain exact_gain(const Mover<A>& mover, std::uint32_t pass, Label& fresh) const {
    const std::uint32_t order = window_.terms().shuffle;
    const bool leaves = mover.target == kFreshLabel;
    Gain loss = 0;
    std::uint32_t taken = 0;
    [[maybe_unused]] std::int64_t loads[2] = {};  // Into its target, and into its own community.
    for (std::uint32_t index = lane(); index < count_; index += kWarp) {
      const Mover<A>& other = movers_[index];
      if (!other.moves[pass % 2] || (other.offset ^ order) >= (mover.offset ^ order)) continue;
      const int ahead = static_cast<int>(!leaves && other.target == mover.target) -
                        static_cast<int>(other.from == mover.target);
      const int behind =
          static_cast<int>(other.target == mover.from) - static_cast<int>(other.from == mover.from);
      if (ahead != behind) loss += (ahead - behind) * penalty(mover, other.mass);
      taken += other.target == kFreshLabel ? 1 : 0;
      if constexpr (A::kGeneral) {
        loads[0] += ahead * other.mass[A::kLoad];
        loads[1] += behind * other.mass[A::kLoad];
      }
    }
    if (leaves) fresh += warp_reduce(taken, Sum());
    if constexpr (A::kGeneral) {
      for (std::int64_t& load : loads) load = warp_reduce(load, Sum());
      // Four lanes take one cost each: in the target and at home, with the earlier moves and without.
      if (const bool in_target = lane() % 2 == 0, with_moves = lane() < 2; lane() < 4) {
        const Gain cost = crowding(mover, in_target, !with_moves ? 0 : in_target ? loads[0] : loads[1]);
        loss += in_target == with_moves ? cost : -cost;
      }
    }
    return __ballot_sync(kAllLanes, loss != 0) == 0 ? mover.gain : mover.gain - warp_reduce(loss, Sum());
  }

  /// No two neighbours move, so the labels that a mover reads here stay as they are.
  __device__ void apply(std::uint32_t pass) const {
    const WindowTerms<A>& terms = window_.terms();
    const Waker wake(state_);
    Label* const labels = state_.level.labels;
    if (terms.bath != Bath::kHot) {
      const bool in_trial = terms.in_trial;
      for_each_moving_arc(pass, [&](const Row& row, NodeId head) {
        if ((state_.terms.wakes_inside || labels[head] != row.label) &&
            !(in_trial && too_heavy_to_wake<A>(state_.mass(row.node), state_.mass(head))))
          wake(head);
      });
    }
    // The last threads take these, since the first are busy with arcs.
    const unsigned thread = group_.threads() - 1 - group_.thread();
    for (std::uint32_t index = thread; index < count_; index += group_.threads()) {
      const Mover<A>& mover = movers_[index];
      const NodeId node = terms.base + mover.offset;
      if (!mover.moves[pass % 2]) {
        wake(node);
        continue;
      }
      if (terms.in_trial) journal(state_, node, mover.from);
      atomic_remove_mass<A>(state_.terms, state_.volume_row(mover.from), mover.mass);
      labels[node] = mover.target == kFreshLabel ? mover.fresh : mover.target;
      if (mover.target == kFreshLabel) {
        auto* const volume = state_.volume_row(mover.fresh);
        clear_row<A>(state_.terms, volume);
        A::add(state_.terms, volume, mover.mass);
        atomicAdd(&window_.counts.fresh_labels, 1U);
      } else {
        atomic_add_mass<A>(state_.terms, state_.volume_row(mover.target), mover.mass);
      }
    }
    const std::uint32_t light = window_.counts.light;
    for (std::uint32_t index = thread >= kWarp ? thread - kWarp : group_.threads() - 1 - thread;
         index < window_.count(); index += group_.threads()) {
      const std::uint32_t offset =
          index < light ? window_.pending(false, index) : window_.pending(true, index - light);
      if (stale_[offset] != pass) continue;
      const ArcIndex* const row = state_.level.graph.offsets + terms.base + offset;
      wake(terms.base + offset);
      atomicAdd(&window_.counts.stale, 1U);
      atomicAdd(&window_.counts.arcs, row[0] - row[1]);
    }
  }

  ThreadGroup group_;
  Window<A> window_;
  TaskState<A>& state_;
  std::uint32_t count_;
  Mover<A>* movers_;
  std::uint16_t* stale_;
};

}  // namespace modcsa::gpu
