// Contraction. The arcs between two pieces add up in a hash table at the far end of the arena, whose entries
// then become the rows of the next level. Where the arena is tight, that is done for one band of pieces at a
// time.
#pragma once

#include "refine.cuh"
#include "renumber.cuh"

namespace modcsa::gpu {

template <class A>
class ArcTable {
 public:
  /// How many arcs fit between two addresses, both in a table and as rows.
  static __device__ std::size_t capacity(std::uintptr_t begin, std::uintptr_t end) {
    constexpr std::size_t kSpare = 1024;  // For the spare slots, and alignment.
    return end < begin + kSpare ? 0 : (end - begin - kSpare) / kContractionBytes<A>;
  }

  /// It ends at the given address.
  __device__ ArcTable(std::uintptr_t end, ArcIndex arcs)
      : slots_(arcs + arcs / 4 + 32),
        // NOLINTNEXTLINE(performance-no-int-to-ptr)
        pairs_(reinterpret_cast<Pair*>((end - slots_ * (sizeof(Pair) + sizeof(Weight))) / 128 * 128)),
        weights_(reinterpret_cast<Weight*>(pairs_ + slots_)) {}

  __device__ void clear(ThreadGroup group) const {
    group.for_each(slots_, [&](std::uint32_t slot) {
      pairs_[slot] = kEmpty;
      weights_[slot] = 0;
    });
  }
  /// True if the arc is new.
  [[nodiscard]] __device__ bool add(NodeId tail, Arc<A> arc) const {
    const Pair pair = Pair{tail} << 32U | arc.head;
    // A warp waits for its longest search, and in a full table a search among neighbouring slots is long. So
    // the first probes jump.
    constexpr unsigned kJumps = 64;
    std::uint32_t hash = arc.head;
    for (std::uint32_t probe = 0, slot = 0;; ++probe) {
      hash = scramble(hash, (tail + probe) * 0x9E3779B1U);
      slot = probe < kJumps ? static_cast<std::uint32_t>(Pair{hash} * slots_ >> 32U) : slot + 1;
      if (slot == slots_) slot = 0;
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

  std::uint32_t slots_;
  Pair* pairs_;
  Weight* weights_;
};

/// The widest band that has at most so many arcs. `before` holds the most arcs before each piece.
__device__ inline Band widest_band(const ArcIndex* before, Label first, Label count, std::size_t arcs) {
  Label last = before[count] - before[first] <= arcs ? count : first;
  for (Label beyond = count; last + 1 < beyond;) {
    const Label middle = last + (beyond - last) / 2;
    (before[middle] - before[first] <= arcs ? last : beyond) = middle;
  }
  return {first, last};
}

/// Writes the rows of the current band after those so far.
template <class A>
__device__ void contract_band(ThreadGroup group) {
  const TaskState<A>& state = shared<A>().state;
  Contraction<A>& coarse = shared<A>().contraction;
  const Band& band = coarse.band;
  const GraphView<A>& fine = state.level.graph;
  const ArcTable<A> table(state.arena.end, state.space.ranks[band.last] - state.space.ranks[band.first]);
  NodeId* const degrees = state.space.firsts;
  table.clear(group);
  group.for_each(band.size(), [&](Label index) { degrees[band.first + index] = 0; });
  group.sync();
  group.for_each_part(
      fine.nodes,
      [&](NodeId node) {
        if (coarse.pieces[node] - band.first >= band.size()) return Row{};
        return Row{fine.offsets[node], fine.offsets[node + 1], node, coarse.pieces[node]};
      },
      [&](const Row& row, unsigned width) {
        row.for_each_link(fine.arcs, coarse.pieces, width, [&](Label head, typename A::Weight weight) {
          if (head != row.label && table.add(row.label, {head, weight})) atomicAdd(&degrees[row.label], 1U);
        });
      });
  group.sync();
  const ArcIndex placed = scan<A>(
      group, band.size(), [&](Label index) { return degrees[band.first + index]; },
      coarse.offsets + band.first, coarse.placed);
  table.for_each(group, [&](NodeId tail, Arc<A> arc) {
    coarse.arcs[coarse.offsets[tail] + atomicAdd(&degrees[tail], ~0U) - 1] = arc;
  });
  update([&] { coarse.placed = placed; });
  group.sync();
}

/// Gives the pieces their masses and labels, and sums in `ranks` the most arcs that each can have.
template <class A>
__device__ void weigh_pieces(ThreadGroup group) {
  const TaskState<A>& state = shared<A>().state;
  const Contraction<A>& coarse = shared<A>().contraction;
  const auto mass_of = [&](Label piece) { return row_at<A>(state.terms, coarse.masses, piece); };
  ArcIndex* const before = state.space.ranks;
  group.for_each(coarse.count, [&](Label piece) {
    before[piece] = 0;
    clear_row<A>(state.terms, mass_of(piece));
  });
  group.sync();
  const GraphView<A>& fine = state.level.graph;
  group.for_each(fine.nodes, [&](NodeId node) {
    const Label piece = coarse.pieces[node];
    atomic_add_mass<A>(state.terms, mass_of(piece), state.mass(node));
    atomicAdd(&before[piece], fine.offsets[node + 1] - fine.offsets[node]);
    coarse.labels[piece] = state.level.labels[node];  // All the nodes of a piece write the same label.
  });
  group.sync();
  if (A::kGeneral) group.for_each(coarse.count, [&](Label piece) { A::seal(state.terms, mass_of(piece)); });
  scan<A>(
      group, coarse.count,
      [&](Label piece) { return before[piece] < coarse.count ? before[piece] : coarse.count; }, before);
}

/// Makes the level whose nodes are the `count` pieces. False if the arena is too small.
template <class A>
__device__ bool contract(ThreadGroup group, Arena arena, Label* pieces, Label count) {
  TaskState<A>& state = shared<A>().state;
  Contraction<A>& coarse = shared<A>().contraction;
  auto* const finer = arena.take<Level<A>>(1);
  auto* const offsets = arena.take<ArcIndex>(std::size_t{count} + 1);
  auto* const masses = arena.take<typename A::Cell>(std::size_t{count} * A::width(state.terms));
  auto* const labels = arena.take<Label>(count);
  if (arena.overflown()) return false;
  update([&] { coarse = {finer, offsets, masses, labels, arena.take<Arc<A>>(0), pieces, count, 0, {0, 0}}; });
  weigh_pieces<A>(group);
  const auto end_of_rows = [&] { return reinterpret_cast<std::uintptr_t>(coarse.arcs + coarse.placed); };
  while (coarse.band.last < coarse.count) {
    constexpr ArcIndex kMostBands = 32;  // Each reads the piece of every node.
    const std::size_t room = ArcTable<A>::capacity(end_of_rows(), state.arena.end);
    const Band band = widest_band(state.space.ranks, coarse.band.last, coarse.count, room);
    if (band.size() == 0 || room <= state.space.ranks[coarse.count] / kMostBands) return false;
    update([&] { coarse.band = band; });
    contract_band<A>(group);
  }
  update([&] {
    state.level.pieces = coarse.pieces;
    if (group.block == 0) *coarse.finer = state.level;
    state.level = {{coarse.offsets, coarse.arcs, coarse.masses, coarse.count, coarse.placed},
                   coarse.labels,
                   nullptr,
                   coarse.finer};
    state.arena.top = reinterpret_cast<std::uintptr_t>(coarse.arcs);
    state.arena.template take<Arc<A>>(coarse.placed);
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
