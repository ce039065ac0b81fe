// The windowed quench of kernels/quench_rules.hpp on a thread block.
//
// Proposals are made in parallel: a thread owns a node of up to 16 arcs, a warp one of up to 256, and the
// whole block a hub. One warp then commits them in order.
#pragma once

#include "state.cuh"

namespace modcsa::gpu {

inline constexpr ArcIndex kThreadDegree = 16;
inline constexpr ArcIndex kWarpDegree = 256;

enum Status : std::uint8_t { kAsleep, kPending, kStale };

/// One task's window, by position.
template <class A>
struct Window {
  Proposal<A>* proposals;
  std::uint16_t* hubs;
  std::uint8_t* status;

  [[nodiscard]] __device__ Window at(std::size_t offset) const {
    return {proposals + offset, hubs + offset, status + offset};
  }
};

/// What the sweeps of one quench share.
template <class A>
struct Sweeps {
  Key key;
  typename A::Gain heat;
  std::uint32_t most;
  Bath bath;
  bool in_trial;
};

template <class A>
struct BlockQuench {
  using Weight = typename A::Weight;
  using Context = typename Choice<A>::Context;

  Slice<A> slice;
  TaskState* state;
  typename A::Mass* volumes;
  Weight* tally;
  Label capacity;
  Window<A> window;

  [[nodiscard]] __device__ SweepOrder order(const Sweeps<A>& sweeps) const {
    return {slice.nodes, sweeps.key[state->cursor.sweep]};
  }

  /// Takes the window's awake nodes, and proposes for all but the hubs. `part` of `parts` blocks share the
  /// positions.
  __device__ void propose(const Sweeps<A>& sweeps, unsigned part, unsigned parts) const {
    const SweepOrder sweep = order(sweeps);
    const NodeId base = sweep.base(state->cursor.turn);
    for (unsigned position = part * kBlock + threadIdx.x; position < sweep.size; position += parts * kBlock) {
      const NodeId node = base + (position ^ sweep.shuffle);
      const bool pending = node < slice.nodes && slice.awake[node] != 0;
      const ArcIndex degree = pending ? slice.degree(node) : 0;
      window.status[position] = pending ? kPending : kAsleep;
      if (pending) {
        slice.awake[node] = 0;
        state->cursor.window_busy = true;
        if (degree <= kThreadDegree) window.proposals[position] = by_thread(context(sweeps, sweep, node));
        if (degree > kWarpDegree)
          window.hubs[atomicAdd(&state->cursor.hubs, 1U)] = static_cast<std::uint16_t>(position);
      }
      for_each_flagged_lane(degree > kThreadDegree && degree <= kWarpDegree, [&](unsigned owner) {
        const Proposal<A> proposal = by_warp(context(sweeps, sweep, shuffle(node, owner)));
        if (lane() == owner) window.proposals[position] = proposal;
      });
    }
  }

  /// Proposes for the hubs, commits, and moves the cursor on. `settling` turns false after the last window.
  __device__ void conclude(const Sweeps<A>& sweeps) const {
    const SweepOrder sweep = order(sweeps);
    const NodeId base = sweep.base(state->cursor.turn);
    if (state->cursor.window_busy) {
      for (unsigned hub = 0; hub < state->cursor.hubs; ++hub) {
        const Proposal<A> proposal =
            by_block(context(sweeps, sweep, base + (window.hubs[hub] ^ sweep.shuffle)));
        if (threadIdx.x == 0) window.proposals[window.hubs[hub]] = proposal;
      }
      __syncthreads();
      if (threadIdx.x < kWarp) commit_all(sweeps, sweep, base);
      __syncthreads();
      count_visits(sweeps, sweep, base);
    }
    __syncthreads();
    if (threadIdx.x == 0) {
      Cursor& cursor = state->cursor;
      if (sweeps.bath != Bath::kBorder) cursor.sweep_busy = cursor.sweep_busy || cursor.window_busy;
      cursor.window_busy = false;
      cursor.hubs = 0;
      if (++cursor.turn == sweep.windows) {
        cursor.settling = cursor.sweep_busy && cursor.sweep + 1 < sweeps.most;
        cursor.sweep = cursor.settling ? cursor.sweep + 1 : 0;
        cursor.turn = 0;
        cursor.sweep_busy = false;
      }
    }
    __syncthreads();
  }

