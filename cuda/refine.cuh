// Refinement (kernels/refine_rules.hpp) on the device, and the way back from the pieces.
#pragma once

#include "kernels/refine_rules.hpp"
#include "state.cuh"

namespace modcsa::gpu {

/// Labels each node with the root of its piece.
template <class A>
__device__ void find_roots(ThreadGroup group, std::uint32_t salt, Label* roots) {
  const Level<A> level = shared<A>().state.level;
  NodeId* const partners = shared<A>().state.space.list;
  group.for_each_row(
      level.graph.nodes, [&](NodeId node) { return row_of(level, node); },
      [&](const Row& row, unsigned width) {
        const float own = row.node == kNone ? 0 : lightness<A>(shared<A>().state.mass(row.node));
        std::uint64_t best = 0;
        row.for_each_arc(width, [&](ArcIndex index) {
          const Arc<A> arc = level.graph.arcs[index];
          const float other = lightness<A>(shared<A>().state.mass(arc.head));
          if (level.labels[arc.head] == row.label)
            best = Largest()(best, tie_rank(tie_strength<A>(row.node, own, arc, other, salt), arc.head));
        });
        best = warp_reduce(best, Largest(), width);
        if (row.leads(width)) partners[row.node] = partner_of(row.node, best);
      });
  group.sync();
  group.for_each(level.graph.nodes, [&](NodeId node) { roots[node] = piece_root(partners, node); });
  group.sync();
}

/// Goes up a level, and wakes the nodes whose label changed.
template <class A>
__device__ void uncoarsen() {
  const ThreadGroup group = group_of<A>();
  TaskState<A>& state = shared<A>().state;
  const Label* const coarse = state.level.labels;
  update([&] {
    state.level = *state.level.finer;
    state.arena.top = reinterpret_cast<std::uintptr_t>(state.level.pieces);
  });
  const Level<A> level = state.level;
  const Waker wake(state);
  wake.set_all(group, level.graph.nodes, false);
  group.for_each(level.graph.nodes, [&](NodeId node) {
    const Label label = coarse[level.pieces[node]];
    if (label != level.labels[node]) wake(node);
    level.labels[node] = label;
  });
  group.sync();
}

}  // namespace modcsa::gpu
