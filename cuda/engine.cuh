// Takes one task through its steps (kernels/steps.hpp), every level of a V-cycle included, within one kernel.
//
// In a grid every block keeps a copy of the task's state. They all take part in the passes over a level. The
// first block alone walks and leads the sweeps, and hands its state to the others after each operation.
#pragma once

#include "contract.cuh"
#include "labels.cuh"
#include "pieces.cuh"
#include "walk.cuh"

namespace modcsa::gpu {

template <class A>
__device__ std::uint32_t most_sweeps(const TaskState<A>& state) {
  return state.flow.sweeps(state.level.graph.nodes, state.level.graph.arc_count);
}

template <class A>
__device__ void begin_run(Operation operation) {
  TaskState<A>& state = shared<A>().state;
  const Key key = state.task.key[state.flow.salt];
  const Step& step = state.flow.step;
  const auto heat = static_cast<typename A::Gain>(step.heat);
  begin_sweeps(state,
               operation == Operation::kHeat
                   ? Sweeps<A>{heat, key[state.cursor.run], kNone, Bath::kHot, false}
               : operation == Operation::kReheat ? Sweeps<A>{heat, key, step.count, Bath::kBorder, false}
                                                 : Sweeps<A>{0, key, most_sweeps(state), Bath::kCold, false},
               state.flow.awake());
}

/// A quench or a reheat is one run of sweeps. A heat bath and a walk have a series of `count`.
template <class A>
__device__ void begin_series() {
  TaskState<A>& state = shared<A>().state;
  const Operation operation = state.flow.operation;
  const bool walks = operation == Operation::kWalk;
  if (operation != Operation::kSettle) Waker{state}.set_all(group_of<A>(), state.level.graph.nodes, !walks);
  update([&] {
    const Step& step = state.flow.step;
    state.cursor.begun = true;
    state.cursor.ended = (operation > Operation::kSettle ? step.count : most_sweeps(state)) == 0 ||
                         (walks && state.arcs >= step.arcs);
    if (!walks) begin_run<A>(operation);
  });
}

template <class A>
__device__ void end_run() {
  TaskState<A>& state = shared<A>().state;
  const Operation operation = state.flow.operation;
  if (operation == Operation::kWalk) return Walk<A>().end_trial();
  if (operation == Operation::kHeat) Waker{state}.set_all({}, state.level.graph.nodes, true);
  update([&] {
    state.cursor.ended = operation != Operation::kHeat || ++state.cursor.run == state.flow.step.count;
    begin_run<A>(operation);
  });
}

template <class A>
__device__ void sweep() {
  const TaskState<A>& state = shared<A>().state;
  if (!state.cursor.begun) begin_series<A>();
  while (group_of<A>().block > 0 || !(state.cursor.ended || state.late)) {
    if (group_of<A>().block == 0 && !state.cursor.settling) {
      Walk<A>().make_edit();
    } else if (Quench<A>().run()) {
      end_run<A>();
    } else {
      return;
    }
  }
}

template <class A>
__device__ bool is_sweeping(const TaskState<A>& state) {
  return state.flow.operation <= Operation::kWalk && state.running;
}

/// Moves on, unless the operation has yet to end. The first block then hands its state to the others.
template <class A>
__device__ void end_operation(bool fits) {
  const ThreadGroup group = group_of<A>();
  TaskState<A>& state = shared<A>().state;
  const bool swept = is_sweeping(state);
  update([&] {
    read_clock(state);
    if (!fits) state.status = Status::kOutOfRoom;
    if (swept && !state.cursor.ended) return;
    state.flow.next(state.steps, state.step_count, state.cursor.descended);
    state.capacity = label_capacity(state.terms, state.next_label, state.room);
    state.cursor = {};
    const Launch& launch = shared<A>().launch;
    if (launch.grid_level != kNone && state.wants_grid(launch.grid_level) != launch.spread) state.late = true;
  });
  if (group.blocks == 1) return;
  Mailbox<A>& mailbox = *state.space.mailbox;
  if (group.block == 0) {
    copy_together(mailbox.state, state);
    if (thread_index() == 0) mailbox.terms.size = 0;
  }
  // After sweeps the other blocks have met this barrier already, while waiting for a window.
  if (group.block == 0 || !swept) group.sync();
  __syncthreads();
  if (group.block > 0) copy_together(state, mailbox.state);
  group.sync();
}

/// Until the task has ended, or the launch is over.
template <class A>
__device__ void run_task() {
  const TaskState<A>& state = shared<A>().state;
  if (state.status == Status::kNew) start<A>();
  while (state.status == Status::kRunning && !state.late) {
    bool fits = true;
    if (is_sweeping(state)) {
      sweep<A>();
    } else if (state.flow.operation == Operation::kCompact) {
      compact<A>();
    } else if (state.flow.operation == Operation::kCoarsen && state.running) {
      fits = coarsen<A>();
    } else if (state.flow.operation == Operation::kUncoarsen) {
      uncoarsen<A>();
    } else if (state.flow.operation == Operation::kPieces) {
      split_into_pieces<A>();
    } else if (state.flow.operation == Operation::kEnd) {
      return finish<A>();
    }
    end_operation<A>(fits);
  }
}

/// A block owns one of the tasks or, if the launch is spread, the whole grid owns the first.
template <class A>
__global__ void __launch_bounds__(kTaskBlock, 1) task_kernel(TaskState<A>* const* tasks, Launch launch) {
  Shared<A>& memory = shared<A>();
  TaskState<A>* const home = tasks[launch.spread ? 0 : blockIdx.x];
  copy_together(memory.state, *home);
  clear_tables<A>();
  update([&] {
    memory.home = home;
    memory.launch = launch;
    memory.group = launch.spread ? ThreadGroup{blockIdx.x, gridDim.x} : ThreadGroup{};
    memory.state.deadline = clock64() + launch.cycles;
    memory.state.late = false;
    memory.state.running = memory.state.running && !launch.stopping;
  });
  run_task<A>();
  group_of<A>().sync();
  if (group_of<A>().block == 0) copy_together(*memory.home, memory.state);
}

}  // namespace modcsa::gpu
