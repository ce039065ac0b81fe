// CSA's trials on the bank's consensus graph: members copy each other's communities, merge and split.
#include "operators/consensus.hpp"
#include "operators/portfolio.hpp"

namespace modcsa {

Job<Members> try_trials(Context& context, Turn turn) {
  const Consensus consensus(context, context.graph, turn.bank);
  const Batch walks =
      consensus.walks(turn.attempts, consensus.usual_trials(context), 2 * work_of_walk(context), turn.key);
  co_return co_await context.submit(walks);
}

OperatorRow trials_operator() {
  return {.name = "trials", .run = try_trials, .price = 20};
}

}  // namespace modcsa
