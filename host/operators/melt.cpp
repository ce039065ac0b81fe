// Generations that melt the coarse levels of the best partition. Its small pieces stay, and find new
// communities.
#include "operators/portfolio.hpp"

namespace modcsa {

Job<Members> melt(Context& context, Turn turn) {
  const Batch batch = batch_of(context.graph, {&turn.bank.front().partition},
                               {generation_of(context, Action::kMelt)}, turn.attempts, turn.key);
  co_return co_await context.submit(batch);
}

OperatorRow melt_operator() {
  return {.name = "melt", .run = melt, .price = 25, .recombined = true, .suits = has_one_term};
}

}  // namespace modcsa
