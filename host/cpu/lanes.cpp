// The lanes' tables, and the ways into and out of them. lane_sweeps.cpp anneals.
#include "cpu/lanes.hpp"

#include <cmath>

#include "kernels/workers.hpp"

namespace modcsa::cpu {
namespace {

DirectedMass sides_of(std::int32_t mass) {
  return {mass, mass};
}
DirectedMass sides_of(DirectedMass mass) {
  return mass;
}

}  // namespace

Lanes::Lanes(const SearchGraph& graph, double mean_edge, int threads)
    : graph_(graph),
      threads_(threads),
      nodes_(graph.nodes()),
      heads_(graph.arcs()),
      weights_(graph.arcs()),
      by_weight_(graph.arcs() + 1),
      rows_(graph.nodes()) {
  graph.is<Narrow>() ? round_graph(graph.as<Narrow>(), mean_edge) : round_graph(graph.as<Wide>(), mean_edge);
}

template <class A>
void Lanes::round_graph(const Csr<A>& csr, double mean_edge) {
  std::uint64_t total = 0;
  ArcIndex arcs = 0;
  for (NodeId node = 0; node < csr.nodes(); ++node) {
    const DirectedMass mass = sides_of(csr.mass(node));
    total += std::max(mass.out, mass.in);
    if (mass.out != mass.in) sides_ = 2;
    nodes_[node].begin = arcs;
    nodes_[node].end = arcs += csr.neighbours(node).size();
  }
  const int mass_shift = std::max(static_cast<int>(std::bit_width(total)) - 30, 0);
  const int pairings = std::is_same_v<A, Wide> && sides_ == 1 ? 2 : 1;
  repulsion_ = std::ldexp(pairings * static_cast<double>(csr.terms.repulsion) / mean_edge, 2 * mass_shift);
  cost_of_cut_ = static_cast<double>(csr.terms.attraction) / mean_edge;

  parallel_ranges(
      threads_for(threads_, arcs), csr.nodes(), row_grain(csr), [&](std::size_t begin, std::size_t end, int) {
        for (std::size_t index = begin; index < end; ++index) {
          const auto row = csr.neighbours(index);
          LaneNode& node = nodes_[index];
          const DirectedMass mass = row.empty() ? DirectedMass{} : sides_of(csr.mass(index));
          const auto rounded = [&](std::int64_t value) {
            return static_cast<std::int32_t>((2 * value + (1LL << mass_shift)) >> (mass_shift + 1));
          };
          node.masses[0] = rounded(mass.out);
          node.masses[1] = rounded(mass.in);
          std::uint64_t links = 0;
          row.for_each([&](Arc<A> arc) { links += arc.weight; });
          // It is the running sum that is rounded, so that even a hub's row adds up. Small weights stay
          // exact.
          const int shift = std::max(static_cast<int>(std::bit_width(links)) - 16, 0);
          node.unit = static_cast<float>(cost_of_cut_ * static_cast<double>(1ULL << shift));
          node.warmth = std::sqrt(static_cast<float>(cost_of_cut_ * static_cast<double>(links)));
          NodeId* const heads = heads_.data() + node.begin;
          std::uint16_t* const weights = weights_.data() + node.begin;
          NodeId* const drawn = by_weight_.data() + node.begin;
          std::uint64_t sum = 0;
          std::size_t place = 0;
          row.for_each([&](Arc<A> arc) {
            heads[place] = arc.head;
            drawn[place] = 0;
            weights[place++] = static_cast<std::uint16_t>(((sum + arc.weight) >> shift) - (sum >> shift));
            sum += arc.weight;
          });
          // Each arc marks the first of the evenly spaced draws that fall on it, and the later draws follow
          // suit.
          const std::uint64_t spacing =
              row.empty() ? 0 : (std::uint64_t{row.size()} << 32U) / (links >> shift);
          std::uint64_t position = scramble(static_cast<NodeId>(index), 0);
          for (ArcIndex arc = 0; arc < row.size(); position += spacing * weights[arc++]) {
            if (position >> 32U < row.size()) drawn[position >> 32U] = arc;
          }
          for (ArcIndex draw = 0, arc = 0; draw < row.size(); ++draw)
            drawn[draw] = heads[arc = std::max(arc, drawn[draw])];
        }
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
  for (NodeId node = 0; node < nodes_.size(); ++node) {
    const auto label = static_cast<LaneLabel>(is_isolated(node) ? 0 : numbers[partition.labels[node]]);
    Row row = first ? Row{} : rows_[node];
    for (int lane = 0; lane < kLanes; ++lane)
      row.lanes[lane] = (label & chosen.lanes[lane]) | (row.lanes[lane] & ~chosen.lanes[lane]);
    rows_[node] = row;
  }
  labels_ = std::max({labels_, count, 1U});
  volumes_.clear();
  return true;
}

void Lanes::put_expanded(const Lanes& coarse, const Partition& pieces) {
  labels_ = coarse.labels_;
  for (NodeId node = 0; node < nodes_.size(); ++node) rows_[node] = coarse.rows_[pieces.labels[node]];
  volumes_.clear();
}

void Lanes::put_restricted(const Lanes& fine, const Partition& pieces, std::span<const int, kLanes> sources) {
  labels_ = fine.labels_;
  const std::vector<NodeId> firsts = first_nodes(pieces);
  for (NodeId node = 0; node < nodes_.size(); ++node) {
    for (int lane = 0; lane < kLanes; ++lane)
      rows_[node].lanes[lane] = fine.rows_[firsts[node]].lanes[sources[lane]];
  }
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
  volumes_.assign(std::size_t{labels()} * kLanes * sides_, 0);
  for (NodeId node = 0; node < nodes_.size();) {
    // Neighbouring nodes often have the same labels.
    const Row& row = rows_[node];
    std::int32_t masses[2] = {};
    for (; node < nodes_.size() && differing(row, rows_[node]) == 0; ++node) {
      for (int side = 0; side < 2; ++side) masses[side] += nodes_[node].masses[side];
    }
    for (int side = 0; side < sides_; ++side) {
      for (std::size_t lane = 0; lane < kLanes; ++lane)
        volumes_[(row.lanes[lane] * std::size_t{kLanes} + lane) * sides_ + side] += masses[side];
    }
  }
}

std::array<int, kLanes> Lanes::best_first() const {
  // An edge's weight is booked under each byte of the bits that say where it is cut.
  std::array<std::array<std::int64_t, 256>, kLanes / 8> booked{};
  const auto book = [&]<class A>(const Csr<A>& csr) {
    for (NodeId node = 0; node < csr.nodes(); ++node) {
      csr.neighbours(node).for_each([&](Arc<A> arc) {
        if (arc.head > node) return;
        const std::uint32_t cut = differing(rows_[node], rows_[arc.head]);
        for (unsigned byte = 0; cut != 0 && byte < booked.size(); ++byte)
          booked[byte][cut >> 8 * byte & 255U] += arc.weight;
      });
    }
  };
  graph_.is<Narrow>() ? book(graph_.as<Narrow>()) : book(graph_.as<Wide>());
  std::array<double, kLanes> losses{};
  for (unsigned lane = 0; lane < kLanes; ++lane) {
    std::int64_t cut = 0;
    for (unsigned bits = 0; bits < 256; ++bits) cut += booked[lane / 8][bits] * (bits >> lane % 8 & 1U);
    losses[lane] = 2 * cost_of_cut_ * static_cast<double>(cut);
  }
  for (std::size_t cell = 0; cell < volumes_.size(); cell += sides_)
    losses[cell / sides_ % kLanes] += repulsion_ * sides_ * volumes_[cell] * volumes_[cell + sides_ - 1];
  std::array<int, kLanes> order{};
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int lane) { return losses[lane]; });
  return order;
}

// Nodes are grouped by a 64-bit signature. A collision would only make one set coarser.
Partition Lanes::meet(const Partition& partition, std::span<const int> lanes, Label most) const {
  Row mask{};
  for (const int lane : lanes) mask.lanes[lane] = 0xFFFF;
  const auto words_of = [](const Row& row) { return std::bit_cast<std::array<std::uint64_t, 8>>(row); };
  const auto masks = words_of(mask);
  Partition atoms{std::vector<Label>(nodes_.size())};
  std::vector<Label> slots(std::bit_ceil(2 * std::size_t{most} + 2), kNone);
  std::vector<std::uint64_t> signatures;
  for (NodeId node = 0; node < nodes_.size(); ++node) {
    const auto words = words_of(rows_[node]);
    std::uint64_t signature = partition.labels[node];
    for (std::size_t word = 0; word < words.size(); ++word) {
      const std::uint64_t mixed = (words[word] & masks[word]) * (Key{1}[word].bits | 1U);
      signature += mixed ^ mixed >> 29U;
    }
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
