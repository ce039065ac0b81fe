// Takes all the tasks of a batch through their steps (kernels/steps.hpp) together. Partitions stay on the
// device.
#pragma once

#include <deque>

#include "advance.cuh"
#include "contract.cuh"
#include "kernels/gpu.hpp"
#include "kernels/steps.hpp"
#include "refine.cuh"
#include "renumber.cuh"
#include "score.cuh"

namespace modcsa::gpu {

template <class A>
struct Start {
  const TaskState* states;
  const Label* parents;

  __device__ void operator()(const Slice<A>& slice, unsigned task, NodeId node) const {
    const Task& mine = states[task].task;
    if (mine.start == kFromSingletons) {
      slice.labels[node] = node;
    } else {
      slice.labels[node] = mine.start == kFromRandom ? random_label(mine.key, node, slice.nodes)
                                                     : parents[std::size_t{mine.start} * slice.nodes + node];
    }
  }
};

struct ResetCursors {
  TaskState* states;
  bool settling;
  __device__ void operator()(std::size_t task) const {
    states[task].cursor = {0, 0, 0, 0, false, false, settling, false};
  }
};

/// What the parts of a split batch share.
template <class A>
struct Inputs {
  const DeviceCsr<A>* graph;
  DeviceCsr<A> contracted;
  Buffer<Label> pieces;  ///< Empty without a contraction.
  Buffer<Label> parents;
  Buffer<Label> parent_counts;
};

template <class A>
class Engine {
 public:
  Engine(Stream& stream, const GpuInfo& info, const GpuTuning& tuning, const Inputs<A>& inputs,
         std::span<const Task> tasks, const Stop& stop)
      : stream_(stream),
        info_(info),
        tuning_(tuning),
        inputs_(inputs),
        stop_(stop),
        count_(static_cast<std::uint32_t>(tasks.size())),
        stride_(label_capacity(static_cast<NodeId>(inputs.graph->masses.size()))),
        volumes_(stream, stride_ * count_),
        tallies_(stream, stride_ * count_),
        unfinished_(stream, 1) {
    std::vector<TaskState> states(count_);
    for (std::size_t task = 0; task < count_; ++task) states[task].task = tasks[task];
    states_ = Buffer<TaskState>(stream, states);
    tallies_.fill_bytes(0);
    levels_.push_back(shared_level(inputs.pieces.size() > 0 ? inputs.contracted : *inputs.graph));
    capacity_ = level().most_nodes;
    for_each_node(stream, level(), Start<A>{states_.data(), inputs.parents.data()});
    compact();
  }

  std::vector<Outcome> outcomes() {
    const ProfilerRange range("score");
    fold_arcs(stream_, level(), SumCut<A>{states_.data()});
    launch(stream_, score_kernel<A>, dim3(count_), sizeof(ReduceScratch), tasks(), level().graph().terms);
    const std::vector<Label> labels = level().labels.download();
    std::vector<Outcome> outcomes;
    auto first = labels.begin();
    for (const TaskState& state : states_.download()) {
      outcomes.push_back({{{first, first + level().most_nodes}, state.next_label},
                          state.score,
                          static_cast<std::uint64_t>(state.visits),
                          static_cast<std::uint64_t>(state.arcs),
                          running_});
      first += level().most_nodes;
    }
    return outcomes;
  }

  void zoom(std::uint32_t factor) { zoom_ = factor; }
  void compact() {
    const Buffer<Label> counts =
        renumber(stream_, level(), level().labels.data(), level().labels.data(), capacity_);
    capacity_ = label_capacity(level().most_nodes);
    volumes_.fill_bytes(0);
    for_each_node(stream_, level(), SumVolumes<A>{tasks(), counts.data()});
  }
  void settle(std::uint64_t salt, std::uint32_t sweeps = kNone) {
    advance("quench", salt, {Action::kQuench, 1, 0, sweeps});
  }
  void quench(std::uint64_t salt, std::uint32_t sweeps) {
    level().awake.fill_bytes(1);
    settle(salt, sweeps);
  }
  void heat(std::uint64_t salt, const Step& step) {
    level().awake.fill_bytes(1);
    advance("heat", salt, step);
  }
  void reheat(std::uint64_t salt, const Step& step) {
    level().awake.fill_bytes(1);
    if (step.count > 0) advance("reheat", salt, {Action::kReheat, 1, step.heat / step.count, step.count});
  }
  void walk(std::uint64_t salt, const Step& step) {
    level().awake.fill_bytes(0);
    advance("walk", salt, step);
  }

  /// Goes down a level with the tasks whose graphs get smaller, if there are any.
  bool coarsen(std::uint64_t salt, bool refined) {
    running_ = running_ && !stop_.requested();
    if (!running_) return false;
    const ProfilerRange range("coarsen");
    Level<A>& fine = level();
    fine.pieces = Buffer<Label>(stream_, fine.labels.size());
    if (refined) {
      const Buffer<NodeId> partners(stream_, fine.labels.size());
      fold_arcs(stream_, fine, FindPartners<A>{states_.data(), salt, partners.data()});
      for_each_node(stream_, fine, FindRoots<A>{partners.data(), fine.pieces.data()});
    }
    const Label* const groups = refined ? fine.pieces.data() : fine.labels.data();
    std::vector<NodeId> sizes =
        renumber(stream_, fine, groups, fine.pieces.data(), refined ? fine.most_nodes : capacity_).download();
    for (std::size_t task = 0; task < count_; ++task) {
      if (sizes[task] == fine.bases[task + 1] - fine.bases[task]) sizes[task] = 0;
    }
    if (*std::max_element(sizes.begin(), sizes.end()) == 0) return false;
    levels_.push_back(contract(stream_, fine, sizes));
    return true;
  }

