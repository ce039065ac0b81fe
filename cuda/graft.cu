// The graft of kernels/graft.cpp on the device. Communities are aligned by all threads at once. One block
// then tries the groups in turn, each with all its moves at once.
#include "kernels/graft.hpp"

#include <bit>

#include "forest.cuh"
#include "levels.hpp"
#include "phases.cuh"

namespace modcsa::gpu {
namespace {

using Word = unsigned long long;
constexpr Word kNoPair = ~Word{0};

/// A node that may move when its group is tried.
struct Entry {
  NodeId node;
  Label group;
};

/// The donor's communities are numbered from the number of nodes on. A group has the number of its lowest
/// community, which is one of the stock's.
template <class A>
struct Graft {
  GraphView<A> graph;
  Coefficients terms;
  Label* labels;
  const Label* donor;
  Word last_slot;
  Word* pairs = nullptr;  ///< A hash table of the communities that overlap.
  Word* overlaps = nullptr;
  Word* weights = nullptr;  ///< This and the next four are by community.
  Word* largest = nullptr;
  Label* partners = nullptr;
  Label* groups = nullptr;
  typename A::Mass* volumes = nullptr;
  Label* parents = nullptr;
  NodeId* starts = nullptr;  ///< Of each group's entries.
  Entry* entries = nullptr;
  Score* gains = nullptr;  ///< By group.
  Label* next = nullptr;   ///< The labels with the moves that are being tried.

  __device__ void clear(std::size_t index) const {
    pairs[index] = kNoPair;
    overlaps[index] = 0;
    if (index >= 2 * std::size_t{graph.nodes}) return;
    weights[index] = largest[index] = starts[index] = 0;
    partners[index] = kNone;
    parents[index] = static_cast<Label>(index);
    volumes[index] = {};
    gains[index] = 0;
  }

  __device__ void weigh(NodeId node) const {
    const Label own = next[node] = labels[node];
    const Label theirs = graph.nodes + donor[node];
    const Word weight = A::size(graph.masses[node]) + 1;
    atomic_add(volumes[own], graph.masses[node]);
    atomicAdd(weights + own, weight);
    atomicAdd(weights + theirs, weight);
    const Word pair = Word{own} << 32U | theirs;
    for (Word slot = Key{pair}[0].bits;; ++slot) {
      const Word held = atomicCAS(pairs + (slot & last_slot), kNoPair, pair);
      if (held != kNoPair && held != pair) continue;
      atomicAdd(overlaps + (slot & last_slot), weight);
      return;
    }
  }

  __device__ void compare(std::size_t slot) const {
    if (pairs[slot] == kNoPair) return;
    const auto own = static_cast<Label>(pairs[slot] >> 32U);
    const auto theirs = static_cast<Label>(pairs[slot]);
    const Word lighter = weights[own] < weights[theirs] ? weights[own] : weights[theirs];
    if (overlaps[slot] > lighter / kSharedPart) join_trees(parents, own, theirs);
    atomicMax(largest + own, overlaps[slot]);
    atomicMax(largest + theirs, overlaps[slot]);
  }

  __device__ void find_partners(std::size_t slot) const {
    if (pairs[slot] == kNoPair) return;
    const auto own = static_cast<Label>(pairs[slot] >> 32U);
    const auto theirs = static_cast<Label>(pairs[slot]);
    if (overlaps[slot] == largest[own]) atomicMin(partners + own, theirs);
    if (overlaps[slot] == largest[theirs]) atomicMin(partners + theirs, own);
  }

  /// A node whose two communities are each other's partners stays, and is in no list.
  template <class Body>
  __device__ void for_each_group(NodeId node, const Body& body) const {
    const Label own = labels[node];
    const Label theirs = graph.nodes + donor[node];
    if (partners[own] == theirs && partners[theirs] == own) return;
    body(groups[own]);
    if (groups[theirs] != groups[own]) body(groups[theirs]);
  }

  [[nodiscard]] __device__ Label target(Entry entry) const {
    const Label theirs = graph.nodes + donor[entry.node];
    const bool as_given = groups[theirs] == entry.group || gains[groups[theirs]] > 0;
    return as_given && partners[partners[theirs]] != theirs ? theirs : partners[theirs];
  }

  /// The change of all penalties is the sum of this over the moves, before them and after.
  [[nodiscard]] __device__ Score penalty(NodeId node) const {
    return A::penalty(terms, graph.masses[node], volumes[next[node]] - volumes[labels[node]]);
  }
  __device__ void shift(NodeId node, Label from, Label to) const {
    if (from == to) return;
    atomic_add(volumes[from], typename A::Mass{} - graph.masses[node]);
    atomic_add(volumes[to], graph.masses[node]);
  }

