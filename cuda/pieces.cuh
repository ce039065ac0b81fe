// The connected pieces of each community, by a union-find whose every root is its tree's lowest node.
#pragma once

#include "state.cuh"

namespace modcsa::gpu {

/// A parent that is out of date is still an ancestor, so plain reads do.
__device__ inline NodeId root_of(NodeId* parents, NodeId node) {
  for (NodeId parent = parents[node]; parent != node; parent = parents[node]) {
    const NodeId grandparent = parents[parent];
    if (grandparent == parent) return parent;
    atomicMin(parents + node, grandparent);
    node = grandparent;
  }
  return node;
}

__device__ inline void join_trees(NodeId* parents, NodeId one, NodeId other) {
  while (true) {
    one = root_of(parents, one);
    other = root_of(parents, other);
    if (one == other) return;
    const NodeId high = one > other ? one : other;
    one = one > other ? other : one;
    other = atomicCAS(parents + high, high, one);
    if (other == high) return;
  }
}

template <class A>
__device__ void split_into_pieces() {
  const ThreadGroup group = group_of<A>();
  TaskState<A>& state = shared<A>().state;
  const Level<A>& level = state.level;
  NodeId* const& parents = state.space.list;
  group.for_each(level.graph.nodes, [&](NodeId node) { parents[node] = node; });
  group.sync();
  group.for_each_row(
      level.graph.nodes, [&](NodeId node) { return row_of(level, node); },
      [&](const Row& row, unsigned width) {
        row.for_each_arc(width, [&](ArcIndex arc) {
          const NodeId head = level.graph.arcs[arc].head;
          if (head < row.node && level.labels[head] == row.label) join_trees(parents, row.node, head);
        });
      });
  group.sync();
  group.for_each(level.graph.nodes, [&](NodeId node) { level.labels[node] = root_of(parents, node); });
  update([&] { state.next_label = level.graph.nodes; });
}

}  // namespace modcsa::gpu
