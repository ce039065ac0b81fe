// A task as the host hands it to the device. Between launches this lies in pinned memory, where both can read
// it.
#pragma once

#include "kernels/quench_rules.hpp"
#include "kernels/steps.hpp"

namespace modcsa::gpu {

template <class A>
struct GraphView {
  const ArcIndex* offsets;
  const Arc<A>* arcs;
  const typename A::Cell* masses;
  NodeId nodes;
  ArcIndex arc_count;
};

template <class A>
struct Level {
  GraphView<A> graph;
  Label* labels;
  Label* pieces;       ///< Each node's node at the next level, once there is one.
  const Level* finer;  ///< In the arena.
};

struct Parent {
  const Label* labels;
  Label count;
};

/// A stack of device memory.
struct Arena {
  std::uintptr_t top;
  std::uintptr_t end;

  template <class T>
  MODCSA_SHARED T* take(std::size_t count) {
    T* const taken = reinterpret_cast<T*>(top);  // NOLINT(performance-no-int-to-ptr)
    top += (count * sizeof(T) + 127) / 128 * 128;
    return taken;
  }
  [[nodiscard]] MODCSA_SHARED bool overflown() const { return top > end; }
};

/// What an arc takes during a contraction: a slot and a quarter of a hash table, and its place in a row.
template <class A>
inline constexpr std::size_t kContractionBytes = (8 + sizeof(typename A::Weight)) * 5 / 4 + sizeof(Arc<A>);

/// A node that has proposed a move in this window.
template <class A>
struct Mover {
  typename A::Gain gain;  ///< Against the volumes at the start of the window.
  typename A::Mass mass;
  Label from;
  Label target;
  Label fresh;  ///< The label that a target of kFreshLabel stands for.
  std::uint16_t offset;
  bool moves[2];  ///< In the even and the odd passes of the commit.
};

/// What a window's threads count together.
struct WindowCounts {
  std::uint32_t light;  ///< Pending nodes of few arcs, listed from the front.
  std::uint32_t heavy;  ///< The others, listed from the back.
  std::uint32_t hubs;   ///< Of those.
  std::uint32_t movers;
  std::uint32_t stale;
  std::uint32_t arcs;
  std::uint32_t fresh_labels;
  std::uint32_t unsettled_pass;
  std::uint32_t held;     ///< In a round: moves that were not listed among the movers.
  std::uint32_t refused;  ///< And movers that a constraint held back.
};

/// What all the nodes of a window share.
template <class A>
struct WindowTerms {
  typename A::Gain heat;
  NodeId base;
  std::uint32_t size;  ///< 0 if there is no further window.
  std::uint32_t shuffle;
  std::uint32_t salt;
  Label next_label;
  Bath bath;
  bool in_trial;
  bool near;      ///< Whether its lists are in shared memory, as far as they fit.
  bool is_round;  ///< A round is a window over the whole level, and `base` is its number.
  RoundManner manner;
};

/// One run of sweeps.
template <class A>
struct Sweeps {
  typename A::Gain heat;  ///< For a reheat, its fall with each sweep.
  Key key;
  std::uint32_t most;
  Bath bath;
  bool in_trial;
};

/// Through this the first block of a grid tells the others what to do.
template <class A>
struct Mailbox;

/// A task's arrays in device memory, apart from its levels.
template <class A>
struct Workspace {
  typename A::Cell* volumes;
  typename A::Weight* tally;  ///< By label, for hubs and for inflows. Zero between uses.
  NodeId* firsts;             ///< By label. During proposals, by node: see Proposer.
  std::uint8_t* awake;
  std::uint8_t* busy;  ///< For each kSmallestWindow nodes: whether any is awake.
  NodeId* ranks;       ///< Or a round's movers, each with its target.
  NodeId* list;        ///< The members of an edit, the partners of a refinement, or a round's pending nodes.
  Label* saved;     ///< A node's label before the trial, or kNone if it has not moved. Null without trials.
  NodeId* journal;  ///< The nodes that have.
  std::uint16_t* pending;  ///< This and the next three stand in where shared memory is too small.
  std::uint16_t* stale;
  Mover<A>* movers;
  typename A::Cell* flows;
  Mailbox<A>* mailbox;
};

/// Where a task stands within an operation.
struct Cursor {
  std::uint32_t run;  ///< The heat-bath sweep, or the trial.
  std::uint32_t edit;
  std::uint32_t taken;
  std::uint32_t sweep;
  std::uint32_t turn;
  NodeId expected;     ///< The awake nodes of the last sweep.
  NodeId seen;         ///< Those of this one so far.
  RoundCounts rounds;  ///< Of this sweep so far.
  bool in_rounds;
  bool begun;
  bool settling;
  bool sweep_busy;
  bool ended;
  bool descended;
};

enum class Status : std::uint8_t { kNew, kRunning, kDone, kOutOfRoom };

template <class A>
struct alignas(16) TaskState {
  Task task;
  const Step* steps;  ///< A reheat's heat is its fall with each sweep.
  std::uint32_t step_count;
  std::uint32_t donor_count;
  const Label* start;    ///< The parent, if there is one.
  const Parent* donors;  ///< If a trial may copy.
  Label* result;
  Workspace<A> space;
  Arena arena;

  Level<A> level;
  Flow flow;
  Cursor cursor;
  Sweeps<A> sweeps;
  typename A::Terms terms;
  Label next_label;
  Label room;           ///< For labels.
  Label capacity;       ///< Of that, what the operation may use.
  Label labels_before;  ///< The trial.
  std::uint32_t journal_size;
  std::int64_t deadline;  ///< Of this launch, by the block's clock.
  Score gained;           ///< By the trial. At the end, the score.
  Score threshold;        ///< The least gain that keeps it.
  std::uint64_t visits;
  std::uint64_t arcs;
  Status status;
  bool late;
  bool running;  ///< False once it is only to find its way to a valid end.

  /// A walk is one block's work on any level, and can be left at any trial.
  [[nodiscard]] MODCSA_SHARED bool wants_grid(std::uint32_t grid_level) const {
    return level.graph.arc_count >= grid_level && flow.operation != Operation::kWalk;
  }
  [[nodiscard]] MODCSA_SHARED typename A::Mass mass(NodeId node) const {
    return A::at(terms, level.graph.masses, node);
  }
  [[nodiscard]] MODCSA_SHARED typename A::Mass volume(Label label) const {
    return A::at(terms, space.volumes, label);
  }
  [[nodiscard]] MODCSA_SHARED typename A::Cell* volume_row(Label label) const {
    return row_at<A>(terms, space.volumes, label);
  }
};

inline constexpr unsigned kMostBlocksOfGrid = 512;

template <class A>
struct Mailbox {
  TaskState<A> state;
  WindowTerms<A> terms;
  WindowCounts counts;
  Score score;
  std::uint32_t block_sums[kMostBlocksOfGrid];
};

/// How a launch runs its tasks.
struct Launch {
  std::int64_t cycles;  ///< After which a task is left at the next chance.
  /// With several blocks to a task, the arcs from which they share a window.
  std::uint32_t shared_window;
  std::uint32_t grid_level;  ///< A task is left as soon as its level calls for the other layout. Or kNone.
  bool spread;
  bool stopping;
};

}  // namespace modcsa::gpu
