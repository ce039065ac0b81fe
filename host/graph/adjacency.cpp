#include "graph/adjacency.hpp"

#include <numeric>

namespace modcsa {

namespace {

/// Adds the two arcs of a pair that is linked both ways.
template <class A>
void merge_parallel_arcs(Csr<A>& csr) {
  ArcIndex end = 0;
  ArcIndex begin = 0;
  for (NodeId node = 0; node < csr.nodes(); ++node) {
    const ArcIndex last = csr.offsets[node + 1];
    std::sort(csr.arcs.begin() + begin, csr.arcs.begin() + last,
              [](Arc<A> a, Arc<A> b) { return a.head < b.head; });
    for (; begin < last; ++begin) {
      if (end > csr.offsets[node] && csr.arcs[end - 1].head == csr.arcs[begin].head) {
        csr.arcs[end - 1].weight += csr.arcs[begin].weight;
      } else {
        csr.arcs[end++] = csr.arcs[begin];
      }
    }
    csr.offsets[node + 1] = end;
  }
  csr.arcs.resize(end);
}

template <class A>
SearchGraph build(const Graph& graph, FixedPoint fixed, bool unit_masses, Coefficients terms) {
  constexpr bool kWide = std::is_same_v<A, Wide>;
  Csr<A> csr;
  csr.terms = terms;
  csr.offsets.assign(std::size_t{graph.nodes()} + 2, 0);
  for (const Edge edge : graph.edges()) {
    if (edge.source == edge.target) continue;
    ++csr.offsets[edge.source + 2];
    ++csr.offsets[edge.target + 2];
  }
  std::partial_sum(csr.offsets.begin(), csr.offsets.end(), csr.offsets.begin());
  csr.arcs.resize(csr.offsets.back());
  typename A::Mass initial{};
  if constexpr (kWide) {
    initial.out = initial.in = unit_masses ? 1 : 0;
  } else {
    initial = unit_masses ? 1 : 0;
  }
  csr.masses.assign(graph.nodes(), initial);
  const std::int64_t one = fixed(1);
  for (std::size_t index = 0; index < graph.edges().size(); ++index) {
    const auto [source, target] = graph.edges()[index];
    const auto weight = static_cast<typename A::Weight>(graph.weighted() ? fixed(graph.weight(index)) : one);
    if (source != target) {
      csr.arcs[csr.offsets[source + 1]++] = {target, weight};
      csr.arcs[csr.offsets[target + 1]++] = {source, weight};
    }
    if (unit_masses) continue;
    if constexpr (kWide) {
      const std::int64_t back = graph.directed() ? 0 : weight;
      csr.masses[source] = csr.masses[source] + DirectedMass{weight, back};
      csr.masses[target] = csr.masses[target] + DirectedMass{back, weight};
    } else {
      csr.masses[source] += weight;
      csr.masses[target] += weight;
    }
  }
  csr.offsets.pop_back();
  if (graph.directed()) merge_parallel_arcs(csr);
  return SearchGraph(std::move(csr));
}

}  // namespace

SearchGraph build_adjacency(const Graph& graph, FixedPoint fixed, bool unit_masses, Coefficients terms,
                            bool wide) {
  return wide ? build<Wide>(graph, fixed, unit_masses, terms)
              : build<Narrow>(graph, fixed, unit_masses, terms);
}

}  // namespace modcsa
