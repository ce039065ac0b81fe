// Contraction. The arcs between two pieces add up in a hash table at the far end of the arena, whose entries
// then become the rows of the next level.
#pragma once

#include "refine.cuh"
#include "renumber.cuh"

namespace modcsa::gpu {

template <class A>
class ArcTable {
 public:
  static MODCSA_SHARED std::uint32_t slots_for(std::uint64_t arcs) {
    return static_cast<std::uint32_t>(arcs + arcs / 4 + 32);
  }
  static MODCSA_SHARED std::size_t bytes_for(std::uint32_t slots) {
    return (std::size_t{slots} * (sizeof(Pair) + sizeof(Weight)) + 127) / 128 * 128;
  }

  __device__ ArcTable(std::uintptr_t place, std::uint32_t slots)
      : pairs_(reinterpret_cast<Pair*>(place)),  // NOLINT(performance-no-int-to-ptr)
        weights_(reinterpret_cast<Weight*>(pairs_ + slots)),
        slots_(slots) {}

  __device__ void clear(ThreadGroup group) const {
    group.for_each(slots_, [&](std::uint32_t slot) {
      pairs_[slot] = kEmpty;
      weights_[slot] = 0;
    });
  }
  /// True if the arc is new.
  [[nodiscard]] __device__ bool add(NodeId tail, Arc<A> arc) const {
    const Pair pair = Pair{tail} << 32U | arc.head;
    for (auto slot = static_cast<std::uint32_t>(Pair{scramble(arc.head, tail * 0x9E3779B1U)} * slots_ >> 32U);
         ; slot = slot + 1 == slots_ ? 0 : slot + 1) {
      const Pair held = atomicCAS(pairs_ + slot, kEmpty, pair);
      if (held != kEmpty && held != pair) continue;
      atomic_add(weights_[slot], arc.weight);
      return held == kEmpty;
    }
  }
  template <class Body>
  __device__ void for_each(ThreadGroup group, const Body& body) const {
    group.for_each(slots_, [&](std::uint32_t slot) {
      const Pair pair = pairs_[slot];
      const Weight weight = weights_[slot];
      if (pair != kEmpty) body(static_cast<NodeId>(pair >> 32U), Arc<A>{static_cast<NodeId>(pair), weight});
    });
  }

 private:
  using Pair = unsigned long long;
  using Weight = typename A::Weight;
  static constexpr Pair kEmpty = ~Pair{0};

  Pair* pairs_;
  Weight* weights_;
  std::uint32_t slots_;
};

/// Makes the level whose nodes are the `count` pieces. False if the arena is too small.
template <class A>
__device__ bool contract(ThreadGroup group, Arena arena, Label* pieces, Label count) {
  TaskState<A>& state = shared<A>().state;
  auto* const finer = arena.take<Level<A>>(1);
  auto* const offsets = arena.take<ArcIndex>(std::size_t{count} + 1);
  auto* const masses = arena.take<typename A::Cell>(std::size_t{count} * A::width(state.terms));
  auto* const labels = arena.take<Label>(count);
  const std::uint64_t pairs = std::uint64_t{count} * count;
  const std::uint32_t slots =
      ArcTable<A>::slots_for(pairs < state.level.graph.arc_count ? pairs : state.level.graph.arc_count);
  arena.end -= ArcTable<A>::bytes_for(slots);
  if (arena.overflown()) return false;
  const ArcTable<A> table(arena.end, slots);
  NodeId* const degrees = state.space.firsts;
  table.clear(group);
  group.for_each(count, [&](Label piece) {
    degrees[piece] = 0;
    clear_row<A>(state.terms, row_at<A>(state.terms, masses, piece));
  });
  group.sync();

  const GraphView<A> fine = state.level.graph;
  group.for_each(fine.nodes, [&](NodeId node) {
    atomic_add_mass<A>(state.terms, row_at<A>(state.terms, masses, pieces[node]), state.mass(node));
    labels[pieces[node]] = state.level.labels[node];  // All the nodes of a piece write the same label.
  });
  group.for_each_row(
      fine.nodes,
      [&](NodeId node) {
        return Row{fine.offsets[node], fine.offsets[node + 1], node, pieces[node]};
      },
      [&](const Row& row, unsigned width) {
        row.for_each_link(fine.arcs, pieces, width, [&](Label head, typename A::Weight weight) {
          if (head != row.label && table.add(row.label, {head, weight})) atomicAdd(&degrees[row.label], 1U);
        });
      });
  group.sync();

  if (A::kGeneral)
    group.for_each(count, [&](Label piece) { A::seal(state.terms, row_at<A>(state.terms, masses, piece)); });
  const ArcIndex arc_count = scan<A>(
      group, count, [&](Label piece) { return degrees[piece]; }, offsets);
  auto* const arcs = arena.take<Arc<A>>(arc_count);
  if (arena.overflown()) return false;
  table.for_each(group, [&](NodeId tail, Arc<A> arc) {
    arcs[offsets[tail] + atomicAdd(&degrees[tail], ~0U) - 1] = arc;
  });
  update([&] {
    state.level.pieces = pieces;
    if (group.block == 0) *finer = state.level;
    state.level = {{offsets, arcs, masses, count, arc_count}, labels, nullptr, finer};
    state.arena.top = arena.top;
    state.cursor.descended = true;
  });
  group.sync();
  return true;
}

/// Goes down a level, unless that would be no smaller. False if the arena is too small.
template <class A>
__device__ bool coarsen() {
  const ThreadGroup group = group_of<A>();
  const TaskState<A>& state = shared<A>().state;
  const NodeId nodes = state.level.graph.nodes;
  Arena arena = state.arena;
  auto* const pieces = arena.take<Label>(nodes);
  if (arena.overflown()) return false;
  const bool refined = state.flow.refined();
  if (refined) find_roots<A>(group, state.task.key[state.flow.salt].word(), pieces);
  const Label count =
      renumber<A>(group, refined ? pieces : state.level.labels, pieces, refined ? nodes : state.next_label);
  return count == nodes || contract<A>(group, arena, pieces, count);
}

}  // namespace modcsa::gpu
