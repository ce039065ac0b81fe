#include "graph/adjacency.hpp"

#include "graph/builder.hpp"
#include "support/buckets.hpp"

namespace modcsa {

namespace {

template <class A>
SearchGraph build(const Graph& graph, FixedPoint fixed, bool unit_masses, Coefficients terms) {
  constexpr bool kWide = std::is_same_v<A, Wide>;
  Csr<A> csr;
  csr.terms = terms;
  const std::int64_t one = fixed(1);
  const auto stored = [&](std::size_t edge) {
    return static_cast<typename A::Weight>(graph.weighted() ? fixed(graph.weight(edge)) : one);
  };
  sort_into_buckets(graph.nodes(), csr.offsets, csr.arcs, [&](const auto& add) {
    for (std::size_t index = 0; index < graph.edges().size(); ++index) {
      const auto [source, target] = graph.edges()[index];
      if (source == target) continue;
      add(source, {target, stored(index)});
      add(target, {source, stored(index)});
    }
  });
  typename A::Mass initial{};
  if constexpr (kWide) {
    initial.out = initial.in = unit_masses ? 1 : 0;
  } else {
    initial = unit_masses ? 1 : 0;
  }
  csr.masses.assign(graph.nodes(), initial);
  for (std::size_t index = 0; !unit_masses && index < graph.edges().size(); ++index) {
    const auto [source, target] = graph.edges()[index];
    const auto weight = stored(index);
    if constexpr (kWide) {
      const std::int64_t back = is_oriented(graph) ? 0 : weight;
      csr.masses[source] = csr.masses[source] + DirectedMass{weight, back};
      csr.masses[target] = csr.masses[target] + DirectedMass{back, weight};
    } else {
      csr.masses[source] += weight;
      csr.masses[target] += weight;
    }
  }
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
