// What a batch and each of its tasks hold on the device.
#pragma once

#include <algorithm>
#include <cstring>
#include <memory>

#include "device_graph.hpp"
#include "task_kernel.hpp"

namespace modcsa::gpu {

template <class A>
struct BatchInputs {
  std::shared_ptr<const DeviceGraph<A>> graph;
  std::vector<Parent> parents{};
  std::vector<Label*> results{};  ///< Where the tasks leave their labels on the device. Empty for the host.
  std::vector<Buffer<Label>> uploaded{};
  Buffer<Parent> donors{};  ///< The parents again, if a trial may copy.

  /// Sends those of the batch's parents that its tasks read.
  static BatchInputs from_host(Stream& stream, GraphCache<A>& graphs, const Batch& batch) {
    BatchInputs inputs{graphs.copy_of(stream, *batch.graph)};
    for (std::uint32_t index = 0; index < batch.parents.size(); ++index) {
      const bool read = copies(batch) || std::ranges::count(batch.tasks, index, &Task::start) > 0;
      if (read) inputs.uploaded.emplace_back(stream, batch.parents[index]->labels);
      inputs.parents.push_back({read ? inputs.uploaded.back().data() : nullptr, batch.parents[index]->count});
    }
    inputs.list_donors(stream, batch);
    return inputs;
  }
  void list_donors(Stream& stream, const Batch& batch) {
    if (copies(batch)) donors = Buffer<Parent>(stream, parents);
  }

 private:
  static bool copies(const Batch& batch) {
    return std::ranges::any_of(batch.tasks, [](const Task& task) {
      return task.moves.convergent_copy + task.moves.divisive_copy > 0;
    });
  }
};

template <class A>
class DeviceTask {
 public:
  /// Its levels get `room` times their usual memory.
  DeviceTask(Stream& stream, const Batch& batch, const BatchInputs<A>& inputs, std::size_t index, double room)
      : on_host_(inputs.results.empty()), token_(stream.card().token) {
    const Task& task = batch.tasks[index];
    TaskState<A> state{};
    state.task = task;
    state.running = true;
    state.terms = inputs.graph->terms;
    state.level.graph = inputs.graph->view();
    state.donor_count = static_cast<std::uint32_t>(inputs.parents.size());
    state.donors = inputs.donors.data();
    state.start = task.start < inputs.parents.size() ? inputs.parents[task.start].labels : nullptr;

    // Each memory is laid out twice: to measure it, and then in earnest.
    const std::size_t workspace = lay_out_device(state, batch, 0);
    const double levels = room * static_cast<double>(bytes_of_levels(batch, *inputs.graph, workspace));
    device_ = Buffer<char>(stream, workspace + static_cast<std::size_t>(levels) / 128 * 128);
    state.arena = {lay_out_device(state, batch, address(device_)), address(device_) + device_.size()};
    pinned_ = Buffer<char>(stream, lay_out_pinned(state, batch, 0), Memory::kPinned);
    lay_out_pinned(state, batch, address(pinned_));
    if (!on_host_) state.result = inputs.results[index];
    auto* steps = const_cast<Step*>(state.steps);
    for (Step step : batch.steps) {
      if (step.action == Action::kReheat || step.action == Action::kHotCycle)
        step.heat /= std::max(step.count, 1U);
      new (steps++) Step(step);
    }
    state.step_count = static_cast<std::uint32_t>(batch.steps.size());
    std::memcpy(pinned_.data(), &state, sizeof state);
  }

  /// The host may touch it between launches only.
  [[nodiscard]] TaskState<A>* state() const { return reinterpret_cast<TaskState<A>*>(pinned_.data()); }
  /// Once it has ended.
  void leave_device() {
    device_ = {};
    token_.reset();
  }
  [[nodiscard]] Outcome outcome() const {
    const TaskState<A>& done = *state();
    return {{{done.result, done.result + (on_host_ ? done.level.graph.nodes : 0)}, done.next_label},
            done.gained,
            done.visits,
            done.arcs,
            done.running};
  }

 private:
  static std::uintptr_t address(const Buffer<char>& buffer) {
    return reinterpret_cast<std::uintptr_t>(buffer.data());
  }

  /// A small graph gets enough to contract each level in one band. A large one gets what the rest leaves of a
  /// fixed budget for each arc.
  static std::size_t bytes_of_levels(const Batch& batch, const DeviceGraph<A>& whole, std::size_t workspace) {
    constexpr std::size_t kForSmallLevels = 16384;
    constexpr std::size_t kOfNoConcern = 16U << 20U;
    // Unweighted, that is 60 bytes an edge, so that 100 million edges fit a card of 8 GB.
    constexpr std::size_t kBudgetOfArc = sizeof(Arc<A>) * 15 / 4;
    if (std::ranges::none_of(batch.steps, is_multilevel, &Step::action)) return 0;
    const std::size_t arcs = whole.arcs.size();
    const std::size_t graph = arcs * sizeof(Arc<A>) + whole.masses.size() * sizeof(typename A::Cell) +
                              whole.nodes() * (sizeof(ArcIndex) + sizeof(Label));
    const std::size_t ample = 2 * graph + arcs * (kContractionBytes<A> - sizeof(Arc<A>)) + kForSmallLevels;
    const std::size_t left = arcs * kBudgetOfArc - std::min(arcs * kBudgetOfArc, graph + workspace);
    return std::max({std::min(ample, kOfNoConcern), left, graph});
  }

  static std::uintptr_t lay_out_device(TaskState<A>& state, const Batch& batch, std::uintptr_t start) {
    Arena arena{start, 0};
    const auto take = [&]<class T>(T*& array, std::size_t count) { array = arena.take<T>(count); };
    Workspace<A>& space = state.space;
    const std::size_t nodes = state.level.graph.nodes;
    const std::size_t window = window_size(state.level.graph.nodes, 0);
    take(space.volumes, std::size_t{label_capacity(nodes)} * A::width(state.terms));
    take(space.tally, label_capacity(nodes));
    take(space.firsts, label_capacity(nodes));
    take(space.awake, nodes);
    take(space.busy, (nodes + window) / kSmallestWindow);
    take(space.ranks, nodes + 1);
    take(space.list, nodes);
    const auto has = [&](Action action) {
      return std::ranges::count(batch.steps, action, &Step::action) > 0;
    };
    if (has(Action::kWalk) || has(Action::kTrial)) {
      take(space.saved, nodes);
      take(space.journal, nodes);
    }
    take(state.level.labels, state.level.graph.nodes);
    take(space.pending, window);
    take(space.stale, window);
    take(space.movers, window);
    take(space.flows, 2 * window);
    take(space.mailbox, 1);
    return arena.top;
  }

  std::uintptr_t lay_out_pinned(TaskState<A>& state, const Batch& batch, std::uintptr_t start) const {
    Arena arena{start, 0};
    arena.take<TaskState<A>>(1);
    state.steps = arena.take<Step>(batch.steps.size());
    state.result = arena.take<Label>(on_host_ ? state.level.graph.nodes : 0);
    return arena.top;
  }

  bool on_host_;
  std::shared_ptr<const void> token_;
  Buffer<char> device_;
  Buffer<char> pinned_;
};

}  // namespace modcsa::gpu
