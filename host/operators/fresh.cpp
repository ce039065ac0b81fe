// V-cycles from singletons, which owe the bank none of their communities.
#include "operators/consensus.hpp"
#include "operators/portfolio.hpp"
#include "runtime/repair.hpp"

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
Job<Members> start_from_clusters(Context& context, Turn turn, std::uint32_t most_zoom) {
  const Batch clustering =
      batch_of(context.graph, {}, {{.action = Action::kCluster, .sweeps = 4}}, 1, turn.key[kNone]);
  Members members = co_await context.submit(clustering);
  append(members, turn.bank);
  const Consensus clusters(context, context.graph, members);
  std::vector<Batch> batches;
  for (std::uint32_t task = 0; task < std::max(turn.attempts, 2U); ++task) {
    const Step cycle = cycle_of(turn, task, most_zoom);
    const Step mending{.action = Action::kCluster, .sweeps = 3, .zoom = cycle.zoom};
    batches.push_back(clusters.start({cycle, {Action::kExpand}, mending}, turn.key[task][1]));
  }
  co_return co_await context.submit(batches);
}

}  // namespace

Job<Members> start_afresh(Context& context, Turn turn) {
  const std::uint32_t most_zoom = turn.bank.empty() ? 1 : affordable_zoom(context, turn.bank);
  // A limit on the number of communities would hold for the clusters too.
  if (!turn.bank.empty() && most_communities(context.graph) == kNone)
    co_return co_await start_from_clusters(context, turn, most_zoom);
  std::vector<Batch> batches;
  batches.reserve(turn.attempts);
  for (std::uint32_t task = 0; task < turn.attempts; ++task)
    batches.push_back(batch_of(context.graph, {}, {cycle_of(turn, task, most_zoom)}, 1, turn.key[task][1]));
  co_return co_await context.submit(batches);
}

OperatorRow fresh_operator() {
  return {.name = "fresh", .run = start_afresh, .price = 16, .promise = 0.8, .growth = 1, .recombined = true};
}

}  // namespace modcsa
