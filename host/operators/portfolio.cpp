#include "operators/portfolio.hpp"

#include "kernels/lane_rules.hpp"

namespace modcsa {

bool has_one_term(const SearchGraph& graph) {
  return graph.general() == nullptr;
}

std::span<const OperatorRow> all_operators() {
#define MODCSA_ROW(name) name##_operator(),
  static const OperatorRow kRows[] = {
#include "operators/all_operators.inc"
  };
#undef MODCSA_ROW
  return kRows;
}

bool fits_lanes(const SearchGraph& graph, const Partition& partition) {
  Label count = partition.count;
  graph.visit([&](const auto& csr) {
    for (NodeId node = 0; node < csr.nodes() && count > kMostLaneCommunities; ++node)
      count -= csr.neighbours(node).empty() ? 1 : 0;
  });
  return has_one_term(graph) && count <= kMostLaneCommunities;
}

}  // namespace modcsa
