#include "graph/field_graph.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace modcsa {
namespace {

constexpr double kLargestSum = 1 << 18;

DirectedMass both_ways(std::int32_t mass) {
  return {mass, mass};
}
DirectedMass both_ways(DirectedMass mass) {
  return mass;
}

template <class A>
FieldGraph quantise(const Csr<A>& csr, Key key) {
  double heaviest_row = 1;
  double heaviest_mass = 1;
  for (NodeId node = 0; node < csr.nodes(); ++node) {
    std::int64_t sum = 0;
    for (const Arc<A> arc : csr.neighbours(node)) sum += arc.weight;
    heaviest_row = std::max(heaviest_row, static_cast<double>(sum));
    heaviest_mass = std::max(heaviest_mass, static_cast<double>(A::size(csr.masses[node])));
  }
  const double weight_scale = std::min(1.0, kLargestSum / heaviest_row);
  const double mass_scale = std::min(1.0, kLargestSum / heaviest_mass);
  const auto scaled = [](std::int64_t value, double scale) {
    return static_cast<std::int32_t>(std::lround(static_cast<double>(value) * scale));
  };

  FieldGraph field;
  std::vector<Arc<A>> row;
  field.full_mean = 4095;  // Rounding at most doubles a row, and 4095 * 2^19 fits 31 bits.
  field.worth_of_unit = static_cast<double>(csr.terms.attraction) / weight_scale;
  field.repulsion = static_cast<double>(csr.terms.repulsion) / field.worth_of_unit /
                    (mass_scale * mass_scale) / (std::is_same_v<A, Narrow> ? 2 : 1);
  for (NodeId node = 0; node < csr.nodes(); ++node) {
    const DirectedMass mass = both_ways(csr.masses[node]);
    field.masses.push_back({scaled(mass.out, mass_scale), scaled(mass.in, mass_scale)});
    FieldSlice& slice = field.slices[key[node].below(field.slices.size())];
    slice.nodes.push_back(static_cast<std::int32_t>(node));
    row.clear();
    for (const Arc<A> arc : csr.neighbours(node)) row.push_back(arc);
    std::ranges::sort(row, {}, &Arc<A>::head);
    for (const Arc<A> arc : row) {
      slice.columns.push_back(static_cast<std::int32_t>(arc.head));
      slice.weights.push_back(scaled(arc.weight, weight_scale));
    }
    slice.offsets.push_back(static_cast<std::int32_t>(slice.columns.size()));
  }
  return field;
}

}  // namespace

FieldGraph make_field_graph(const SearchGraph& graph, Key key) {
  return graph.visit([&]<class A>(const Csr<A>& csr) -> FieldGraph {
    if constexpr (A::kGeneral) {
      throw std::logic_error("mean field takes a null model of one term");
    } else {
      return quantise(csr, key);
    }
  });
}

}  // namespace modcsa
