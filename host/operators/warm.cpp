// Generations that anneal the borders between communities at every level, with sweeps that grow with the
// effort.
#include "operators/portfolio.hpp"

namespace modcsa {

Job<Members> warm(Context& context, Turn turn) {
  Batch batch = batch_of(context.graph, partitions_of(turn.bank),
                         {generation_of(context, Action::kWarm, turn.effort)}, turn.attempts, turn.key);
  for (std::uint32_t task = 0; task < turn.attempts; ++task)
    batch.tasks[task].start = task / 2 % turn.bank.size();  // Two from each of the best.
  co_return co_await context.submit(batch);
}

OperatorRow warm_operator() {
  return {
      .name = "warm", .run = warm, .price = 10, .recombined = true, .for_weak = true, .suits = has_one_term};
}

}  // namespace modcsa
