#include "operators/neighbourhoods.hpp"

namespace modcsa {
namespace {

template <class A>
Neighbourhood grow(const Csr<A>& communities, Label seed, std::uint32_t size, std::vector<bool>& taken) {
  Neighbourhood grown;
  std::map<Label, std::int64_t> ties{{seed, 0}};
  while (grown.size() < size && !ties.empty()) {
    const Label next = std::ranges::max_element(ties, {}, [](const auto& tie) { return tie.second; })->first;
    ties.erase(next);
    taken[next] = true;
    grown.push_back(next);
    for (const Arc<A> arc : communities.neighbours(next)) {
      if (!taken[arc.head]) ties[arc.head] += arc.weight;
    }
  }
  return grown;
}

/// A random order in which a community's chance to come next is the square of its mass, as is its penalty.
template <class A>
std::vector<Label> heavy_first(const Csr<A>& communities, Key key) {
  std::vector<double> waits(communities.nodes());
  for (Label label = 0; label < waits.size(); ++label) {
    const auto mass = static_cast<double>(A::size(communities.mass(label)) + 1);
    waits[label] = -portable_log(key[label].unit()) / (mass * mass);
  }
  std::vector<Label> order = singletons(communities.nodes()).labels;
  std::ranges::stable_sort(order, {}, [&](Label label) { return waits[label]; });
  return order;
}

}  // namespace

std::vector<Neighbourhood> neighbourhoods(const SearchGraph& communities, std::uint32_t size, Key key) {
  std::vector<Neighbourhood> all;
  std::vector<bool> taken(communities.nodes());
  communities.visit([&](const auto& csr) {
    for (const Label seed : heavy_first(csr, key)) {
      if (!taken[seed]) all.push_back(grow(csr, seed, size, taken));
    }
  });
  std::erase_if(all, [](const Neighbourhood& one) { return one.size() < 2; });
  return all;
}

}  // namespace modcsa
