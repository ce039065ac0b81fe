// Takes one task through its steps (kernels/steps.hpp), in scratch memory that lasts from task to task.
#pragma once

#include <deque>
#include <numeric>
#include <optional>

#include "cpu/refine.hpp"
#include "cpu/walk.hpp"
#include "kernels/contract.hpp"
#include "kernels/pieces.hpp"
#include "kernels/score.hpp"
#include "kernels/steps.hpp"

namespace modcsa::cpu {

template <class A>
class Engine {
 public:
  Outcome run(const Batch& batch, const Task& task, int threads, const Stop& stop) {
    batch_ = &batch;
    task_ = &task;
    stop_ = &stop;
    running_ = !stop.requested();
    depth_ = 0;
    workers_.prepare(threads);
    cut_.reset();
    start();
    for (Flow flow; flow.operation != Operation::kEnd;) {
      const std::size_t depth = depth_;
      perform(flow);
      flow.next(batch.steps.data(), static_cast<std::uint32_t>(batch.steps.size()), depth_ > depth);
    }
    const std::int64_t cut = cut_ ? *cut_ : cut_of(*state_.graph, state_.labels.data(), level_threads());
    const Score score = score_from<A>(state_.graph->terms, cut, state_.next_label,
                                      [&](Label label) { return state_.live(label); });
    return {{state_.labels, state_.next_label}, score, state_.visits, state_.arcs, running_};
  }

 private:
  struct Level {
    const Csr<A>* fine = nullptr;
    std::vector<Label> labels;  ///< Of the fine graph: on the way down, and then as projected.
    Partition pieces;
    Csr<A> coarse;
  };

  void perform(const Flow& flow) {
    const Key key = task_->key[flow.salt];
    const Step& step = flow.step;
    state_.terms = state_.graph->terms;
    state_.capacity = label_capacity(state_.terms, state_.next_label, state_.room);
    switch (flow.operation) {
      case Operation::kQuench:
        state_.wake_all();
        return settle(flow, key);
      case Operation::kSettle:
        settle(flow, key);
        if (cut_)
          *cut_ += change_of_cut(*state_.graph, levels_[depth_].labels.data(), state_.labels.data(),
                                 level_threads());
        break;
      case Operation::kHeat:
        running_ = running_ && quench_.heat(key, step.count, step.heat, *stop_);
        break;
      case Operation::kReheat:
        running_ = running_ && quench_.reheat(key, step, *stop_);
        break;
      case Operation::kWalk:
        running_ = running_ && walk_.run(key, step, task_->moves, batch_->parents, *stop_);
        break;
      case Operation::kCompact:
        return state_.compact(table_, level_threads());
      case Operation::kCoarsen:
        return coarsen(key, flow.refined());
      case Operation::kUncoarsen:
        // The cut is cheap on the coarsest level, and few nodes change it on the way up.
        if (!cut_ && flow.refined() && flow.is_in_last(batch_->steps.size()))
          cut_ = cut_of(*state_.graph, state_.labels.data(), level_threads());
        return uncoarsen();
      case Operation::kPieces: {
        Partition pieces = connected_pieces(*state_.graph, state_.labels, level_threads());
        state_.labels = std::move(pieces.labels);
        state_.next_label = pieces.count;
        break;
      }
      case Operation::kEnd:
        break;
    }
  }

  void settle(const Flow& flow, Key key) {
    const std::uint32_t sweeps = flow.sweeps(state_.graph->nodes(), state_.graph->arcs.size());
    running_ = running_ && quench_.settle(key, flow.awake(), *stop_, sweeps, &flow.step);
  }

  void coarsen(Key key, bool refined) {
    running_ = running_ && !stop_->requested();
    if (!running_) return;
    if (levels_.size() == depth_) levels_.emplace_back();
    Level& level = levels_[depth_];
    const NodeId nodes = state_.graph->nodes();
    if (refined) {
      refiner_.find_roots(*state_.graph, state_.labels, key.word(), level_threads(), level.pieces.labels);
    } else {
      level.pieces.labels = state_.labels;
    }
    level.pieces.count =
        renumber(level.pieces.labels, refined ? nodes : state_.next_label, table_, level_threads());
    if (level.pieces.count == nodes) return;
    contractor_.contract(*state_.graph, level.pieces, workers_, level.coarse);
    level.fine = std::exchange(state_.graph, &level.coarse);
    level.labels.swap(state_.labels);
    state_.labels.resize(level.pieces.count);
    parallel_each(level_threads(), level.pieces.count, [&](std::size_t piece) {
      state_.labels[piece] = level.labels[contractor_.first_member(piece)];
    });
    ++depth_;
  }

  /// Wakes the nodes whose label changed.
  void uncoarsen() {
    Level& level = levels_[--depth_];
    state_.graph = level.fine;
    state_.sleep_all();
    table_.assign(state_.labels.begin(), state_.labels.end());
    state_.labels.resize(level.fine->nodes());
    parallel_each(
        level_threads(), level.fine->nodes(),
        [labels = state_.labels.data(), coarse = table_.data(), piece_of = level.pieces.labels.data(),
         awake = state_.awake.data(), before = level.labels.data()](std::size_t node) {
          const Label label = labels[node] = coarse[piece_of[node]];
          awake[node] = std::exchange(before[node], label) != label ? 1 : 0;
        });
  }

  [[nodiscard]] int level_threads() const { return workers_.threads_for(state_.graph->arcs.size()); }

  void start() {
    state_.graph = &batch_->graph->template as<A>();
    state_.visits = state_.arcs = 0;
    const NodeId nodes = state_.graph->nodes();
    state_.labels.resize(nodes);
    state_.next_label = nodes;
    if (task_->start == kFromSingletons) {
      std::iota(state_.labels.begin(), state_.labels.end(), 0);
    } else if (task_->start == kFromRandom) {
      for (NodeId node = 0; node < nodes; ++node) state_.labels[node] = random_label(task_->key, node, nodes);
    } else {
      state_.labels = batch_->parents[task_->start]->labels;
    }
  }

  const Batch* batch_ = nullptr;
  const Task* task_ = nullptr;
  const Stop* stop_ = nullptr;
  bool running_ = true;
  State<A> state_;
  Workers<A> workers_;
  Quench<A> quench_{state_, workers_};
  Walk<A> walk_{state_, quench_};
  Refiner<A> refiner_;
  Contractor<A> contractor_;
  std::deque<Level> levels_;
  std::size_t depth_ = 0;
  Scratch<Label> table_;
  std::optional<std::int64_t> cut_;  ///< Where it is being kept up to date.
};

}  // namespace modcsa::cpu
