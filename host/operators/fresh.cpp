// V-cycles from singletons, which owe the bank none of their communities.
#include "operators/consensus.hpp"
#include "operators/merge_down.hpp"
#include "operators/portfolio.hpp"

namespace modcsa {
namespace {

/// Every other start is finer than it should be, and so lends more atoms to recombination.
Step cycle_of(const Turn& turn, std::uint32_t task, std::uint32_t most_zoom) {
  Step cycle{.action = Action::kVCycle, .sweeps = 2};
  if ((task + turn.key.word()) % 2 == 0)
    cycle.zoom = 1 + most_zoom / 2 + turn.key[task][0].below((most_zoom + 1) / 2);
  return cycle;
}

/// The finest levels are most of a V-cycle's cost, and decide least. So the starts share them: they begin at
/// small clusters, cut wherever the bank has a border.
Job<Members> start_from_clusters(Site& site, Turn turn, std::uint32_t most_zoom) {
  const Batch clustering =
      batch_of(site.context.graph, {}, {{.action = Action::kCluster, .sweeps = 4}}, 1, turn.key[kNone]);
  Members members = co_await site.run(clustering);
  append(members, turn.bank);
  const Consensus clusters(site, site.context.graph, members);
  std::vector<Batch> batches;
  for (std::uint32_t task = 0; task < std::max(turn.width, 2U); ++task) {
    const Step cycle = cycle_of(turn, task, most_zoom);
    const Step mending{.action = Action::kCluster, .sweeps = 3, .zoom = cycle.zoom};
    batches.push_back(clusters.start({cycle, {Action::kExpand}, mending}, turn.key[task][1]));
  }
  co_return co_await site.run(batches);
}

}  // namespace

Job<Members> start_afresh(Site& site, Turn turn) {
  const std::uint32_t most_zoom = turn.bank.empty() ? 1 : affordable_zoom(site.context, turn.bank);
  // A limit on the number of communities would hold for the clusters too.
  if (!turn.bank.empty() && most_communities(site.context.graph) == kNone)
    co_return co_await start_from_clusters(site, turn, most_zoom);
  std::vector<Batch> batches;
  batches.reserve(turn.width);
  for (std::uint32_t task = 0; task < turn.width; ++task)
    batches.push_back(
        batch_of(site.context.graph, {}, {cycle_of(turn, task, most_zoom)}, 1, turn.key[task][1]));
  co_return co_await site.run(batches);
}

}  // namespace modcsa
