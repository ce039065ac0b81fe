// The one interface between a method and the hardware. A call takes a whole batch and keeps no state that
// bears on results, so a batch may be split, shared or run again elsewhere with the same outcomes.
#pragma once

#include <memory>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "kernels/atoms.hpp"
#include "kernels/csr.hpp"
#include "kernels/field_rules.hpp"
#include "kernels/member.hpp"
#include "kernels/round_rules.hpp"
#include "kernels/trial_rules.hpp"
#include "support/stop.hpp"

namespace modcsa {

enum class Action : std::uint8_t {
  kQuench,    ///< Node moves, until no node is awake.
  kHeat,      ///< `count` heat-bath sweeps.
  kReheat,    ///< Up to `count` sweeps of the borders, cooling from `heat` to zero, while any node moves.
  kWalk,      ///< `count` trials in turn, each quenched, then kept or undone by the Metropolis rule.
  kTrial,     ///< One trial as published: made, quenched everywhere, and kept.
  kVCycle,    ///< Quench, refine, contract, recurse, and quench what changed on the way back.
  kHotCycle,  ///< A V-cycle that begins each level on the way down with a reheat.
  kLouvain,   ///< Quench, contract the communities, recurse.
  kPieces,    ///< Parts each community into its connected pieces.
  // Each of these is a whole generation (generation.hpp), and the only step of its batch. Its `heat` is
  // that of one mean edge, and its anneals are `count` times their usual length.
  kStarts,  ///< From all the members, side by side.
  kMelt,    ///< From singletons, with the coarse levels melted.
  kWarm,    ///< From the task's start, with its borders moved.
  /// A generation of another kind (recombination.hpp), from all the members, best first. It makes `count`
  /// attempts, and walks for `sweeps` trials, or for as many as suit if that is 0.
  kRecombine,
};

MODCSA_SHARED bool is_multilevel(Action action) {
  return action == Action::kVCycle || action == Action::kHotCycle || action == Action::kLouvain;
}

struct Step {
  Action action;
  std::uint32_t count = 1;
  Score heat = 0;  ///< The temperature in worth, over 256.
  /// The most that a quench takes on a sparse graph, alone or on the way down a multilevel cycle.
  std::uint32_t sweeps = kNone;
  std::uint64_t arcs = INT64_MAX;           ///< A walk begins no trial once its task has counted this many.
  std::uint32_t large_level = kLargeLevel;  ///< The arcs from which a level is swept in rounds.
  bool checked = false;  ///< Whether rounds only find the nodes that would move, so that no move can lose.
};

inline constexpr Step kCycle{Action::kVCycle};
/// From singletons. A quench that stops early leaves more to the coarser levels, which decide better.
inline constexpr Step kFreshCycle{.action = Action::kVCycle, .sweeps = 3};

/// The sweeps of an anneal in which a border settles. More leaves gain as much as more sweeps.
inline constexpr std::uint32_t kSweepsToSettle = 7;
/// Borders melt at a temperature that rises with the edges that hold a node in place.
template <class Graph>
Score melting_heat(const Graph& graph, Score heat_of_edge) {
  return heat_of_edge * static_cast<Score>(graph.arcs()) / (4 * Score{graph.nodes()});
}

inline constexpr std::uint32_t kFromSingletons = kNone;
inline constexpr std::uint32_t kFromRandom = kNone - 1;

struct Task {
  Key key;
  std::uint32_t start = kFromSingletons;  ///< An index into the parents, or one of the two constants.
  MoveMix moves{};
};

/// Each task takes one partition through all the steps.
struct Batch {
  const SearchGraph* graph = nullptr;
  std::vector<const Partition*> parents{};
  std::vector<Step> steps{};
  std::vector<Task> tasks{};
  std::vector<const Member*> members{};  ///< The parents of a generation, which has no others.

