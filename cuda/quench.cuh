// The sweeps of a quench or a reheat. One block leads them from window to window, and skips those that sleep.
// In a grid, the other blocks wait for it to share a round or a crowded window.
#pragma once

#include "commit.cuh"
#include "round.cuh"

namespace modcsa::gpu {

/// Where a window's counts are: in one of the block's two places, or in the mailbox if the whole grid works
/// on it.
inline constexpr unsigned kInMailbox = 2;

template <class A>
__device__ Window<A> window_of(unsigned place) {
  Shared<A>& memory = shared<A>();
  return {place == kInMailbox ? memory.state.space.mailbox->counts : memory.counts[place]};
}

template <class A>
__device__ void propose_window(unsigned place) {
  const ThreadGroup group = place == kInMailbox ? group_of<A>() : ThreadGroup{};
  const Window<A> window = window_of<A>(place);
  if (window.terms().is_round) Round<A>(group, window).gather();
  Proposer<A>(window).by_teams(group);
  Proposer<A>(window).by_blocks(group);
  if (group.blocks > 1) group.sync();
}

template <class A>
__device__ void commit_window(unsigned place) {
  const ThreadGroup group = place == kInMailbox ? group_of<A>() : ThreadGroup{};
  const Window<A> window = window_of<A>(place);
  if (window.terms().is_round) return Round<A>(group, window).move_all();
  Committer<A>(group, window).commit();
}

template <class A>
class Quench {
 public:
  __device__ Quench() : memory_(shared<A>()), state_(memory_.state) {}

  /// Takes the task's sweeps on from its cursor. False if the launch is over first. Any other block serves
  /// until the leader sends it on, and gets false.
  [[nodiscard]] __device__ bool run() const {
    __syncthreads();
    if (thread_index() == 0) memory_.has_opened = false;
    for (unsigned place = 0;; place = place == 0 ? 1 : 0) {
      if (group_of<A>().block > 0) {
        place = kInMailbox;
      } else {
        if (thread_index() < kWarp) find_window(place == 1);
        __syncthreads();
        if (memory_.terms.size == 0) return !state_.cursor.settling;
        if (!memory_.terms.is_round) gather(memory_.counts[place]);
        __syncthreads();
        if (!memory_.terms.near &&
            (memory_.terms.is_round || memory_.counts[place].arcs >= memory_.launch.shared_window)) {
          copy_together(state_.space.mailbox->terms, memory_.terms);
          copy_together(state_.space.mailbox->counts, memory_.counts[place]);
          place = kInMailbox;
        }
      }
      if (place == kInMailbox) {
        group_of<A>().sync();
        if (group_of<A>().block > 0) copy_together(memory_.terms, state_.space.mailbox->terms);
        __syncthreads();
        if (memory_.terms.size == 0) return false;
      }
      propose_window<A>(place);
      if (window_of<A>(place).counts.movers > 0) {
        commit_window<A>(place);
      } else if (place == kInMailbox) {
        group_of<A>().sync();  // All have read the counts before the next window's replace them.
      }
      if (place != kInMailbox) continue;
      if (group_of<A>().block == 0) copy_together(memory_.counts[1], state_.space.mailbox->counts);
      __syncthreads();
    }
  }

 private:
  __device__ void order_sweep() const {
    const Cursor& cursor = state_.cursor;
    memory_.order = SweepOrder(state_.level.graph.nodes, cursor.expected, state_.sweeps.key[cursor.sweep]);
  }

  __device__ void book(const WindowCounts& last) const {
    Cursor& cursor = state_.cursor;
    cursor.seen += last.light + last.heavy;
    cursor.sweep_busy =
        cursor.sweep_busy || state_.sweeps.bath != Bath::kBorder || last.movers + last.held > 0;
    cursor.rounds = {cursor.seen, cursor.rounds.arcs + last.arcs,
                     cursor.rounds.moved + last.movers - last.refused,
                     cursor.rounds.held + last.held + last.refused};
    state_.visits += last.light + last.heavy - last.stale;
    state_.arcs += last.arcs;
    state_.next_label += last.fresh_labels;
    read_clock(state_);
  }

  __device__ void open_window(std::uint32_t turn) const {
    const Sweeps<A>& sweeps = state_.sweeps;
    const SweepOrder& order = memory_.order;
    const GraphView<A>& graph = state_.level.graph;
    const bool crowded = std::uint64_t{graph.arc_count} * order.size >=
                         std::uint64_t{memory_.launch.shared_window} * graph.nodes;
    const bool may_share = group_of<A>().blocks > 1 && !sweeps.in_trial && crowded;
    const auto heat = sweeps.bath == Bath::kBorder
                          ? border_heat(sweeps.heat, state_.cursor.sweep, sweeps.most)
                          : sweeps.heat;
    state_.cursor.turn = turn + 1;
    memory_.terms = {heat,        order.base(turn), order.size, order.shuffle, order.salt, state_.next_label,
                     sweeps.bath, sweeps.in_trial,  !may_share, false,         {}};
    if (!state_.cursor.in_rounds) return;
    memory_.terms.base = turn;
    memory_.terms.near = group_of<A>().blocks == 1;
    memory_.terms.is_round = true;
    memory_.terms.manner = manner_of(state_.flow.step.checked, state_.cursor.sweep, sweeps.most,
                                     state_.flow.awake(), state_.next_label == state_.level.graph.nodes);
  }