  /// This thread's part. It adds the arcs that it reads to `work`.
  __device__ std::int64_t change_of_cut(NodeId begin, NodeId end, std::int64_t& work) const {
    constexpr unsigned kTeam = 8;  // Threads to a row: most rows are short.
    std::int64_t change = 0;
    for (NodeId entry = begin + thread_index() / kTeam; entry < end; entry += kPhaseBlock / kTeam) {
      const NodeId node = entries[entry].node;
      if (next[node] == labels[node]) continue;
      for (ArcIndex arc = graph.offsets[node] + thread_index() % kTeam; arc < graph.offsets[node + 1];
           arc += kTeam) {
        const NodeId head = graph.arcs[arc].head;
        const int cut =
            static_cast<int>(next[head] != next[node]) - static_cast<int>(labels[head] != labels[node]);
        // A head that stays does not count the arc back itself.
        change += std::int64_t{graph.arcs[arc].weight} * cut * (next[head] == labels[head] ? 2 : 1);
        ++work;
      }
    }
    return change;
  }

  __device__ void try_groups(Report* report) const {
    std::int64_t work = 0;
    for (NodeId begin = 0, end = 0; begin < starts[graph.nodes]; begin = end) {
      const Label group = entries[begin].group;
      end = starts[group + 1];
      const auto for_each_node = [&](const auto& body) {
        for (NodeId entry = begin + thread_index(); entry < end; entry += kPhaseBlock)
          body(entries[entry].node);
      };
      Score loss = 0;
      for_each_node([&](NodeId node) {
        next[node] = target({node, group});
        loss += penalty(node);
      });
      __syncthreads();
      for_each_node([&](NodeId node) { shift(node, labels[node], next[node]); });
      loss += Score{terms.attraction} * change_of_cut(begin, end, work);
      __syncthreads();
      for_each_node([&](NodeId node) { loss += penalty(node); });
      if (loss != 0) atomic_add(gains[group], -loss);
      __syncthreads();
      for_each_node([&](NodeId node) {
        if (gains[group] <= 0) shift(node, next[node], labels[node]);
        labels[node] = next[node] = gains[group] > 0 ? next[node] : labels[node];
      });
      __syncthreads();
    }
    if (work > 0) atomic_add(report->work, work);
  }
};

}  // namespace

template <class A>
void graft(Stream& stream, const LevelGraph<A>& graph, const DeviceLabels& stock, const DeviceLabels& donor,
           Report* report) {
  const NodeId nodes = graph.nodes();
  const std::size_t communities = 2 * std::size_t{nodes};
  const std::size_t slots = std::bit_ceil(communities);
  Graft<A> state{graph.rows->view(), graph.rows->terms, stock.labels(), donor.labels(), slots - 1};
  const Buffer<char> memory = allocate_arrays(stream, [&](const auto& take) {
    take(slots, state.pairs, state.overlaps);
    take(communities, state.weights, state.largest, state.partners, state.groups, state.volumes,
         state.parents, state.starts, state.entries, state.gains);
    take(nodes, state.next);
  });
  const auto join_partners = [=] __device__(Label community) {
    if (state.partners[community] != kNone) join_trees(state.parents, community, state.partners[community]);
  };
  const auto count = [=] __device__(NodeId node) {
    state.for_each_group(node, [&](Label group) { atomicAdd(state.starts + group, 1U); });
  };
  // Each list fills from its end, so that its offset comes to rest at its start.
  const auto list = [=] __device__(NodeId node) {
    state.for_each_group(node, [&](Label group) {
      state.entries[atomicAdd(state.starts + group, ~0U) - 1] = {node, group};
    });
  };
  run_phases(
      stream, each(slots, [=] __device__(std::size_t index) { state.clear(index); }),
      each(nodes, [=] __device__(NodeId node) { state.weigh(node); }),
      each(slots, [=] __device__(std::size_t slot) { state.compare(slot); }),
      each(slots, [=] __device__(std::size_t slot) { state.find_partners(slot); }),
      each(communities, join_partners),
      each(communities, [=] __device__(Label label) { state.groups[label] = root_of(state.parents, label); }),
      each(nodes, count), running_sums(nodes + 1, state.starts), each(nodes, list));
  run_on_device(stream, together([=] __device__() { state.try_groups(report); }));
  renumber(stream, stock, communities, report);
}

template void graft(Stream&, const LevelGraph<Narrow>&, const DeviceLabels&, const DeviceLabels&, Report*);
template void graft(Stream&, const LevelGraph<Wide>&, const DeviceLabels&, const DeviceLabels&, Report*);

}  // namespace modcsa::gpu
