// The connected pieces of each community.
#pragma once

#include "forest.cuh"
#include "state.cuh"

namespace modcsa::gpu {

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
