#include "kernels/generation.hpp"

namespace modcsa {

LaneScale lane_scale(const SearchGraph& graph, Score heat) {
  LaneScale scale;
  const auto measure = [&]<class A>(const Csr<A>& csr) {
    std::uint64_t total = 0;
    for (NodeId node = 0; node < csr.nodes(); ++node) {
      const DirectedMass mass = sides_of(csr.mass(node));
      total += std::max(mass.out, mass.in);
      if (mass.out != mass.in) scale.sides = 2;
    }
    scale.mass_shift = std::max(static_cast<int>(std::bit_width(total)) - 30, 0);
    scale.heavy = static_cast<float>(total >> scale.mass_shift) * kHeavyShare;
    const double mean_edge = 256 * static_cast<double>(std::max<Score>(heat, 1));
    const int pairings = std::is_same_v<A, Wide> && scale.sides == 1 ? 2 : 1;
    scale.repulsion =
        std::ldexp(pairings * static_cast<double>(csr.terms.repulsion) / mean_edge, 2 * scale.mass_shift);
    scale.cost_of_cut = static_cast<double>(csr.terms.attraction) / mean_edge;
  };
  graph.is<Narrow>() ? measure(graph.as<Narrow>()) : measure(graph.as<Wide>());
  return scale;
}

}  // namespace modcsa
