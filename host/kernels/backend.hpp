// The one interface between a method and the hardware. A call takes a whole batch and keeps no state that
// bears on results, so a batch may be split, shared or run again elsewhere with the same outcomes.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "kernels/csr.hpp"
#include "kernels/field_rules.hpp"
#include "kernels/partition.hpp"
#include "kernels/round_rules.hpp"
#include "kernels/trial_rules.hpp"
#include "support/stop.hpp"

namespace modcsa {

/// A graph whose nodes are the pieces of a finer one.
struct Contraction {
  Partition pieces;
  SearchGraph graph;
};

enum class Action : std::uint8_t {
  kQuench,    ///< Node moves, until no node is awake.
  kHeat,      ///< `count` heat-bath sweeps.
  kReheat,    ///< Up to `count` sweeps of the borders, cooling from `heat` to zero, while any node moves.
  kWalk,      ///< `count` trials in turn, each quenched, then kept or undone by the Metropolis rule.
  kTrial,     ///< One trial as published: made, quenched everywhere, and kept.
  kVCycle,    ///< Quench, refine, contract, recurse, and quench what changed on the way back.
  kHotCycle,  ///< A V-cycle that begins each level on the way down with a reheat.
  kLouvain,   ///< Quench, contract the communities, recurse.
  kExpand,    ///< From the batch's contraction to its graph.
  kPieces,    ///< Parts each community into its connected pieces.
  // Each of these is a whole generation (generation.hpp), and the only step of its batch. Its `heat` is
  // that of one mean edge, and its anneals are `count` times their usual length.
  kStarts,  ///< From all the parents, side by side.
  kMelt,    ///< From the task's start, with its coarse levels melted.
  kWarm,    ///< From the task's start, with its borders moved.
};

MODCSA_SHARED bool is_multilevel(Action action) {
  return action == Action::kVCycle || action == Action::kHotCycle || action == Action::kLouvain;
}

struct Step {
  Action action;
  std::uint32_t count = 1;
  Score heat = 0;  ///< The temperature in worth, over 256.
  /// The most that a quench takes on the way down a sparse graph's multilevel cycle. Nodes that settle one
  /// after another, as along a path of rising weights, would otherwise take as many sweeps as there are
  /// nodes.
  std::uint32_t sweeps = 32;
  std::uint64_t arcs = INT64_MAX;           ///< A walk begins no trial once its task has counted this many.
  std::uint32_t large_level = kLargeLevel;  ///< The arcs from which a level is swept in rounds.
  bool checked = false;  ///< Whether rounds only find the nodes that would move, so that no move can lose.
};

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
  /// If set, tasks start on it, and parents are partitions of it.
  const Contraction* contraction = nullptr;
  std::vector<const Partition*> parents{};
  std::vector<Step> steps{};
  std::vector<Task> tasks{};

  [[nodiscard]] bool is_generation() const {
    return !steps.empty() && steps.front().action >= Action::kStarts;
  }
  [[nodiscard]] const SearchGraph& first_graph() const {
    return contraction != nullptr ? contraction->graph : *graph;
  }
  /// The one that the outcomes are partitions of.
  [[nodiscard]] const SearchGraph& last_graph() const {
    return std::ranges::count(steps, Action::kExpand, &Step::action) > 0 ? *graph : first_graph();
  }
};

struct Outcome {
  Partition partition;  ///< Empty if a stop came before the task began.
  Score score = 0;
  std::uint64_t visits = 0;  ///< Pending nodes that were not stale.
  std::uint64_t arcs = 0;    ///< The sum of their degrees, and edit_work for each edit of a trial.
  bool complete = false;     ///< False if a stop cut the task short.

  bool operator==(const Outcome&) const = default;
  template <class Archive>
  void archive(Archive& archive) {
    archive(partition, score, visits, arcs, complete);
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
  virtual void anneal(const FieldGraph& graph, const std::vector<FieldSweep>& sweeps, Means& means) = 0;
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
