#include "graph/adjacency.hpp"

#include "graph/builder.hpp"
#include "kernels/contract.hpp"

namespace modcsa {

namespace {

/// What each node's loops weigh, or with `all` every edge that leaves it. Empty if there are none.
std::vector<std::int64_t> weights_by_source(const Graph& graph, const EdgeWeights& weights, bool all,
                                            int threads) {
  if (!all && graph.self_loops() == 0) return {};
  std::vector<std::int64_t> sums(graph.nodes());
  parallel_each(threads, graph.edges().size(), [&](std::size_t index) {
    const Edge edge = graph.edges()[index];
    if (all || edge.source == edge.target) add_shared(sums[edge.source], weights[index]);
  });
  return sums;
}

template <class A>
void add_degrees(const Graph& graph, const EdgeWeights& weights, int threads, Csr<A>& csr) {
  const std::vector<std::int64_t> loops = weights_by_source(graph, weights, false, threads);
  const std::vector<std::int64_t> out =
      is_oriented(graph) ? weights_by_source(graph, weights, true, threads) : std::vector<std::int64_t>();
  parallel_ranges(threads, csr.nodes(), kLightGrain / 4, [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t node = begin; node < end; ++node) {
      std::int64_t degree = loops.empty() ? 0 : 2 * loops[node];
      if (graph.weighted()) {
        for (const Arc<A> arc : csr.neighbours(node)) degree += arc.weight;
      } else {
        degree += weights.heaviest() * csr.arcs.rows[node].size();
      }
      if constexpr (std::is_same_v<A, Wide>) {
        csr.masses[node] =
            out.empty() ? DirectedMass{degree, degree} : DirectedMass{out[node], degree - out[node]};
      } else {
        csr.masses[node] = static_cast<Narrow::Mass>(degree);
      }
    }
  });
}

template <class A>
void fill(const Graph& graph, const EdgeWeights& weights, Masses masses, typename A::Mass unit, int threads,
          Csr<A>& csr) {
  const bool packed = csr.arcs.can_pack(weights.heaviest(), graph.nodes());
  fill_rows(csr.arcs, graph.nodes(), packed, graph.edges().size(), threads,
            [&weights, edges = graph.edges().data()](std::size_t index, const auto& add) {
              const auto [source, target] = edges[index];
              if (source == target) return;
              const auto weight = static_cast<typename A::Weight>(weights[index]);
              add(source, {target, weight});
              add(target, {source, weight});
            });
  if (masses == Masses::kUnits) {
    csr.masses.assign(graph.nodes(), unit);
  } else {
    csr.masses.resize(graph.nodes());
    add_degrees(graph, weights, threads, csr);
  }
  if (graph.directed()) merge_parallel_arcs(csr, threads);
}

template <class A>
SearchGraph build(const Graph& graph, const std::shared_ptr<const EdgeWeights>& weights, Masses masses,
                  Coefficients terms, typename A::Mass unit, int threads) {
  Csr<A> csr;
  csr.terms = terms;
  // Two directed edges may make one pair of arcs, so the number of arcs is known only from the rows.
  if (graph.directed()) {
    fill(graph, *weights, masses, unit, threads, csr);
    return SearchGraph(std::move(csr));
  }
  const EdgeSource source{graph.edges(), weights->values(), weights->heaviest(), masses == Masses::kUnits,
                          is_oriented(graph)};
  return {std::move(csr), graph.nodes(), 2 * (graph.edges().size() - graph.self_loops()), source,
          [=, &graph](Csr<A>& empty) { fill(graph, *weights, masses, unit, threads, empty); }};
}

}  // namespace

EdgeWeights::EdgeWeights(const Graph& graph, FixedPoint fixed, int threads)
    : values_(graph.weighted() ? graph.edges().size() : 0), heaviest_(graph.weighted() ? 1 : fixed(1)) {
  parallel_each(threads, values_.size(), [&](std::size_t edge) {
    values_[edge] = fixed(graph.weight(edge));
    raise_shared(heaviest_, values_[edge]);
  });
}

SearchGraph build_adjacency(const Graph& graph, const std::shared_ptr<const EdgeWeights>& weights,
                            Masses masses, Coefficients terms, bool wide, int threads) {
  return wide ? build<Wide>(graph, weights, masses, terms, {1, 1}, threads)
              : build<Narrow>(graph, weights, masses, terms, 1, threads);
}

}  // namespace modcsa