  __device__ void wake_all() const {
    for (NodeId node = threadIdx.x; node < slice.nodes; node += kBlock) slice.awake[node] = 1;
  }

 private:
  struct Better {
    const Context& context;
    __device__ Choice<A> operator()(Choice<A> one, const Choice<A>& other) const {
      one.offer(context, other);
      return one;
    }
  };

  [[nodiscard]] __device__ Context context(const Sweeps<A>& sweeps, const SweepOrder& sweep,
                                           NodeId node) const {
    return {slice.terms, slice.masses[node], sweeps.heat, sweep.salt, node, sweeps.bath};
  }
  [[nodiscard]] __device__ Choice<A> alone(const Context& context) const {
    return Choice<A>::alone(context, state->next_label < capacity);
  }
  /// An offer may be repeated, so no arc needs to know whether it is its label's first.
  __device__ void offer(const Context& context, Choice<A>& best, Label label, Weight link) const {
    if (label != slice.labels[context.node])
      best.offer(context, Choice<A>::of(context, label, link, volumes[label]));
  }
  [[nodiscard]] __device__ Proposal<A> decide(const Context& context, const Choice<A>& best,
                                              Weight inside) const {
    const Label own = slice.labels[context.node];
    return best.against(context, Choice<A>::of(context, own, inside, volumes[own] - context.mass));
  }

  [[nodiscard]] __device__ Proposal<A> by_thread(const Context& context) const {
    const ArcIndex begin = slice.offsets[context.node];
    const ArcIndex end = slice.offsets[context.node + 1];
    Choice<A> best = alone(context);
    Weight inside = 0;
    for (ArcIndex arc = begin; arc < end; ++arc) {
      const Label label = slice.labels[slice.arcs[arc].head];
      if (label == slice.labels[context.node]) {
        inside += slice.arcs[arc].weight;
        continue;
      }
      Weight link = 0;
      for (ArcIndex other = begin; other < end; ++other)
        link += slice.labels[slice.arcs[other].head] == label ? slice.arcs[other].weight : 0;
      offer(context, best, label, link);
    }
    return decide(context, best, inside);
  }

  /// A lane owns an arc, and hears from the other lanes of the arcs that share its label.
  [[nodiscard]] __device__ Proposal<A> by_warp(const Context& context) const {
    const ArcIndex begin = slice.offsets[context.node];
    const ArcIndex end = slice.offsets[context.node + 1];
    const Label own = slice.labels[context.node];
    const auto labelled = [&](ArcIndex arc) {
      return arc < end ? Arc<A>{slice.labels[slice.arcs[arc].head], slice.arcs[arc].weight} : Arc<A>{own, 0};
    };
    Choice<A> best = alone(context);
    Weight inside = 0;
    for (ArcIndex first = begin; first < end; first += kWarp) {
      const Arc<A> mine = labelled(first + lane());
      inside += mine.head == own ? mine.weight : 0;
      if (__ballot_sync(kAllLanes, mine.head != own) == 0) continue;
      Weight link = 0;
      for (ArcIndex chunk = begin; chunk < end; chunk += kWarp) {
        const Arc<A> theirs = labelled(chunk + lane());
        for_each_flagged_lane(theirs.head != own, [&](unsigned owner) {
          const Label label = shuffle(theirs.head, owner);
          const Weight weight = shuffle(theirs.weight, owner);
          link += label == mine.head ? weight : 0;
        });
      }
      offer(context, best, mine.head, link);
    }
    best = warp_reduce(best, Better{context});
    return decide(context, best, warp_reduce(inside, Sum()));
  }

