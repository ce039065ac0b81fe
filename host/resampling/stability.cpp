#include "resampling/stability.hpp"

#include <cmath>

#include "graph/builder.hpp"
#include "graph/labels.hpp"
#include "graph/overlaps.hpp"
#include "resampling/samples.hpp"

namespace modcsa {
namespace {

/// 1 for a random fifth of the nodes, and 0 for those that stay.
Membership left_out(NodeId nodes, Key key) {
  Membership gone(nodes);
  Draws draws(key);
  for (NodeId node = 0, left = nodes / 5; node < nodes; ++node)
    left -= gone[node] = draws.below(nodes - node) < left ? 1 : 0;
  return gone;
}

/// The values of the nodes that stay.
Membership without(const Membership& values, const Membership& gone) {
  Membership kept;
  for (NodeId node = 0; node < values.size(); ++node) {
    if (gone[node] == 0) kept.push_back(values[node]);
  }
  return kept;
}

/// Each community's best Jaccard index. NaN for one that has no node left.
std::vector<double> best_matches(const Partition& given, const Partition& found) {
  const std::vector<NodeId> sizes = sizes_of(given);
  const std::vector<NodeId> others = sizes_of(found);
  std::vector<double> best(given.count, NAN);
  for (const auto [one, other, nodes] : overlaps_of(given.labels, found.labels))
    best[one] = std::fmax(best[one], static_cast<double>(nodes) / (sizes[one] + others[other] - nodes));
  return best;
}

}  // namespace

std::vector<double> measure_stability(const Graph& graph, const Options& options,
                                      const Membership& membership, Team& team, const Stop& stop,
                                      std::size_t& done) {
  const Partition ranked = by_rising_label(membership);
  const auto sample = [&](std::size_t number, Options each) -> std::vector<double> {
    const Key key = Key{options.seed}[kNone - 2][number];
    const Membership gone = left_out(graph.nodes(), key[0]);
    const Partition given{without(ranked.labels, gone), ranked.count};
    const std::optional<Graph> part = std::move(GraphBuilder::induce(graph, gone, 1).front());
    if (!part) return best_matches(given, singletons(static_cast<NodeId>(given.labels.size())));
    if (stop.requested()) return {};
    each.seed = key[1].bits;
    // Beside other constraints, a least size that the whole graph can keep may be impossible for a part.
    Constraints& constraints = each.constraints;
    constraints.fixed = without(constraints.fixed, gone);
    const bool alone =
        constraints.fixed.empty() && constraints.max_size == 0 && constraints.max_communities == 0;
    constraints.min_size = alone ? constraints.min_size * 4 / 5 : 0;
    Result found = search_once(*part, each, Team::alone(), {.stop = stop});
    if (found.stopped != Stopped::kConverged) return {};
    return best_matches(given, {std::move(found.membership), found.communities});
  };
  std::vector<double> sums(ranked.count);
  std::vector<double> counts(ranked.count);
  done = 0;
  for (const auto& matches :
       draw_samples(graph, options, options.stability, "stability", team, stop, sample)) {
    done += matches.empty() ? 0 : 1;
    for (Label label = 0; label < matches.size(); ++label) {
      if (std::isnan(matches[label])) continue;
      sums[label] += matches[label];
      ++counts[label];
    }
  }
  for (Label label = 0; label < ranked.count; ++label)
    sums[label] = counts[label] > 0 ? sums[label] / counts[label] : NAN;
  return sums;
}

}  // namespace modcsa
