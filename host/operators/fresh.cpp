// V-cycles from singletons, which owe the bank none of their communities.
#include "operators/consensus.hpp"
#include "operators/portfolio.hpp"
#include "population/variation.hpp"
#include "runtime/repair.hpp"

namespace modcsa {
namespace {

/// The multiple of the resolution at which a partition adds about as many atoms as recombination can afford.
std::uint32_t affordable_zoom(const Context& context, const Members& bank) {
  constexpr std::uint32_t kMost = 64;  // The attraction has these bits to spare.
  const Label atoms = meet(partitions_of(bank), context.hardware.threads).count;
  return std::clamp(context.graph.nodes() / atoms / context.policy.nodes_of_atom, 1U, kMost);
}

/// Every other start is finer than it should be, and so lends more atoms to recombination.
Step cycle_of(const Policy& policy, const Turn& turn, std::uint32_t task, std::uint32_t most_zoom) {
  Step cycle{.action = Action::kVCycle, .sweeps = policy.start_sweeps};
  if ((task + turn.key.word()) % 2 == 0)
    cycle.zoom = 1 + most_zoom / 2 + turn.key[task][0].below((most_zoom + 1) / 2);
  return cycle;
}

/// The finest levels are most of a V-cycle's cost, and decide least. So the starts share them: they begin at
/// small clusters, cut wherever the bank has a border.
Job<Members> start_from_clusters(Context& context, Turn turn, std::uint32_t most_zoom) {
  const Step clustering{.action = Action::kCluster, .sweeps = context.policy.cluster_sweeps};
  const Batch first = batch_of(context.graph, {}, {clustering}, 1, turn.key[kNone]);
  Members members = co_await context.submit(first);
  append(members, turn.bank);
  const Consensus clusters(context, context.graph, members);
  std::vector<Batch> batches;
  for (std::uint32_t task = 0; task < std::max(turn.attempts, 2U); ++task) {
    const Step cycle = cycle_of(context.policy, turn, task, most_zoom);
    const Step mending{.action = Action::kCluster, .sweeps = context.policy.fresh_sweeps, .zoom = cycle.zoom};
    batches.push_back(clusters.start({cycle, {Action::kExpand}, mending}, turn.key[task][1]));
  }
  co_return co_await context.submit(batches);
}

}  // namespace

Job<Members> start_afresh(Context& context, Turn turn) {
  const std::uint32_t most_zoom = turn.bank.empty() ? 1 : affordable_zoom(context, turn.bank);
  // A limit on the number of communities would hold for the clusters too.
  if (!turn.bank.empty() && !needs_mending(context.graph))
    co_return co_await start_from_clusters(context, turn, most_zoom);
  std::vector<Batch> batches;
  batches.reserve(turn.attempts);
  for (std::uint32_t task = 0; task < turn.attempts; ++task)
    batches.push_back(
        batch_of(context.graph, {}, {cycle_of(context.policy, turn, task, most_zoom)}, 1, turn.key[task][1]));
  co_return co_await context.submit(batches);
}

OperatorRow fresh_operator() {
  return {.name = "fresh", .run = start_afresh, .recombined = true};
}

}  // namespace modcsa
