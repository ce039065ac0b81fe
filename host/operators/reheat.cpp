// Anneals the borders of one partition, at every level of a chain of V-cycles, each cooler than the last. In
// very sparse graphs that moves whole branches, which no generation does so often.
#include "operators/operators.hpp"

namespace modcsa {

Job<Members> reheat(Context& context, Turn turn) {
  constexpr std::uint32_t kMostDoublings = 6;  // A task's steps are stored, so past this the sweeps grow.
  const std::uint32_t doublings = std::min(turn.effort, kMostDoublings);
  const std::uint32_t cycles = 4U << doublings;
  const std::uint32_t sweeps = kSweepsToSettle << (turn.effort - doublings);
  const Score heat = melting_heat(context.graph, context.problem.heat(1));
  std::vector<Step> steps;
  for (std::uint32_t left = cycles; left > 0; --left)
    steps.push_back({Action::kHotCycle, sweeps, heat * left / (cycles + 1)});
  Batch batch = batch_of(&context.graph, partitions_of(turn.bank), steps, turn.attempts, turn.key);
  for (std::uint32_t task = 0; task < turn.attempts; ++task)
    batch.tasks[task].start = task / 2 % turn.bank.size();
  co_return co_await context.submit(batch);
}

}  // namespace modcsa
