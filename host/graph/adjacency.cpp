#include "graph/adjacency.hpp"

#include <numeric>

#include "graph/builder.hpp"

namespace modcsa {

namespace {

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
      const std::int64_t back = is_oriented(graph) ? 0 : weight;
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

SearchGraph build_adjacency(const Graph& graph, FixedPoint fixed, Masses masses, Coefficients terms,
                            bool wide) {
  const bool unit_masses = masses == Masses::kUnits;
  return wide ? build<Wide>(graph, fixed, unit_masses, terms)
              : build<Narrow>(graph, fixed, unit_masses, terms);
}

}  // namespace modcsa
