// V-cycles from singletons, which owe the bank none of their communities.
#include "operators/consensus.hpp"
#include "operators/portfolio.hpp"
#include "runtime/repair.hpp"

namespace modcsa {
namespace {

Step cycle_of(const Policy& policy) {
  return {.action = Action::kVCycle, .sweeps = policy.start_sweeps};
}

/// The finest levels are most of a V-cycle's cost, and decide least. So the starts share them: they begin at
/// small clusters, cut wherever the bank has a border.
Job<Members> start_from_clusters(Context& context, Turn turn) {
  const Step clustering{.action = Action::kCluster, .sweeps = context.policy.cluster_sweeps};
  const Batch first = batch_of(context.graph, {}, {clustering}, 1, turn.key[kNone]);
  Members members = co_await context.submit(first);
  append(members, turn.bank);
  const Consensus clusters(context, context.graph, members);
  const Step mending{.action = Action::kCluster, .sweeps = context.policy.fresh_sweeps};
  std::vector<Batch> batches;
  for (std::uint32_t task = 0; task < std::max(turn.attempts, 2U); ++task)
    batches.push_back(
        clusters.start({cycle_of(context.policy), {Action::kExpand}, mending}, turn.key[task][1]));
  co_return co_await context.submit(batches);
}

}  // namespace

Job<Members> start_afresh(Context& context, Turn turn) {
  // A limit on the number of communities would hold for the clusters too.
  if (!turn.bank.empty() && !needs_mending(context.graph))
    co_return co_await start_from_clusters(context, turn);
  Batch starts = batch_of(context.graph, {}, {cycle_of(context.policy)}, turn.attempts, turn.key);
  // Singletons grow along edges. Where the best communities need not be connected, all such starts can miss
  // them alike.
  const GeneralTerms* const terms = context.graph.general();
  if (terms != nullptr && terms->joins_distant && turn.attempts > 1) starts.tasks.back().start = kFromRandom;
  co_return co_await context.submit(starts);
}

OperatorRow fresh_operator() {
  return {.name = "fresh", .run = start_afresh, .recombined = true};
}

}  // namespace modcsa
