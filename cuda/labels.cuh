// A task's labels on their way in, between steps, and on their way out.
#pragma once

#include "renumber.cuh"

namespace modcsa::gpu {

template <class A>
__device__ void start() {
  const ThreadGroup group = group_of<A>();
  TaskState<A>& state = shared<A>().state;
  const Workspace<A> space = state.space;
  const NodeId nodes = state.level.graph.nodes;
  const Task task = state.task;
  group.for_each(nodes, [&](NodeId node) {
    state.level.labels[node] = task.start == kFromSingletons ? node
                               : task.start == kFromRandom   ? random_label(task.key, node, nodes)
                                                             : state.start[node];
    if (space.saved != nullptr) space.saved[node] = kNone;
    space.tally[2 * node] = space.tally[2 * node + 1] = 0;
  });
  update([&] {
    state.next_label = nodes;
    state.status = Status::kRunning;
  });
  group.sync();
}

/// Makes the labels canonical, and rebuilds the volumes.
template <class A>
__device__ void compact() {
  const ThreadGroup group = group_of<A>();
  TaskState<A>& state = shared<A>().state;
  const Level<A> level = state.level;
  group.for_each(state.next_label, [&](Label label) { clear_row<A>(state.terms, state.volume_row(label)); });
  const Label count = renumber<A>(group, level.labels, level.labels, state.next_label);
  group.for_each(level.graph.nodes, [&](NodeId node) {
    atomic_add_mass<A>(state.terms, state.volume_row(level.labels[node]), state.mass(node));
  });
  update([&] {
    state.next_label = count;
    state.room = label_capacity(level.graph.nodes);
  });
}

/// Scores the partition from scratch, and writes it out.
template <class A>
__device__ void finish() {
  const ThreadGroup group = group_of<A>();
  TaskState<A>& state = shared<A>().state;
  const Level<A> level = state.level;
  Score& score = state.space.mailbox->score;
  if (group.thread() == 0) score = 0;
  group.sync();
  group.for_each(level.graph.nodes, [&](NodeId node) { state.result[node] = level.labels[node]; });
  typename A::Weight cut = 0;
  group.for_each_row(
      level.graph.nodes, [&](NodeId node) { return row_of(level, node); },
      [&](const Row& row, unsigned width) {
        row.for_each_link(level.graph.arcs, level.labels, width, [&](Label label, typename A::Weight weight) {
          cut += label != row.label ? weight : 0;
        });
      });
  Score loss = Score{state.terms.attraction} * cut;
  group.for_each(state.next_label,
                 [&](Label label) { loss += A::own_penalty(state.terms, state.volume(label)); });
  loss = warp_reduce(loss, Sum());
  if (lane() == 0 && loss != 0) atomic_add(score, -loss);
  group.sync();
  update([&] {
    state.gained = score;
    state.status = Status::kDone;
  });
}

}  // namespace modcsa::gpu