  [[nodiscard]] bool is_generation() const {
    return !steps.empty() && steps.front().action >= Action::kStarts;
  }
};

/// A batch of `count` tasks that start from the parents in turn, or from singletons if there are none.
inline Batch batch_of(const SearchGraph* graph, std::vector<const Partition*> parents,
                      std::vector<Step> steps, std::size_t count, Key key) {
  Batch batch{graph, std::move(parents), std::move(steps)};
  const auto starts = static_cast<std::uint32_t>(batch.parents.size());
  for (std::uint32_t task = 0; task < count; ++task)
    batch.tasks.push_back({key[task], starts == 0 ? kFromSingletons : task % starts});
  return batch;
}

struct Outcome {
  Partition partition;  ///< Empty if a stop came before the task began.
  Score score = 0;
  std::uint64_t visits = 0;  ///< Pending nodes that were not stale.
  std::uint64_t arcs = 0;    ///< The sum of their degrees, and edit_work for each edit of a trial.
  bool complete = false;     ///< False if a stop cut the task short.
  Atoms atoms{};             ///< Of a recombination's parents and its child.
  Handle handle{};

  bool operator==(const Outcome& other) const {
    return std::tie(partition, score, visits, arcs, complete, atoms) ==
           std::tie(other.partition, other.score, other.visits, other.arcs, other.complete, other.atoms);
  }
  template <class Archive>
  void archive(Archive& archive) {
    archive(partition, score, visits, arcs, complete, atoms);
  }
};

/// A batch that has been handed in. It and the room for its outcomes must last until the ticket has come
/// back, or the queue has gone.
struct Ticket {
  const Batch* batch;
  Outcome* outcomes;
  void* owner = nullptr;
};

/// The one way to run batches.
class Queue {
 public:
  virtual ~Queue() = default;
  /// Takes in more batches, works for a while, and returns those that have ended. A GPU waits for its present
  /// launch and begins the next. After a stop, tasks end as they stand.
  virtual std::vector<Ticket> advance(std::vector<Ticket> fresh, const Stop& stop) = 0;
  /// When it will next want advancing, if it works while the host does.
  [[nodiscard]] virtual Clock::time_point due() const { return Clock::time_point::max(); }
};

/// How a back end's queue is to be driven.
enum class Pace : std::uint8_t {
  kTaskToAThread,  ///< By many threads at once, with one task each.
  kStream,         ///< By one thread at a time, with all the work there is.
  kInStep,         ///< By the first thread of every rank, with the same batches in the same order.
};

class Backend {
 public:
  virtual ~Backend() = default;
  /// "cpu", or the indices of the GPUs.
  [[nodiscard]] virtual std::string name() const = 0;
  [[nodiscard]] virtual Pace pace() const { return Pace::kStream; }
  virtual std::unique_ptr<Queue> open_queue() = 0;
  /// The part of it that this process can use without the others.
  virtual Backend& on_own_rank() { return *this; }
  /// The exact product of the adjacency matrix with a vector of at most 20 bits an entry.
  virtual std::vector<double> multiply(const FieldGraph& graph, const std::vector<std::int32_t>& vector) = 0;
  /// Takes the means through the sweeps. A call that throws leaves them as they were.
  virtual void anneal(const FieldGraph& graph, const std::vector<FieldSweep>& sweeps, Means& means,
                      const Meanwhile& meanwhile) = 0;
};

/// Advances an empty queue until these batches have ended. A search has the dispatcher for that.
inline void drain(Queue& queue, std::vector<Ticket> tickets, const Stop& stop) {
  for (std::size_t left = tickets.size(); left > 0;)
    left -= queue.advance(std::exchange(tickets, {}), stop).size();
}

/// One batch's outcomes, for checks and benchmarks of a back end.
inline std::vector<Outcome> outcomes_of(Backend& backend, const Batch& batch, const Stop& stop = {}) {
  std::vector<Outcome> outcomes(batch.tasks.size());
  drain(*backend.open_queue(), {{&batch, outcomes.data()}}, stop);
  return outcomes;
}

/// A random start draws each node's label from as many as there are nodes.
MODCSA_SHARED Label random_label(Key task, NodeId node, NodeId nodes) {
  return task[kNone][node].below(nodes);
}

}  // namespace modcsa
