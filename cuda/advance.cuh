// The kernels that take each task through a quench, a heat bath or a walk, from wherever its cursor stands.
#pragma once

#include "walk.cuh"

namespace modcsa::gpu {

template <class A>
struct Advance {
  LevelView<A> level;
  Tasks<A> tasks;
  Window<A> windows;
  Step step;  ///< A reheat is one round of `sweeps`, and its `heat` is the fall with each.
  std::uint64_t salt;
  Donors donors;
  Label* saved_labels;
  typename A::Mass* saved_volumes;
  std::int64_t work;  ///< The most for a block in one launch.
  bool labels_in_shared;
  bool volumes_in_shared;
  std::uint32_t* unfinished;

  [[nodiscard]] MODCSA_SHARED bool walks() const {
    return step.action == Action::kWalk || step.action == Action::kTrial;
  }

  [[nodiscard]] __device__ BlockQuench<A> quench(unsigned task) const {
    return {level[task],
            tasks.states + task,
            tasks.volumes + task * tasks.stride,
            tasks.tallies + task * tasks.stride,
            tasks.capacity,
            windows.at(std::size_t{task} * window_size(level.most_nodes))};
  }
  [[nodiscard]] __device__ TrialPlan plan(const BlockQuench<A>& quench) const {
    const TaskState& state = *quench.state;
    return {state.task.key[salt][state.cursor.round], state.task.moves, donors.size, quench.slice.nodes,
            step.action == Action::kTrial};
  }
  [[nodiscard]] __device__ Sweeps<A> sweeps(const BlockQuench<A>& quench) const {
    const Key key = quench.state->task.key[salt];
    if (walks()) return {plan(quench).quench_key(), 0, kNone, Bath::kCold, step.action == Action::kWalk};
    if (step.action == Action::kHeat)
      return {key[quench.state->cursor.round], static_cast<typename A::Gain>(step.heat), kNone, Bath::kHot,
              false};
    if (step.action == Action::kReheat) {
      return {key,
              border_heat(static_cast<typename A::Gain>(step.heat), quench.state->cursor.sweep, step.sweeps),
              step.sweeps, Bath::kBorder, false};
    }
    return {key, 0, step.sweeps, Bath::kCold, false};
  }
};

/// Where each array lies in a block's shared memory, in bytes.
template <class A>
struct SharedLayout {
  std::size_t state = sizeof(ReduceScratch);
  std::size_t volumes = state + sizeof(TaskState);
  std::size_t labels;
  std::size_t awake;
  std::size_t size;

  MODCSA_SHARED explicit SharedLayout(const Advance<A>& job)
      : labels(volumes + (job.volumes_in_shared ? job.tasks.capacity * sizeof(typename A::Mass) : 0)),
        awake(labels + (job.labels_in_shared ? job.level.most_nodes * sizeof(Label) : 0)),
        size(awake + (job.labels_in_shared ? job.level.most_nodes : 0)) {}
};

template <class A>
__device__ void copy_task(const BlockQuench<A>& to, const BlockQuench<A>& from) {
  for (NodeId node = threadIdx.x; to.slice.labels != from.slice.labels && node < from.slice.nodes;
       node += kBlock) {
    to.slice.labels[node] = from.slice.labels[node];
    to.slice.awake[node] = from.slice.awake[node];
  }
  for (Label label = threadIdx.x; to.volumes != from.volumes && label < from.state->next_label;
       label += kBlock)
    to.volumes[label] = from.volumes[label];
  if (threadIdx.x == 0) *to.state = *from.state;
  __syncthreads();
}

/// Moves the cursor past a round: a quench, one heat-bath sweep, or a trial.
template <class A>
__device__ void end_round(const Advance<A>& job, const BlockQuench<A>& quench) {
  if (job.step.action == Action::kHeat) quench.wake_all();
  __syncthreads();
  if (threadIdx.x == 0) {
    Cursor& cursor = quench.state->cursor;
    cursor.done = ++cursor.round >= job.step.count;
    cursor.settling = !job.walks();
  }
  __syncthreads();
}

/// A block owns one task, and keeps its labels and volumes in shared memory where they fit.
template <class A, bool kWalks>
__global__ void __launch_bounds__(kBlock, 1) advance_kernel(const Advance<A> job) {
  const BlockQuench<A> global = job.quench(blockIdx.x);
  if (global.slice.nodes == 0 || global.state->cursor.done) return;
  const SharedLayout<A> layout(job);
  BlockQuench<A> quench = global;
  quench.state = reinterpret_cast<TaskState*>(shared_memory() + layout.state);
  if (job.volumes_in_shared)
    quench.volumes = reinterpret_cast<typename A::Mass*>(shared_memory() + layout.volumes);
  if (job.labels_in_shared) {
    quench.slice.labels = reinterpret_cast<Label*>(shared_memory() + layout.labels);
    quench.slice.awake = shared_memory() + layout.awake;
  }
  copy_task(quench, global);

  const BlockWalk<A> walk{quench, job.donors, job.saved_labels + (kWalks ? quench.slice.base : 0),
                          job.saved_volumes + (kWalks ? std::size_t{blockIdx.x} * job.tasks.capacity : 0),
                          job.step.action == Action::kTrial};
  // Every decision below is read between two barriers, so all threads take it alike.
  for (std::int64_t limit = quench.state->arcs + job.work;
       !quench.state->cursor.done && quench.state->arcs < limit; limit -= 4 * kBlock) {
    if (kWalks && !quench.state->cursor.settling) {
      if (quench.state->arcs >= static_cast<std::int64_t>(job.step.arcs)) {
        __syncthreads();
        if (threadIdx.x == 0) quench.state->cursor.done = true;
        __syncthreads();
        break;
      }
      limit -= quench.slice.nodes;
      if (!walk.begin(job.plan(quench))) {
        end_round(job, quench);
        continue;
      }
      if (threadIdx.x == 0) quench.state->cursor.settling = true;
    }
    const Sweeps<A> sweeps = job.sweeps(quench);
    quench.propose(sweeps, 0, 1);
    __syncthreads();
    quench.conclude(sweeps);
    if (quench.state->cursor.settling) continue;
    if (kWalks) walk.end(job.plan(quench), job.step.heat);
    end_round(job, quench);
  }
  if (threadIdx.x == 0 && !quench.state->cursor.done) *job.unfinished = 1;
  copy_task(global, quench);
}

/// For a few tasks on a large graph: the blocks of a row share one task's window.
template <class A>
__global__ void __launch_bounds__(kBlock, 1) propose_kernel(const Advance<A> job) {
  const BlockQuench<A> quench = job.quench(blockIdx.y);
  if (quench.slice.nodes > 0 && !quench.state->cursor.done)
    quench.propose(job.sweeps(quench), blockIdx.x, gridDim.x);
}

/// Follows propose_kernel. A block owns one task.
template <class A>
__global__ void __launch_bounds__(kBlock, 1) commit_kernel(const Advance<A> job, bool last) {
  const BlockQuench<A> quench = job.quench(blockIdx.x);
  if (quench.slice.nodes == 0 || quench.state->cursor.done) return;
  quench.conclude(job.sweeps(quench));
  if (!quench.state->cursor.settling) end_round(job, quench);
  if (last && threadIdx.x == 0 && !quench.state->cursor.done) *job.unfinished = 1;
}

}  // namespace modcsa::gpu
