#include "runtime/merge_down.hpp"

#include <map>
#include <optional>
#include <set>
#include <utility>

#include "graph/disjoint_sets.hpp"
#include "kernels/contract.hpp"
#include "runtime/work.hpp"

namespace modcsa {
namespace {

class Merger {
 public:
  explicit Merger(const Csr<General>& communities)
      : terms_(communities.terms),
        masses_(communities.masses.begin(), communities.masses.end()),
        links_(communities.nodes()),
        sets_(communities.nodes()) {
    for (Label label = 0; label < communities.nodes(); ++label) {
      by_bulk_.insert(entry(label));
      for (const Arc<General> arc : communities.neighbours(label)) links_[label][arc.head] = arc.weight;
    }
  }

  Partition run() && {
    while (by_bulk_.size() > terms_.most_labels) merge_best_pair();
    return std::move(sets_).sets();
  }

 private:
  /// The last merges choose among this many of the lightest communities. Earlier ones take the very lightest.
  static constexpr std::size_t kChoice = 24;

  [[nodiscard]] General::Mass mass(Label label) const { return General::at(terms_, masses_.data(), label); }
  [[nodiscard]] std::pair<std::int64_t, Label> entry(Label label) const {
    return {General::size(mass(label)), label};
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
        const Score gain = worth<General>(terms_, link, mass(from), mass(to));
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
    General::Cell* const row = row_at<General>(terms_, masses_.data(), to);
    add_mass<General>(terms_, row, mass(from));
    General::seal(terms_, row);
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
  std::vector<General::Cell> masses_;
  std::vector<std::map<Label, std::int64_t>> links_;
  std::set<std::pair<std::int64_t, Label>> by_bulk_;
  DisjointSets sets_;
};

}  // namespace

Partition merge_down(const SearchGraph& graph, const Partition& partition) {
  if (partition.count <= most_communities(graph)) return partition;
  return expand(Merger(contract(graph, partition, 1).as<General>()).run(), partition);
}

Surplus::Surplus(const Batch& batch, std::span<const Outcome> outcomes)
    : batch_{.graph = &batch.last_graph(), .steps = {{Action::kVCycle}}} {
  for (std::size_t place = 0; place < outcomes.size(); ++place) {
    if (outcomes[place].partition.count <= most_communities(*batch_.graph)) continue;
    batch_.tasks.push_back({batch.tasks[place].key[kNone - 1], static_cast<std::uint32_t>(places_.size())});
    places_.push_back(place);
    merged_.push_back(merge_down(*batch_.graph, outcomes[place].partition));
  }
  for (const Partition& partition : merged_) batch_.parents.push_back(&partition);
}

void Surplus::replace(std::vector<Outcome>& outcomes, std::vector<Outcome> mended) const {
  for (std::size_t index = 0; index < places_.size(); ++index) {
    Outcome& outcome = outcomes[places_[index]];
    mended[index].arcs += outcome.arcs + 4 * pass_over(*batch_.graph);
    mended[index].visits += outcome.visits;
    outcome = std::move(mended[index]);
  }
}

}  // namespace modcsa