  /// Links add up in the task's tally, which has room for every label.
  [[nodiscard]] __device__ Proposal<A> by_block(const Context& context) const {
    const ArcIndex first = slice.offsets[context.node] + threadIdx.x;
    const ArcIndex end = slice.offsets[context.node + 1];
    for (ArcIndex arc = first; arc < end; arc += kBlock)
      atomic_add(tally[slice.labels[slice.arcs[arc].head]], slice.arcs[arc].weight);
    __syncthreads();
    const Weight inside = tally[slice.labels[context.node]];
    Choice<A> best = alone(context);
    for (ArcIndex arc = first; arc < end; arc += kBlock) {
      const Label label = slice.labels[slice.arcs[arc].head];
      offer(context, best, label, tally[label]);
    }
    best = block_reduce(best, Better{context});
    for (ArcIndex arc = first; arc < end; arc += kBlock) tally[slice.labels[slice.arcs[arc].head]] = 0;
    __syncthreads();
    return decide(context, best, inside);
  }

  __device__ void commit_all(const Sweeps<A>& sweeps, const SweepOrder& sweep, NodeId base) const {
    for (unsigned first = 0; first < sweep.size; first += kWarp) {
      const bool moves = window.status[first + lane()] == kPending &&
                         window.proposals[first + lane()].target != kNone &&
                         window.proposals[first + lane()].target != kLoose;
      __syncwarp();
      for_each_flagged_lane(moves, [&](unsigned owner) {
        const unsigned position = first + owner;
        const NodeId node = base + (position ^ sweep.shuffle);
        const Label to = shuffle(lane() == 0 ? commit(sweeps, position, node) : kNone, 0);
        __syncwarp();
        if (to == kNone) return;
        for (ArcIndex arc = slice.offsets[node] + lane(); arc < slice.offsets[node + 1]; arc += kWarp) {
          const NodeId head = slice.arcs[arc].head;
          const unsigned place = (head - base) ^ sweep.shuffle;
          if (place < sweep.size && place > position && window.status[place] == kPending)
            window.status[place] = kStale;
          const bool spared =
              sweeps.bath == Bath::kHot ||
              (sweeps.in_trial && too_heavy_to_wake<A>(slice.masses[node], slice.masses[head]));
          if (!spared && slice.labels[head] != to) slice.awake[head] = 1;
        }
        __syncwarp();
      });
    }
  }

  /// Returns the node's new label, or kNone.
  [[nodiscard]] __device__ Label commit(const Sweeps<A>& sweeps, unsigned position, NodeId node) const {
    if (window.status[position] == kStale) return kNone;
    const Proposal<A> proposal = window.proposals[position];
    const bool fresh = proposal.target == kFreshLabel;
    const auto mass = slice.masses[node];
    const Label from = slice.labels[node];
    const auto joined = fresh ? typename A::Mass{} : volumes[proposal.target];
    const auto gain = current_gain<A>(slice.terms, proposal, mass, volumes[from], joined);
    if (gain <= 0 || (fresh && state->next_label == capacity)) {
      slice.awake[node] = 1;
      return kNone;
    }
    const Label to = fresh ? state->next_label++ : proposal.target;
    slice.labels[node] = to;
    volumes[from] = volumes[from] - mass;
    volumes[to] = joined + mass;
    state->cursor.sweep_busy = true;
    if (sweeps.in_trial) state->gained += 2 * Score{gain};
    return to;
  }

  __device__ void count_visits(const Sweeps<A>& sweeps, const SweepOrder& sweep, NodeId base) const {
    std::int64_t visits = 0;
    std::int64_t arcs = 0;
    for (unsigned position = threadIdx.x; position < sweep.size; position += kBlock) {
      const NodeId node = base + (position ^ sweep.shuffle);
      if (window.status[position] == kStale) slice.awake[node] = 1;
      if (window.status[position] != kPending) continue;
      if (sweeps.bath == Bath::kBorder && window.proposals[position].target != kNone) slice.awake[node] = 1;
      ++visits;
      arcs += slice.degree(node);
    }
    if (visits == 0) return;
    atomic_add(state->visits, visits);
    atomic_add(state->arcs, arcs);
  }
};

}  // namespace modcsa::gpu
