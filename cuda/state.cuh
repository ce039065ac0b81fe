// A block's shared memory, and its task's nodes asleep and awake.
#pragma once

#include "task_state.hpp"
#include "thread_group.cuh"

namespace modcsa::gpu {

/// What fits shared memory: a window's lists, its movers, and the buckets of their flows.
inline constexpr std::uint32_t kSharedWindow = 4096;
inline constexpr std::uint32_t kSharedPending = 480;
inline constexpr std::uint32_t kSharedMovers = 192;
inline constexpr std::uint32_t kSharedBuckets = 128;
inline constexpr unsigned kSlotsOfLane = 4;
inline constexpr unsigned kSlotsOfBlock = kSlotsOfLane * kTaskBlock;

/// One edit of a trial.
struct Edit {
  TrialPlan plan;
  const Label*
      labels;  ///< Its members are the nodes whose entry here is `label`. If null, `label` is the one node.
  Label label;
  Label fresh;
  std::uint32_t salt;
  std::uint32_t members;
  std::uint32_t member_arcs;
  unsigned long long best_arc;
};

using BlockScan = cub::BlockScan<std::uint32_t, kTaskBlock, cub::BLOCK_SCAN_WARP_SCANS>;

/// The pieces from `first` up to `last`.
struct Band {
  Label first;
  Label last;

  [[nodiscard]] __device__ Label size() const { return last - first; }
};

/// A level that is being made. In registers these would spill.
template <class A>
struct Contraction {
  Level<A>* finer;
  ArcIndex* offsets;
  typename A::Cell* masses;
  Label* labels;
  Arc<A>* arcs;
  Label* pieces;
  Label count;
  ArcIndex placed;  ///< The arcs of the bands so far.
  Band band;
};

template <class A>
struct Shared {
  TaskState<A> state;
  TaskState<A>* home;  ///< Where that lies between launches.
  Launch launch;
  ThreadGroup group;
  SweepOrder order;
  WindowTerms<A> terms;
  WindowCounts counts[2];  ///< Of this window and the next, by turns.
  Mover<A> movers[kSharedMovers];
  typename A::Cell flows[2 * kSharedBuckets];
  Choice<A> choices[kTaskWarps];
  typename A::Weight links[kSlotsOfBlock];  ///< With `labels`, each team's hash table. Empty between uses.
  Label labels[kSlotsOfBlock];
  NodeId first_left;                         ///< Of the nodes that warps have left to the block, or kNone.
  std::uint16_t pending[2][kSharedPending];  ///< The first light and heavy nodes.
  std::uint16_t stale[kSharedWindow];
  BlockScan::TempStorage scan;
  Edit edit;
  Contraction<A> contraction;
  bool has_opened;  ///< Whether this call of Quench::run has a window to book.
};

template <class A>
__device__ Shared<A>& shared() {
  return *reinterpret_cast<Shared<A>*>(shared_memory());
}

template <class A>
__device__ ThreadGroup group_of() {
  return shared<A>().group;
}

/// For a whole block: empties the hash tables, and the chain of nodes that are left to it.
template <class A>
__device__ void clear_tables() {
  if (thread_index() == 0) shared<A>().first_left = kNone;
  ThreadGroup{}.for_each(kSlotsOfBlock, [](unsigned slot) {
    shared<A>().labels[slot] = kNone;
    shared<A>().links[slot] = 0;
  });
}

/// For one thread, after some work. No result depends on where a launch ends.
template <class A>
__device__ void read_clock(TaskState<A>& state) {
  state.late = clock64() > state.deadline;
}

template <class A>
__device__ void atomic_add_mass(const typename A::Terms& terms, typename A::Cell* row,
                                typename A::Mass node) {
  A::for_each_cell(terms, node, [row](std::uint32_t column, auto value) { atomic_add(row[column], value); });
}

template <class A>
__device__ void atomic_remove_mass(const typename A::Terms& terms, typename A::Cell* row,
                                   typename A::Mass node) {
  A::for_each_cell(terms, node, [row](std::uint32_t column, auto value) {
    atomic_add(row[column], typename A::Cell{} - value);
  });
}

template <class A>
__device__ Row row_of(const Level<A>& level, NodeId node) {
  return {level.graph.offsets[node], level.graph.offsets[node + 1], node, level.labels[node]};
}

/// Wakes nodes of the task's present level.
struct Waker {
  std::uint8_t* awake;
  std::uint8_t* busy;

  template <class A>
  __device__ explicit Waker(const TaskState<A>& state) : awake(state.space.awake), busy(state.space.busy) {}

  __device__ void operator()(NodeId node) const { awake[node] = busy[node / kSmallestWindow] = 1; }
  /// Wakes all the nodes or none. It ends with a barrier.
  __device__ void set_all(ThreadGroup group, NodeId nodes, bool value) const {
    group.for_each(nodes, [&](NodeId node) { awake[node] = value ? 1 : 0; });
    group.for_each((nodes - 1) / kSmallestWindow + 1, [&](NodeId range) { busy[range] = value ? 1 : 0; });
    group.sync();
  }
};

}  // namespace modcsa::gpu
