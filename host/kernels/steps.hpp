// The control flow of a task's steps, written once for both back ends. It is a small state machine, so that a
// GPU can leave a task after any operation and take it up in a later launch.
#pragma once

#include "kernels/backend.hpp"
#include "kernels/quench_rules.hpp"

namespace modcsa {

/// Labels are canonical, and volumes current, before and after each step.
enum class Operation : std::uint8_t {
  // The first five sweep.
  kQuench,  ///< Wakes every node, and settles.
  kSettle,
  kHeat,
  kReheat,
  kWalk,
  kCompact,
  kCoarsen,    ///< Goes down a level, unless that would be no smaller.
  kUncoarsen,  ///< Goes up a level, and wakes the nodes whose label changed.
  kPieces,
  kEnd,
};

class Flow {
 public:
  Operation operation = Operation::kCompact;
  Step step{Action::kQuench};  ///< The one that the operation belongs to.
  std::uint64_t salt = 0;      ///< Picks the operation's key below the task's.

  /// Moves on. `descended` tells whether a kCoarsen went down.
  MODCSA_SHARED void next(const Step* steps, std::uint32_t count, bool descended) {
    if (operation == Operation::kCompact && !multilevel_) return begin_step(steps, count);
    if (!multilevel_) return order(Operation::kCompact, 0);
    // Noack and Rotta's multilevel refinement, on Leiden's pieces or on Louvain's whole communities.
    if (operation == Operation::kQuench && depth_ == 0) return order(Operation::kCompact, 0);
    if ((operation == Operation::kQuench && depth_ < kMostLevels) || operation == Operation::kCompact)
      return order(Operation::kCoarsen, 3 * depth_ + 1);
    if (operation == Operation::kReheat) return order(Operation::kQuench, 3 * depth_, sweeps_of_level());
    if (operation == Operation::kCoarsen && descended) return begin_level(depth_ + 1);
    if (operation == Operation::kUncoarsen && refined())
      return order(Operation::kSettle, 3 * (depth_ + 1) + 2);
    multilevel_ = depth_ > 0;
    depth_ -= multilevel_ ? 1 : 0;
    order(multilevel_ ? Operation::kUncoarsen : Operation::kCompact, 0);
  }
  /// The operation's bound on a graph of this size. Nodes with many neighbours take longer to agree.
  [[nodiscard]] MODCSA_SHARED std::uint32_t sweeps(NodeId nodes, std::uint64_t arcs) const {
    constexpr std::uint64_t kSparseDegree = 16;
    const std::uint64_t sparse_arcs = kSparseDegree * nodes;
    if (sweeps_ == kNone || arcs <= sparse_arcs) return sweeps_;
    return static_cast<std::uint32_t>(sweeps_ * arcs / sparse_arcs);
  }
  [[nodiscard]] MODCSA_SHARED Awake awake() const {
    return operation == Operation::kSettle ? Awake::kBorders : Awake::kAll;
  }
  [[nodiscard]] bool is_in_last(std::size_t steps) const { return begun_ == steps; }
  [[nodiscard]] MODCSA_SHARED bool refined() const { return step.action != Action::kLouvain; }

 private:
  /// Levels that halve end well before this. Around a hub whose community is full they may lose a few nodes
  /// each, and their time and memory would grow as the square of the graph.
  static constexpr std::uint32_t kMostLevels = 64;

  /// Nodes that settle one after another, as along a path of rising weights, would otherwise take as many
  /// sweeps as there are nodes.
  [[nodiscard]] MODCSA_SHARED std::uint32_t sweeps_of_level() const {
    return step.sweeps == kNone ? 32 : step.sweeps;
  }

  MODCSA_SHARED void order(Operation next, std::uint32_t place, std::uint32_t most_sweeps = kNone) {
    operation = next;
    salt = Key{0}[begun_ - 1][place].bits;
    sweeps_ = most_sweeps;
  }

  MODCSA_SHARED void begin_level(std::uint32_t depth) {
    depth_ = depth;
    if (step.action == Action::kHotCycle) return order(Operation::kReheat, ~depth_);
    order(Operation::kQuench, 3 * depth_, sweeps_of_level());
  }

  MODCSA_SHARED void begin_step(const Step* steps, std::uint32_t count) {
    if (begun_ == count) return order(Operation::kEnd, 0);
    step = steps[begun_++];
    multilevel_ = is_multilevel(step.action);
    if (multilevel_) return begin_level(0);
    salt = Key{0}[begun_ - 1].bits;
    sweeps_ = step.sweeps;
    operation = step.action == Action::kQuench   ? Operation::kQuench
                : step.action == Action::kHeat   ? Operation::kHeat
                : step.action == Action::kReheat ? Operation::kReheat
                : step.action == Action::kPieces ? Operation::kPieces
                                                 : Operation::kWalk;
  }

  std::uint32_t begun_ = 0;  ///< Steps.
  std::uint32_t depth_ = 0;
  std::uint32_t sweeps_ = kNone;
  bool multilevel_ = false;
};

}  // namespace modcsa
