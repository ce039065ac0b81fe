// CSA's trials on the bank's consensus graph: members copy each other's communities, merge and split.
#include "operators/consensus.hpp"
#include "operators/portfolio.hpp"
#include "runtime/work.hpp"

namespace modcsa {

Job<Members> try_trials(Context& context, Turn turn) {
  constexpr std::uint64_t kPasses = 8;  // About as much as the V-cycles after the walk.
  const Consensus consensus(context, context.graph, turn.bank);
  const std::uint32_t trials = context.parameter("trials", 2 * consensus.usual_trials());
  const Batch walks = consensus.walks(turn.attempts, trials, kPasses * pass_over(context.graph), turn.key);
  co_return co_await context.submit(walks);
}

OperatorRow trials_operator() {
  return {.name = "trials", .run = try_trials, .price = 12, .promise = 0.8, .growth = 1, .recombined = false};
}

}  // namespace modcsa
