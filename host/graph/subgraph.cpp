#include "graph/subgraph.hpp"

#include <optional>

#include "support/parallel.hpp"

namespace modcsa {
namespace {

struct Place {
  Label part;
  NodeId node;
};

template <class A>
Csr<A> induce(const Csr<A>& whole, std::span<const NodeId> nodes, Label part, std::span<const Place> places) {
  Csr<A> csr;
  csr.terms = whole.terms;
  std::size_t room = 1;
  for (const NodeId node : nodes) room += whole.neighbours(node).size();
  csr.arcs.lay_out(static_cast<NodeId>(nodes.size()), room, whole.arcs.packed());
  ArcIndex end = 0;
  for (const NodeId node : nodes) {
    const ArcIndex begin = end;
    for (const Arc<A> arc : whole.neighbours(node)) {
      csr.arcs.set(end, {places[arc.head].node, arc.weight});
      end += places[arc.head].part == part ? 1 : 0;
    }
    csr.arcs.rows[places[node].node] = {begin, end};
    const auto row = whole.masses.begin() + std::size_t{node} * A::width(whole.terms);
    csr.masses.insert(csr.masses.end(), row, row + A::width(whole.terms));
  }
  csr.arcs.count = end;
  return csr;
}

}  // namespace

std::vector<Subgraph> subgraphs(const SearchGraph& graph, const Partition& partition,
                                std::span<const Label> part_of, Label parts, int threads) {
  std::vector<std::vector<NodeId>> nodes(parts);
  std::vector<Place> places(graph.nodes(), {kNone, 0});
  for (NodeId node = 0; node < graph.nodes(); ++node) {
    const Label part = part_of[partition.labels[node]];
    if (part == kNone) continue;
    places[node] = {part, static_cast<NodeId>(nodes[part].size())};
    nodes[part].push_back(node);
  }
  std::vector<std::optional<SearchGraph>> graphs(parts);
  parallel_for(threads, parts, [&](std::size_t part, int) {
    graph.visit([&](const auto& csr) {
      graphs[part].emplace(induce(csr, nodes[part], static_cast<Label>(part), places));
    });
  });
  std::vector<Subgraph> result;
  result.reserve(parts);
  for (Label part = 0; part < parts; ++part)
    result.push_back({std::move(nodes[part]), std::move(*graphs[part])});
  return result;
}

Partition with_parts_replaced(const Partition& partition, std::span<const Subgraph> parts,
                              std::span<const Partition* const> pieces) {
  std::vector<Label> labels = partition.labels;
  Label first = partition.count;
  for (std::size_t part = 0; part < parts.size(); ++part) {
    for (std::size_t index = 0; index < parts[part].nodes.size(); ++index)
      labels[parts[part].nodes[index]] = first + pieces[part]->labels[index];
    first += pieces[part]->count;
  }
  return canonical(std::move(labels));
}

}  // namespace modcsa
