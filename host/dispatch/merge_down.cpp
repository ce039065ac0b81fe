#include <map>
#include <optional>
#include <set>
#include <utility>

#include "dispatch/repair.hpp"
#include "kernels/contract.hpp"
#include "kernels/disjoint_sets.hpp"

namespace modcsa {
namespace {

template <class A>
class Merger {
 public:
  explicit Merger(const Csr<A>& communities)
      : terms_(communities.terms),
        masses_(communities.masses.begin(), communities.masses.end()),
        links_(communities.nodes()),
        sets_(communities.nodes()) {
    for (Label label = 0; label < communities.nodes(); ++label) {
      by_bulk_.insert(entry(label));
      for (const Arc<A> arc : communities.neighbours(label)) links_[label][arc.head] = arc.weight;
    }
  }

  Partition run(const Stop& stop) && {
    while (by_bulk_.size() > terms_.most_labels && !stop.requested()) merge_best_pair();
    return std::move(sets_).sets();
  }

 private:
  /// The last merges choose among this many of the lightest communities. Earlier ones take the very lightest.
  static constexpr std::size_t kChoice = 24;

  [[nodiscard]] typename A::Mass mass(Label label) const { return A::at(terms_, masses_.data(), label); }
  [[nodiscard]] std::pair<std::int64_t, Label> entry(Label label) const {
    return {A::size(mass(label)), label};
  }

  void merge_best_pair() {
    std::vector<Label> light;
    for (auto next = by_bulk_.begin(); next != by_bulk_.end() && light.size() < kChoice; ++next)
      light.push_back(next->second);
    const std::size_t movers = by_bulk_.size() - terms_.most_labels <= kChoice ? light.size() : 1;
    std::optional<Score> best;
    std::pair<Label, Label> chosen;
    for (const Label from : std::span(light).first(movers)) {
      const auto offer = [&](Label to, std::int64_t link) {
        const Score gain = worth<A>(terms_, link, mass(from), mass(to));
        if (best && gain <= *best) return;
        best = gain;
        chosen = {from, to};
      };
      for (const auto& [to, link] : links_[from]) offer(to, link);
      for (const Label to : light) {
        if (to != from && !links_[from].contains(to)) offer(to, 0);
      }
    }
    if (links_[chosen.first].size() > links_[chosen.second].size()) std::swap(chosen.first, chosen.second);
    merge(chosen.first, chosen.second);
  }

  void merge(Label from, Label to) {
    by_bulk_.erase(entry(from));
    by_bulk_.erase(entry(to));
    typename A::Cell* const row = row_at<A>(terms_, masses_.data(), to);
    A::add(terms_, row, mass(from));
    A::seal(terms_, row);
    by_bulk_.insert(entry(to));
    for (const auto& [other, link] : std::exchange(links_[from], {})) {
      links_[other].erase(from);
      if (other == to) continue;
      links_[to][other] += link;
      links_[other][to] += link;
    }
    sets_.join(from, to);
  }

  GeneralTerms terms_;
  std::vector<typename A::Cell> masses_;
  std::vector<std::map<Label, std::int64_t>> links_;
  std::set<std::pair<std::int64_t, Label>> by_bulk_;
  DisjointSets sets_;
};

}  // namespace

Partition merge_down(const SearchGraph& graph, const Partition& partition, const Stop& stop) {
  if (partition.count <= most_communities(graph) || stop.requested()) return partition;
  return contract(graph, partition, 1).visit([&]<class A>(const Csr<A>& communities) {
    if constexpr (A::kGeneral) return expand(Merger<A>(communities).run(stop), partition);
    return partition;
  });
}

}  // namespace modcsa
