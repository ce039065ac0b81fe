// The lanes' tables, and the ways into and out of them. lane_sweeps.cpp anneals.
#include "cpu/lanes.hpp"

#include "kernels/workers.hpp"

namespace modcsa::cpu {

Lanes::Lanes(const SearchGraph& graph, const LaneScale& scale, int threads)
    : graph_(graph),
      threads_(threads),
      scale_(scale),
      nodes_(graph.nodes()),
      heads_(graph.arcs()),
      weights_(graph.arcs()),
      by_weight_(graph.arcs() + 1),
      rows_(graph.nodes()) {
  graph.is<Narrow>() ? round_graph(graph.as<Narrow>()) : round_graph(graph.as<Wide>());
}

int Lanes::shared() const {
  return threads_for(threads_, heads_.size());
}

template <class Body>
void Lanes::for_each_node(const Body& body) const {
  parallel_ranges(shared(), nodes_.size(), kLightGrain / 8, [&](NodeId begin, NodeId end, int) {
    for (NodeId node = begin; node < end; ++node) body(node);
  });
}

template <class A>
void Lanes::round_graph(const Csr<A>& csr) {
  // The graph is its own transpose, and transposing puts each row in the order of its heads.
  Scratch<ArcIndex> ends(csr.nodes());
  Scratch<typename A::Weight> weights(heads_.size());
  for (NodeId node = 0, arcs = 0; node < csr.nodes(); arcs += csr.neighbours(node++).size())
    ends[node] = arcs;
  // Each thread reads all arcs, which costs far less than writing those of its own heads.
  const int threads = shared();
  parallel_ranges(threads, csr.nodes(), csr.nodes() / threads + 1, [&](NodeId begin, NodeId end, int) {
    for (NodeId node = 0; node < csr.nodes(); ++node) {
      csr.neighbours(node).for_each([&](Arc<A> arc) {
        if (arc.head - begin >= end - begin) return;
        const ArcIndex place = ends[arc.head]++;
        heads_[place] = node;
        weights[place] = arc.weight;
      });
    }
  });
  const auto round_row = [&](NodeId node) {
    const ArcIndex begin = node == 0 ? 0 : ends[node - 1];
    const ArcIndex degree = ends[node] - begin;
    const RowRounding rounding(
        std::accumulate(weights.data() + begin, weights.data() + ends[node], std::int64_t{0}));
    nodes_[node] = rounding.node(scale_, begin, ends[node], sides_of(csr.mass(node)));
    if (degree == 0) return;
    // Each arc marks its first draw, and the later draws follow suit.
    NodeId* const drawn = by_weight_.data() + begin;
    std::fill_n(drawn, degree, 0);
    const std::uint64_t spacing = rounding.spacing(degree);
    std::uint64_t before = 0;
    for (ArcIndex arc = 0; arc < degree; before += weights[begin + arc++]) {
      weights_[begin + arc] = rounding.weight(before, weights[begin + arc]);
      const ArcIndex draw = RowRounding::first_draw(node, spacing, before >> rounding.shift);
      if (draw < degree) drawn[draw] = arc;
    }
    for (ArcIndex draw = 0, arc = 0; draw < degree; ++draw)
      drawn[draw] = heads_[begin + (arc = std::max(arc, drawn[draw]))];
  };
  parallel_ranges(threads, csr.nodes(), row_grain(csr), [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t node = begin; node < end; ++node) round_row(node);
  });
}

bool Lanes::put(const Partition& partition, std::uint32_t lanes) {
  std::vector<Label> numbers(partition.count, kNone);
  Label count = 0;
  for (NodeId node = 0; node < nodes_.size(); ++node) {
    if (Label& number = numbers[partition.labels[node]]; number == kNone && !is_isolated(node))
      number = count++;
  }
  if (count > kMostLaneCommunities) return false;
  Row chosen{};
  for (unsigned lane = 0; lane < kLanes; ++lane) chosen.lanes[lane] = (lanes >> lane & 1U) != 0 ? 0xFFFF : 0;
  const bool first = labels_ == 0;
  for_each_node([&](NodeId node) {
    const auto label = static_cast<LaneLabel>(is_isolated(node) ? 0 : numbers[partition.labels[node]]);
    Row row = first ? Row{} : rows_[node];
    for (int lane = 0; lane < kLanes; ++lane)
      row.lanes[lane] = (label & chosen.lanes[lane]) | (row.lanes[lane] & ~chosen.lanes[lane]);
    rows_[node] = row;
  });
  labels_ = std::max({labels_, count, 1U});
  volumes_.clear();
  return true;
}

