// Forces merges and splits on the best members, and mends them with V-cycles. That breaks up atoms on which
// all independent starts agree.
#include "operators/consensus.hpp"
#include "operators/portfolio.hpp"

namespace modcsa {

Job<Members> shake(Context& context, Turn turn) {
  const std::uint32_t force = 1U << std::min(turn.effort, 2U);  // Any harder, and it is a fresh start.
  std::vector<Batch> batches;
  for (std::uint32_t task = 0; task < turn.attempts; ++task) {
    const Key key = turn.key[task];
    const Step kicks{.action = Action::kWalk,
                     .count = 1 + key[0].below(force * turn.leader(task)->count),
                     .heat = context.problem.heat(1e6),
                     .arcs = 2 * work_of_walk(context) * force};
    batches.push_back(
        batch_of(context.graph, {turn.leader(task)}, {kicks, kCycle, kCycle}, 1, key[1], kMergeOrSplit));
  }
  Members shaken = co_await context.submit(batches);
  if (turn.effort == 0) co_return shaken;

  // A hard shake may find a better arrangement of many communities at once, which no single copy carries into
  // the bank. So the shaken partitions copy from the bank, to undo what else was broken.
  append(shaken, turn.bank);
  const Consensus consensus(context, context.graph, shaken);
  const Batch walks =
      consensus.walks(turn.attempts, consensus.usual_trials(context), work_of_walk(context), turn.key[kNone]);
  co_return co_await context.submit(walks);
}

OperatorRow shake_operator() {
  return {.name = "shake", .run = shake, .deepens = true, .recombined = true};
}

}  // namespace modcsa
