// Hands whole generations to the back end.
#include "kernels/recombination.hpp"
#include "operators/operators.hpp"

namespace modcsa {

Batch generations_of(const Context& context, Action action, std::span<const Member> parents,
                     std::uint32_t count, Key key, std::uint32_t effort) {
  Batch batch{.graph = &context.graph, .steps = {{action, 1U << effort, context.problem.heat(1)}}};
  for (const Member& parent : parents) batch.members.push_back(&parent);
  for (std::uint32_t task = 0; task < count; ++task)
    batch.tasks.push_back({key[task], parents.empty()
                                          ? kFromSingletons
                                          : static_cast<std::uint32_t>(task / 2 % parents.size())});
  return batch;
}

Job<Members> warm(Context& context, Turn turn) {
  const Batch batch = generations_of(context, Action::kWarm, turn.bank, turn.attempts, turn.key, turn.effort);
  co_return co_await context.submit(batch);
}

Job<Recombined> recombine(Context& context, const SearchGraph& graph, Members parents, std::uint32_t attempts,
                          Key key) {
  drop_repeats(parents);
  sort_best_first(parents);
  Batch batch = generations_of(context, Action::kRecombine, parents, 1, key[0]);
  batch.graph = &graph;
  Step& step = batch.steps.front();
  step.count = attempts;
  step.sweeps = context.parameter("trials", 0U);
  if (graph.has_one_term()) {
    const std::span<const Batch> only(&batch, 1);
    std::vector<Outcome> outcomes = co_await context.outcomes_of(only);
    Recombined whole{context.book(batch, outcomes.front()), std::move(outcomes.front().atoms)};
    co_return whole;
  }
  // Only the host mends constraints and grafts under several terms, so a back end gets the tasks alone.
  HostWorkbench bench{std::bind_front(&Context::outcomes_of, &context), context.hardware.threads};
  Recombination recombination(bench, graph, step, key[0], context.stop);
  const std::vector<const Partition*> partitions = partitions_of(parents);
  Recombined found;
  Scored<Partition> child = co_await recombination.run(partitions, batch.members, found.atoms);
  found.child = {std::move(child.partition), child.score};
  context.record.work += bench.work;
  context.record.evaluations += attempts;
  co_return found;
}

}  // namespace modcsa