void Lanes::put_expanded(const Lanes& coarse, const Partition& pieces) {
  labels_ = coarse.labels_;
  for_each_node([&](NodeId node) { rows_[node] = coarse.rows_[pieces.labels[node]]; });
  volumes_.clear();
}

void Lanes::put_restricted(const Lanes& fine, const Partition& pieces, std::span<const int, kLanes> sources) {
  labels_ = fine.labels_;
  const std::vector<NodeId> firsts = first_nodes(pieces);
  for_each_node([&](NodeId node) {
    for (int lane = 0; lane < kLanes; ++lane)
      rows_[node].lanes[lane] = fine.rows_[firsts[node]].lanes[sources[lane]];
  });
  volumes_.clear();
}

Partition Lanes::get(int lane) const {
  std::vector<Label> found(nodes_.size());
  Label alone = labels();
  for (NodeId node = 0; node < found.size(); ++node)
    found[node] = is_isolated(node) ? alone++ : rows_[node].lanes[lane];
  return canonical(std::move(found));
}

void Lanes::count_volumes() {
  volumes_.assign(std::size_t{labels()} * kLanes * scale_.sides, 0);
  for (NodeId node = 0; node < nodes_.size();) {
    // Neighbouring nodes often have the same labels.
    const Row& row = rows_[node];
    std::int32_t masses[2] = {};
    for (; node < nodes_.size() && differing(row, rows_[node]) == 0; ++node) {
      for (int side = 0; side < 2; ++side) masses[side] += nodes_[node].masses[side];
    }
    for (int side = 0; side < scale_.sides; ++side) {
      for (std::size_t lane = 0; lane < kLanes; ++lane)
        volumes_[(row.lanes[lane] * std::size_t{kLanes} + lane) * scale_.sides + side] += masses[side];
    }
  }
}

std::array<double, kLanes> Lanes::losses() const {
  // An edge's weight is booked under each byte of the bits that say where it is cut.
  using Booked = std::array<std::array<std::int64_t, 256>, kLanes / 8>;
  std::vector<Booked> of_workers(shared());
  const auto book = [&]<class A>(const Csr<A>& csr) {
    parallel_ranges(std::ssize(of_workers), csr.nodes(), row_grain(csr),
                    [&](NodeId begin, NodeId end, int worker) {
                      Booked& booked = of_workers[worker];
                      for (NodeId node = begin; node < end; ++node) {
                        csr.neighbours(node).for_each([&](Arc<A> arc) {
                          if (arc.head > node) return;
                          const std::uint32_t cut = differing(rows_[node], rows_[arc.head]);
                          for (unsigned byte = 0; cut != 0 && byte < booked.size(); ++byte)
                            booked[byte][cut >> 8 * byte & 255U] += arc.weight;
                        });
                      }
                    });
  };
  graph_.is<Narrow>() ? book(graph_.as<Narrow>()) : book(graph_.as<Wide>());
  std::array<std::int64_t, kLanes> squares{};
  const int sides = scale_.sides;
  for (std::size_t cell = 0; cell < volumes_.size() / sides; ++cell)
    squares[cell % kLanes] += std::int64_t{volumes_[cell * sides]} * volumes_[cell * sides + sides - 1];
  std::array<double, kLanes> found{};
  for (unsigned lane = 0; lane < kLanes; ++lane) {
    std::int64_t cut = 0;
    for (const Booked& booked : of_workers) {
      for (unsigned bits = 0; bits < 256; ++bits) cut += booked[lane / 8][bits] * (bits >> lane % 8 & 1U);
    }
    found[lane] = scale_.loss(cut, squares[lane]);
  }
  return found;
}

Partition Lanes::meet(const Partition& partition, const LaneSignature& lanes, Label most) const {
  Partition atoms{std::vector<Label>(nodes_.size())};
  std::vector<Label> slots(std::bit_ceil(2 * std::size_t{most} + 2), kNone);
  std::vector<std::uint64_t> signatures;
  for (NodeId node = 0; node < nodes_.size(); ++node) {
    const auto words = std::bit_cast<std::array<std::uint64_t, LaneSignature::kWords>>(rows_[node]);
    const std::uint64_t signature = lanes(partition.labels[node], words.data());
    std::size_t slot = Key{signature}[0].bits & (slots.size() - 1);
    while (slots[slot] != kNone && signatures[slots[slot]] != signature)
      slot = (slot + 1) & (slots.size() - 1);
    if (slots[slot] == kNone) {
      if (atoms.count == most) return {};
      slots[slot] = atoms.count++;
      signatures.push_back(signature);
    }
    atoms.labels[node] = slots[slot];
  }
  return atoms;
}

}  // namespace modcsa::cpu
