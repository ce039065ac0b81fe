#include "levels.hpp"

#include <bit>

#include "forest.cuh"
#include "kernels/refine_rules.hpp"
#include "phases.cuh"

namespace modcsa::gpu {

// A label's new number counts the first nodes that precede its own.
void renumber(Stream& stream, const DeviceLabels& partition, std::size_t bound, Report* report) {
  const NodeId nodes = partition.nodes();
  const Buffer<NodeId> scratch(stream, nodes + bound);
  NodeId* const ranks = scratch.data();
  NodeId* const first_of = ranks + nodes;
  Label* const labels = partition.labels();
  NodeId* const firsts = partition.firsts();
  const auto find_firsts = [=] __device__(NodeId node) {
    if (labels[node] != kNone && (node == 0 || labels[node - 1] != labels[node]))
      atomicMin(first_of + labels[node], node);
  };
  const auto mark = [=] __device__(NodeId node) {
    ranks[node] = labels[node] != kNone && first_of[labels[node]] == node ? 1 : 0;
  };
  const auto rewrite = [=] __device__(NodeId node) {
    if (node + 1 == nodes) report->count = ranks[node];
    if (labels[node] == kNone) return;
    const NodeId first = first_of[labels[node]];
    labels[node] = ranks[first] - 1;
    if (first == node) firsts[labels[node]] = node;
  };
  run_phases(stream, fill(bound, first_of, kNone), each(nodes, find_firsts), each(nodes, mark),
             running_sums(nodes, ranks), each(nodes, rewrite));
}

namespace {

/// Pieces are numbered by their first nodes, so labels stay canonical either way.
DeviceLabels gather(Stream& stream, const DeviceLabels& partition, const NodeId* places, NodeId count) {
  DeviceLabels gathered(stream, count, partition.count);
  const Label* const from = partition.labels();
  Label* const to = gathered.labels();
  run_on_device(stream, each(count, [=] __device__(NodeId node) { to[node] = from[places[node]]; }));
  return gathered;
}

}  // namespace

DeviceLabels restrict_to(Stream& stream, const DeviceLabels& partition, const DeviceLabels& pieces) {
  return gather(stream, partition, pieces.firsts(), pieces.count);
}

DeviceLabels expand(Stream& stream, const DeviceLabels& of_pieces, const DeviceLabels& pieces) {
  return gather(stream, of_pieces, pieces.labels(), pieces.nodes());
}

DeviceLabels copy_of(Stream& stream, const DeviceLabels& partition) {
  DeviceLabels copy(stream, partition.nodes(), partition.count);
  const Label* const from = partition.labels();
  Label* const to = copy.labels();
  run_on_device(stream, each(copy.nodes(), [=] __device__(NodeId node) { to[node] = from[node]; }));
  return copy;
}

// Each node takes the number of the first to put its signature in a hash table.
DeviceLabels group_by(Stream& stream, const Buffer<std::uint64_t>& signatures, Report* report) {
  const auto nodes = static_cast<NodeId>(signatures.size());
  DeviceLabels groups(stream, nodes);
  const std::size_t size = std::bit_ceil(2 * std::size_t{nodes});
  const Buffer<NodeId> table(stream, size);
  NodeId* const slots = table.data();
  const std::uint64_t* const keys = signatures.data();
  Label* const owners = groups.labels();
  const auto enter = [=] __device__(NodeId node) {
    for (std::size_t slot = Key{keys[node]}[0].bits;; ++slot) {
      const NodeId held = atomicCAS(slots + (slot & (size - 1)), kNone, node);
      if (held != kNone && keys[held] != keys[node]) continue;
      owners[node] = held == kNone ? node : held;
      return;
    }
  };
  run_phases(stream, fill(size, slots, kNone), each(nodes, enter));
  renumber(stream, groups, nodes, report);
  return groups;
}

DeviceLabels meet(Stream& stream, std::span<const DeviceLabels* const> partitions, Report* report) {
  std::vector<Parent> parents;
  for (const DeviceLabels* partition : partitions) parents.push_back({partition->labels(), partition->count});
  const Buffer<Parent> list(stream, parents);
  const Buffer<std::uint64_t> signatures(stream, partitions.front()->nodes());
  const auto sign = [all = list.data(), count = list.size(),
                     keys = signatures.data()] __device__(NodeId node) {
    std::uint64_t sum = 0;
    for (std::size_t index = 0; index < count; ++index) sum += signature_of(all[index].labels[node], index);
    keys[node] = sum;
  };
  run_on_device(stream, each(signatures.size(), sign));
  return group_by(stream, signatures, report);
}

Buffer<NodeId> sizes_of(Stream& stream, const DeviceLabels& partition) {
  Buffer<NodeId> counted(stream, partition.count);
  NodeId* const sizes = counted.data();
  const Label* const labels = partition.labels();
  run_phases(stream, fill(partition.count, sizes),
             each(partition.nodes(), [=] __device__(NodeId node) { atomicAdd(sizes + labels[node], 1U); }));
  return counted;
}

template <class A>
LevelGraph<A> LevelGraph<A>::with_tails(Stream& stream, std::shared_ptr<const DeviceGraph<A>> rows) {
  const GraphView<A> graph = rows->view();
  LevelGraph level{std::move(rows), Buffer<NodeId>(stream, graph.arc_count)};
  NodeId* const tail_of = level.tails.data();
  const auto find_tail = [=] __device__(ArcIndex arc) {
    tail_of[arc] = count_leading(graph.nodes, [&](NodeId node) { return graph.offsets[node + 1] <= arc; });
  };
  run_on_device(stream, each(level.arcs(), find_tail));
  return level;
}

template <class A>
void LevelGraph<A>::score(Stream& stream, const DeviceLabels& partition, Report* report) const {
  const GraphView<A> graph = rows->view();
  const Coefficients terms = rows->terms;
  const NodeId* const tail_of = tails.data();
  const Label* const labels = partition.labels();
  const Buffer<typename A::Mass> scratch(stream, nodes());
  typename A::Mass* const volumes = scratch.data();
  const auto clear = [=] __device__(NodeId label) {
    volumes[label] = {};
    if (label == 0) report->penalty = report->cuts[0] = 0;
  };
  const auto add_mass = [=] __device__(NodeId node) {
    atomic_add(volumes[labels[node]], graph.masses[node]);
  };
  const auto penalty = [=] __device__(Label label) { return A::own_penalty(terms, volumes[label]); };
  const auto cut = [=] __device__(ArcIndex arc) {
    return labels[tail_of[arc]] != labels[graph.arcs[arc].head] ? graph.arcs[arc].weight : 0;
  };
  run_phases(stream, each(nodes(), clear), each(nodes(), add_mass), total(nodes(), &report->penalty, penalty),
             total(arcs(), &report->cuts[0], cut));
}

template <class A>
DeviceLabels LevelGraph<A>::refine(Stream& stream, const DeviceLabels& partition, std::uint32_t salt,
                                   Report* report) const {
  const GraphView<A> graph = rows->view();
  const NodeId* const tail_of = tails.data();
  const Label* const labels = partition.labels();
  DeviceLabels pieces(stream, nodes());
  Label* const roots = pieces.labels();
  NodeId* const partners = pieces.firsts();
  const Buffer<unsigned long long> scratch(stream, nodes());
  unsigned long long* const best = scratch.data();
  const auto rank_tie = [=] __device__(ArcIndex index) {
    const NodeId node = tail_of[index];
    const Arc<A> arc = graph.arcs[index];
    if (labels[arc.head] != labels[node]) return;
    const float strength = tie_strength<A>(node, lightness<A>(graph.masses[node]), arc,
                                           lightness<A>(graph.masses[arc.head]), salt);
    atomicMax(best + node, static_cast<unsigned long long>(tie_rank(strength, arc.head)));
  };
  const auto point = [=] __device__(NodeId node) { partners[node] = partner_of(node, best[node]); };
  const auto find_root = [=] __device__(NodeId node) { roots[node] = piece_root(partners, node); };
  run_phases(stream, fill(nodes(), best), each(arcs(), rank_tie), each(nodes(), point),
             each(nodes(), find_root));
  renumber(stream, pieces, nodes(), report);
  return pieces;
}

template <class A>
DeviceLabels LevelGraph<A>::connected_pieces(Stream& stream, const DeviceLabels& partition,
                                             Report* report) const {
  const Arc<A>* const all_arcs = rows->arcs.data();
  const NodeId* const tail_of = tails.data();
  const Label* const labels = partition.labels();
  DeviceLabels pieces(stream, nodes());
  Label* const roots = pieces.labels();
  NodeId* const parents = pieces.firsts();
  const auto plant = [=] __device__(NodeId node) { parents[node] = node; };
  const auto join = [=] __device__(ArcIndex arc) {
    const NodeId head = all_arcs[arc].head;
    if (head < tail_of[arc] && labels[head] == labels[tail_of[arc]]) join_trees(parents, tail_of[arc], head);
  };
  const auto find_root = [=] __device__(NodeId node) { roots[node] = root_of(parents, node); };
  run_phases(stream, each(nodes(), plant), each(arcs(), join), each(nodes(), find_root));
  renumber(stream, pieces, nodes(), report);
  return pieces;
}

// The arcs within pieces, and one more in case there is none, get a key above all others.
template <class A>
Links LevelGraph<A>::link(Stream& stream, const DeviceLabels& pieces, Report* report) const {
  const GraphView<A> graph = rows->view();
  const NodeId* const tail_of = tails.data();
  const Label* const piece_of = pieces.labels();
  const std::uint64_t count = pieces.count;
  const auto bits = static_cast<int>(std::bit_width(count));
  Links links{{stream, arcs() + 1}, {stream, arcs() + 1}};
  std::uint64_t* const keys = links.keys.data();
  std::uint64_t* const weights = links.weights.data();
  const auto make_key = [=] __device__(ArcIndex arc) {
    const bool real = arc < graph.arc_count;
    const std::uint64_t tail = real ? piece_of[tail_of[arc]] : 0;
    const std::uint64_t head = real ? piece_of[graph.arcs[arc].head] : 0;
    keys[arc] = tail != head ? tail << bits | head : count << bits;
    weights[arc] = tail != head ? graph.arcs[arc].weight : 0;
  };
  run_on_device(stream, each(arcs() + 1, make_key));
  sum_by_key(stream, keys, weights, arcs() + 1, 2 * bits, &report->count);
  return links;
}

template <class A>
LevelGraph<A> LevelGraph<A>::contract(Stream& stream, const DeviceLabels& pieces, const Links& links,
                                      ArcIndex count) const {
  LevelGraph coarse{std::make_shared<DeviceGraph<A>>(stream, pieces.count, count, rows->terms),
                    {stream, count}};
  const typename A::Mass* const fine_masses = rows->masses.data();
  const Label* const piece_of = pieces.labels();
  const Label piece_count = pieces.count;
  const auto bits = static_cast<int>(std::bit_width(pieces.count));
  const std::uint64_t* const keys = links.keys.data();
  const std::uint64_t* const weights = links.weights.data();
  ArcIndex* const offsets = coarse.rows->offsets.data();
  Arc<A>* const all_arcs = coarse.rows->arcs.data();
  typename A::Mass* const masses = coarse.rows->masses.data();
  NodeId* const tail_of = coarse.tails.data();
  const auto open_row = [=] __device__(Label piece) {
    offsets[piece] = count_leading(count, [&](ArcIndex arc) { return keys[arc] >> bits < piece; });
    if (piece < piece_count) masses[piece] = {};
  };
  const auto add_mass = [=] __device__(NodeId node) {
    atomic_add(masses[piece_of[node]], fine_masses[node]);
  };
  const auto place = [=] __device__(ArcIndex arc) {
    tail_of[arc] = static_cast<NodeId>(keys[arc] >> bits);
    all_arcs[arc] = {static_cast<NodeId>(keys[arc] & ((1ULL << bits) - 1)),
                     static_cast<typename A::Weight>(weights[arc])};
  };
  run_phases(stream, each(pieces.count + 1, open_row), each(nodes(), add_mass), each(count, place));
  return coarse;
}

template struct LevelGraph<Narrow>;
template struct LevelGraph<Wide>;

}  // namespace modcsa::gpu
