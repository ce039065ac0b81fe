#pragma once

#include "graph/fixed_point.hpp"
#include "kernels/csr.hpp"

namespace modcsa {

/// Adds up the arcs of each pair that is linked more than once.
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

enum class Masses : std::uint8_t { kDegrees, kUnits };

/// The graph as the kernels see it.
SearchGraph build_adjacency(const Graph& graph, FixedPoint fixed, Masses masses, Coefficients terms,
                            bool wide);

}  // namespace modcsa
