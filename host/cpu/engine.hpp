// Takes one task through its steps (kernels/steps.hpp), in scratch memory that lasts from task to task.
#pragma once

#include <deque>
#include <numeric>

#include "cpu/contract.hpp"
#include "cpu/refine.hpp"
#include "cpu/walk.hpp"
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
    running_ = true;
    depth_ = 0;
    crew_.prepare(threads, label_capacity(batch.graph->nodes()));
    start();
    run_steps(*this, batch.steps);
    const Score total = score_labels(*state_.graph, state_.labels, state_.next_label, level_threads());
    return {{state_.labels, state_.next_label}, total, state_.visits, state_.arcs, running_};
  }

  Csr<A> contract(const Csr<A>& graph, const Partition& pieces, int threads) {
    crew_.prepare(threads, pieces.count);
    Csr<A> coarse;
    contractor_.contract(graph, pieces, crew_, coarse);
    return coarse;
  }

  void zoom(std::uint32_t factor) { state_.terms = state_.graph->terms.zoomed(factor); }
  void compact() { state_.compact(table_); }
  void settle(std::uint64_t salt, std::uint32_t sweeps = kNone) {
    running_ = running_ && quench_.settle(task_->key[salt], *stop_, sweeps);
  }
  void quench(std::uint64_t salt, std::uint32_t sweeps) {
    state_.wake_all();
    settle(salt, sweeps);
  }
  void heat(std::uint64_t salt, const Step& step) {
    running_ = running_ && quench_.heat(task_->key[salt], step.count, step.heat, *stop_);
  }
  void reheat(std::uint64_t salt, const Step& step) {
    running_ = running_ && quench_.reheat(task_->key[salt], step.count, step.heat, *stop_);
  }
  void walk(std::uint64_t salt, const Step& step) {
    running_ = running_ && walk_.run(task_->key[salt], step, task_->moves, batch_->parents, *stop_);
  }

  /// Goes down a level, unless that would be no smaller.
  bool coarsen(std::uint64_t salt, bool refined) {
    running_ = running_ && !stop_->requested();
    if (!running_) return false;
    if (levels_.size() == depth_) levels_.emplace_back();
    Level& level = levels_[depth_];
    const NodeId nodes = state_.graph->nodes();
    if (refined) {
      refiner_.find_roots(state_, task_->key[salt].word(), level_threads(), level.pieces.labels);
    } else {
      level.pieces.labels = state_.labels;
    }
    level.pieces.count = renumber(level.pieces.labels, refined ? nodes : state_.next_label, table_);
    if (level.pieces.count == nodes) return false;
    contractor_.contract(*state_.graph, level.pieces, crew_, level.coarse);
    level.fine = std::exchange(state_.graph, &level.coarse);
    level.labels = state_.labels;
    state_.labels.resize(level.pieces.count);
    for (NodeId node = 0; node < nodes; ++node) state_.labels[level.pieces.labels[node]] = level.labels[node];
    ++depth_;
    return true;
  }

  /// Goes up a level, and wakes the boundary where it changed.
  void uncoarsen() {
    Level& level = levels_[--depth_];
    release_pages(level.coarse.arcs.data(), level.coarse.arcs.size() * sizeof(Arc<A>));
    project(*level.fine, level.pieces);
    if (running_) wake_changed_boundary(state_, level.labels, level_threads());
  }

  void expand() { project(batch_->graph->as<A>(), batch_->contraction->pieces); }

 private:
  struct Level {
    const Csr<A>* fine = nullptr;
    std::vector<Label> labels;  ///< Of the fine graph, on the way down.
    Partition pieces;
    Csr<A> coarse;
  };

  [[nodiscard]] int level_threads() const { return crew_.threads_for(state_.graph->arcs.size()); }

  void start() {
    state_.graph = &batch_->first_graph().template as<A>();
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
    compact();
  }

  void project(const Csr<A>& fine, const Partition& pieces) {
    table_.assign(state_.labels.begin(), state_.labels.end());
    state_.graph = &fine;
    state_.labels.resize(fine.nodes());
    for (NodeId node = 0; node < fine.nodes(); ++node) state_.labels[node] = table_[pieces.labels[node]];
  }

  const Batch* batch_ = nullptr;
  const Task* task_ = nullptr;
  const Stop* stop_ = nullptr;
  bool running_ = true;
  State<A> state_;
  Crew<A> crew_;
  Quench<A> quench_{state_, crew_};
  Walk<A> walk_{state_, quench_};
  Refiner<A> refiner_;
  Contractor<A> contractor_;
  std::deque<Level> levels_;
  std::size_t depth_ = 0;
  std::vector<Label> table_;
};

}  // namespace modcsa::cpu