  /// For one thread.
  __device__ void end_sweep() const {
    Cursor& cursor = state_.cursor;
    const Sweeps<A>& sweeps = state_.sweeps;
    if (cursor.in_rounds) {
      const bool cold = sweeps.bath == Bath::kCold;
      const bool hot = !cold && sweeps.heat > 0 && cursor.sweep + 1 < sweeps.most;
      const NextSweep next = after_rounds(cursor.rounds, cursor.sweep, hot,
                                          cold && may_leave_awake(state_.flow.awake(), sweeps.most),
                                          state_.level.graph.arc_count);
      cursor.in_rounds = next == NextSweep::kRounds;
      cursor.sweep_busy = cursor.sweep_busy && cursor.seen > 0 && next != NextSweep::kNone;
    }
    cursor.settling = cursor.sweep_busy && ++cursor.sweep < sweeps.most;
    cursor.sweep_busy = false;
    cursor.expected = cursor.seen;
    cursor.seen = 0;
    cursor.rounds = {};
    if (cursor.settling) order_sweep();
  }

  /// On one warp: books the last window, and moves the cursor to the next that has awake nodes.
  __device__ void find_window(bool odd) const {
    Cursor& cursor = state_.cursor;
    if (lane() == 0) {
      memory_.counts[odd] = {};
      memory_.terms.size = 0;
      if (!memory_.has_opened) order_sweep();
      if (memory_.has_opened) book(memory_.counts[!odd]);
      memory_.has_opened = true;
    }
    __syncwarp();
    if (state_.late) return;
    for (std::uint32_t turn = cursor.turn;; turn = 0) {
      // A lane looks at one flag. Their number in a window is a power of two.
      const unsigned shift = lowest_bit(memory_.order.size / kSmallestWindow);
      const std::uint32_t flags = cursor.in_rounds ? 0 : memory_.order.windows << shift;
      if (cursor.in_rounds && turn < kRounds) {
        __syncwarp();
        if (lane() == 0) open_window(turn);
        return;
      }
      for (std::uint32_t first = turn << shift; first < flags; first += kWarp) {
        const std::uint32_t place = first + lane();
        const NodeId node =
            memory_.order.base(place >> shift) + (place & ((1U << shift) - 1)) * kSmallestWindow;
        const unsigned busy = __ballot_sync(kAllLanes, place < flags && node < state_.level.graph.nodes &&
                                                           state_.space.busy[node / kSmallestWindow] != 0);
        if (busy == 0) continue;
        if (lane() == lowest_bit(busy)) open_window(place >> shift);
        return;
      }
      __syncwarp();
      if (lane() == 0) end_sweep();
      __syncwarp();
      if (!cursor.settling) return;
    }
  }

  /// Lists the window's awake nodes, and puts them to sleep. In a large window a thread looks at four at
  /// once.
  __device__ void gather(WindowCounts& counts) const {
    const Window<A> window{counts};
    const std::uint32_t size = window.terms().size;
    const NodeId base = window.terms().base;
    const std::uint32_t left = state_.level.graph.nodes - base;
    std::uint8_t* const awake = state_.space.awake + base;
    const unsigned span = size <= kTaskBlock ? 1 : 4;
    for (std::uint32_t first = span * thread_index(); first < size && first < left;
         first += span * kTaskBlock) {
      if (first % kSmallestWindow == 0) state_.space.busy[(base + first) / kSmallestWindow] = 0;
      std::uint32_t flags = span == 1 ? awake[first] : *reinterpret_cast<const std::uint32_t*>(awake + first);
      for (; flags != 0; flags &= flags - 1) {
        const std::uint32_t offset = first + lowest_bit(flags) / 8;
        if (offset >= left) break;
        const ArcIndex* const row = state_.level.graph.offsets + base + offset;
        const ArcIndex degree = row[1] - row[0];
        const bool heavy = degree > kLightDegree;
        awake[offset] = 0;
        window.stale()[offset] = 0;
        window.pending(heavy, heavy ? atomicAdd(&counts.heavy, 1U) : atomicAdd(&counts.light, 1U)) =
            static_cast<std::uint16_t>(offset);
        if (degree > kHubDegree) atomicAdd(&counts.hubs, 1U);
        atomicAdd(&counts.arcs, degree);
      }
    }
  }

  Shared<A>& memory_;
  TaskState<A>& state_;
};

/// For one thread: begins a run of sweeps.
template <class A>
__device__ void begin_sweeps(TaskState<A>& state, const Sweeps<A>& sweeps, Awake awake) {
  state.sweeps = sweeps;
  state.cursor.expected = expected_awake(state.level.graph.nodes, awake);
  state.cursor.sweep = state.cursor.turn = state.cursor.seen = 0;
  state.cursor.sweep_busy = false;
  state.cursor.settling = true;
  state.cursor.rounds = {};
  state.cursor.in_rounds =
      state.flow.operation != Operation::kHeat && state.flow.operation != Operation::kWalk &&
      begins_in_rounds(state.level.graph.nodes, state.level.graph.arc_count, state.flow.step.large_level);
}

}  // namespace modcsa::gpu
