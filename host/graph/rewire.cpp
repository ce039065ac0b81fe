// Rewiring by a Markov chain whose steps are their own inverses, and whose refused steps count too. So it
// tends to the uniform distribution over the graphs without new loops or repeated pairs (Fosdick and others,
// 2018).
#include <bit>
#include <numeric>
#include <span>
#include <utility>

#include "graph/builder.hpp"
#include "graph/strata.hpp"

namespace modcsa {
namespace {

/// The pairs that are linked, by linear probing. A pair of both signs is in it twice.
class PairSet {
 public:
  PairSet(std::span<const Edge> edges, bool oriented)
      : oriented_(oriented), slots_(std::bit_ceil(2 * edges.size() + 8), kEmpty) {
    for (const Edge edge : edges) insert(edge);
  }

  [[nodiscard]] bool contains(Edge edge) const { return slots_[find(pair_of(edge))] != kEmpty; }
  void insert(Edge edge) {
    std::size_t slot = home(pair_of(edge));
    while (slots_[slot] != kEmpty) slot = after(slot);
    slots_[slot] = pair_of(edge);
  }
  /// Later entries close the gap.
  void erase(Edge edge) {
    std::size_t gap = find(pair_of(edge));
    for (std::size_t slot = after(gap); slots_[slot] != kEmpty; slot = after(slot)) {
      if (distance(home(slots_[slot]), slot) >= distance(gap, slot))
        slots_[std::exchange(gap, slot)] = slots_[slot];
    }
    slots_[gap] = kEmpty;
  }

 private:
  static constexpr std::uint64_t kEmpty = UINT64_MAX;

  [[nodiscard]] std::uint64_t pair_of(Edge edge) const {
    if (!oriented_ && edge.source > edge.target) std::swap(edge.source, edge.target);
    return std::uint64_t{edge.source} << 32U | edge.target;
  }
  [[nodiscard]] std::size_t home(std::uint64_t pair) const { return Key{pair}[0].bits & (slots_.size() - 1); }
  [[nodiscard]] std::size_t after(std::size_t slot) const { return (slot + 1) & (slots_.size() - 1); }
  [[nodiscard]] std::size_t distance(std::size_t from, std::size_t to) const {
    return (to - from) & (slots_.size() - 1);
  }
  [[nodiscard]] std::size_t find(std::uint64_t pair) const {
    std::size_t slot = home(pair);
    while (slots_[slot] != kEmpty && slots_[slot] != pair) slot = after(slot);
    return slot;
  }

  bool oriented_;
  std::vector<std::uint64_t> slots_;
};

/// Each edge takes the next one's target, unless that makes a loop or repeats a pair.
void pass_targets_on(std::span<Edge* const> chosen, PairSet& pairs) {
  Edge made[3]{};
  for (std::size_t index = 0; index < chosen.size(); ++index) {
    made[index] = {chosen[index]->source, chosen[(index + 1) % chosen.size()]->target};
    const bool loops =
        chosen[index]->source == chosen[index]->target || made[index].source == made[index].target;
    if (loops || pairs.contains(made[index])) return;
  }
  for (std::size_t index = 0; index < chosen.size(); ++index) {
    pairs.erase(std::exchange(*chosen[index], made[index]));
    pairs.insert(made[index]);
  }
}

/// False if the stop comes first.
bool shuffle_ends(std::span<Edge> edges, const Graph& graph, PairSet& pairs, Draws& draws, const Stop& stop) {
  // Each edge is drawn about 20 times. On a tiny graph most steps are refused, and more are cheap.
  const std::size_t steps = 10 * edges.size() + 1000;
  for (std::size_t step = 0; step < steps; ++step) {
    if (step % 65536 == 0 && stop.requested()) return false;
    Edge* const chosen[] = {&edges[draws.below(edges.size())], &edges[draws.below(edges.size())],
                            &edges[draws.below(edges.size())]};
    const std::uint32_t coin = draws.below(4);
    if (!is_oriented(graph) && coin < 2) std::swap(chosen[0]->source, chosen[0]->target);
    // No swap of two arcs turns a directed triangle around.
    const std::size_t count = graph.directed() && coin == 0 ? 3 : 2;
    pass_targets_on(std::span(chosen).first(count), pairs);
  }
  return true;
}

/// Where nearly every pair is linked, no edge can be swapped, and all structure is in the weights.
void deal_weights(EdgeList& list, const Stratum& stratum, Draws& draws) {
  std::vector<std::size_t> places;
  for (std::size_t index = stratum.begin; index < stratum.end && !list.weights.empty(); ++index) {
    if (list.edges[index].source == list.edges[index].target) continue;
    places.push_back(index);
    std::swap(list.weights[index], list.weights[places[draws.below(places.size())]]);
  }
}

void sort_stratum(EdgeList& list, const Stratum& stratum, bool oriented) {
  std::vector<std::pair<Edge, double>> edges;
  for (std::size_t index = stratum.begin; index < stratum.end; ++index) {
    Edge edge = list.edges[index];
    if (!oriented && edge.source > edge.target) std::swap(edge.source, edge.target);
    edges.emplace_back(edge, list.weights.empty() ? 1 : list.weights[index]);
  }
  std::ranges::sort(edges);
  for (std::size_t index = 0; index < edges.size(); ++index) {
    list.edges[stratum.begin + index] = edges[index].first;
    if (!list.weights.empty()) list.weights[stratum.begin + index] = edges[index].second;
  }
}

}  // namespace

std::optional<Graph> GraphBuilder::rewire(const Graph& graph, Key key, const Stop& stop) {
  Graph rewired = graph;
  const std::vector<Stratum> strata = Strata(graph).all;
  const auto edges_between = [&](std::size_t begin, std::size_t end) {
    return std::span(rewired.list_.edges).subspan(begin, end - begin);
  };
  const auto layer_of = [&](std::size_t index) { return graph.layer_of_edge(strata[index].begin); };
  Draws draws(key);
  for (std::size_t first = 0, last = 0; first < strata.size(); first = ++last) {
    // A layer has one stratum, or one of each sign, and those share no new pair.
    if (last + 1 < strata.size() && layer_of(last + 1) == layer_of(first)) ++last;
    PairSet pairs(edges_between(strata[first].begin, strata[last].end), is_oriented(graph));
    for (std::size_t index = first; index <= last; ++index) {
      if (!shuffle_ends(edges_between(strata[index].begin, strata[index].end), graph, pairs, draws, stop))
        return std::nullopt;
      deal_weights(rewired.list_, strata[index], draws);
      sort_stratum(rewired.list_, strata[index], is_oriented(graph));
    }
  }
  return rewired;
}

}  // namespace modcsa