  void uncoarsen() {
    const Level<A> coarse = std::move(level());
    levels_.pop_back();
    const Buffer<std::uint8_t> changed(stream_, level().labels.size());
    for_each_node(stream_, level(), Project<A>{coarse.view(), level().pieces.data(), false, changed.data()});
    fold_arcs(stream_, level(), WakeChangedBoundary<A>{changed.data()});
  }

  void expand() {
    const Level<A> coarse = std::exchange(level(), shared_level(*inputs_.graph));
    for_each_node(stream_, level(), Project<A>{coarse.view(), inputs_.pieces.data(), true, nullptr});
  }

 private:
  Level<A>& level() { return levels_.back(); }
  [[nodiscard]] Tasks<A> tasks() const {
    return {states_.data(), volumes_.data(), tallies_.data(), stride_, capacity_};
  }
  Level<A> shared_level(const DeviceCsr<A>& graph) {
    return {stream_, std::vector<NodeId>(count_, static_cast<NodeId>(graph.masses.size())), &graph};
  }

  void advance(const char* name, std::uint64_t salt, const Step& step) {
    if (!running_ || step.count == 0) return;
    const ProfilerRange range(name);
    const std::size_t window = window_size(level().most_nodes);
    const bool walks = step.action == Action::kWalk || step.action == Action::kTrial;
    const Buffer<Proposal<A>> proposals(stream_, window * count_);
    const Buffer<std::uint16_t> hubs(stream_, window * count_);
    const Buffer<std::uint8_t> status(stream_, window * count_);
    const Buffer<Label> saved_labels(stream_, walks ? level().labels.size() : 0);
    const Buffer<typename A::Mass> saved_volumes(stream_, walks ? std::size_t{capacity_} * count_ : 0);
    // Blocks beyond one for each multiprocessor wait their turn within the same launch.
    const std::int64_t work =
        static_cast<std::int64_t>(tuning_.launch_work) / (count_ / info_.multiprocessors + 1) + 1;
    const Donors donors{inputs_.parents.data(), inputs_.parent_counts.data(),
                        static_cast<std::uint32_t>(inputs_.parent_counts.size())};
    Advance<A> job{level().view(),
                   tasks(),
                   {proposals.data(), hubs.data(), status.data()},
                   step,
                   salt,
                   donors,
                   saved_labels.data(),
                   saved_volumes.data(),
                   work,
                   tuning_.shared_memory,
                   tuning_.shared_memory,
                   unfinished_.data()};
    job.level.all.terms = job.level.all.terms.zoomed(zoom_);
    if (SharedLayout<A>(job).size > info_.shared_memory) job.volumes_in_shared = false;
    if (SharedLayout<A>(job).size > info_.shared_memory) job.labels_in_shared = false;
    const bool underfilled = window > kBlock && 2 * count_ <= static_cast<unsigned>(info_.multiprocessors);
    const bool several = !walks && (tuning_.several_blocks == GpuTuning::Spread::kAlways ||
                                    (tuning_.several_blocks == GpuTuning::Spread::kBySize && underfilled));

    for_each_index(stream_, count_, ResetCursors{states_.data(), !walks});
    for (bool more = true; more && running_;) {
      unfinished_.fill_bytes(0);
      if (several) {
        launch_two_sweeps(job, window);
      } else {
        launch_blocks(job);
      }
      more = unfinished_.download().front() != 0;
      running_ = !stop_.requested();
    }
  }

  void launch_blocks(const Advance<A>& job) {
    const auto kernel = job.walks() ? advance_kernel<A, true> : advance_kernel<A, false>;
    check(cudaFuncSetAttribute(reinterpret_cast<const void*>(kernel),
                               cudaFuncAttributeMaxDynamicSharedMemorySize,
                               static_cast<int>(info_.shared_memory)),
          "asking for shared memory");
    launch(stream_, kernel, dim3(count_), SharedLayout<A>(job).size, job);
  }

  /// The cursors move on the device, so the host queues the windows without waiting for any.
  void launch_two_sweeps(const Advance<A>& job, std::size_t window) {
    for (std::size_t left = 2 * (level().most_nodes / window + 1); left > 0; --left) {
      launch(stream_, propose_kernel<A>, dim3(blocks_for(window), count_), 0, job);
      launch(stream_, commit_kernel<A>, dim3(count_), sizeof(ReduceScratch), job, left == 1);
    }
  }

  Stream& stream_;
  const GpuInfo& info_;
  const GpuTuning& tuning_;
  const Inputs<A>& inputs_;
  const Stop& stop_;
  std::uint32_t count_;
  std::size_t stride_;
  Label capacity_ = 0;
  std::uint32_t zoom_ = 1;
  bool running_ = true;
  Buffer<TaskState> states_;
  Buffer<typename A::Mass> volumes_;
  Buffer<typename A::Weight> tallies_;
  Buffer<std::uint32_t> unfinished_;
  std::deque<Level<A>> levels_;
};

}  // namespace modcsa::gpu
