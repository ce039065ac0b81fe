// Mean-field annealing of the whole graph. Where structure is weak it ends far above any V-cycle.
#include "kernels/pieces.hpp"
#include "operators/field_annealer.hpp"
#include "operators/operators.hpp"

namespace modcsa {

Job<Members> anneal_mean_field(Context& context, Turn turn) {
  constexpr std::uint32_t kMostStates = 32;  // Each costs two bytes a node.
  constexpr std::uint32_t kFewStates = 8;  // One vector register holds these, so they cost no more than two.
  constexpr std::uint32_t kSteps = 48;     // The shortest schedule on which it beats a V-cycle.
  // It does best with about as many states as there are large communities.
  const Partition& best = turn.bank.front().partition;
  const auto large = static_cast<std::uint32_t>(std::ranges::count_if(
      sizes_of(best), [&](NodeId size) { return 2 * kMostStates * std::size_t{size} > best.labels.size(); }));
  const std::function<Partition(std::size_t, Context&)> anneal = [&](std::size_t index, Context& own) {
    const Key key = turn.key[0][index];
    const std::uint32_t states = index % 2 == 0 ? kFewStates : std::clamp(large, 2U, kMostStates);
    const FieldAnnealer annealer(own, context.graph, key[1]);
    return connected_pieces(context.graph, annealer.anneal(states, kSteps << turn.effort, false, key[2]));
  };
  const std::vector<Partition> annealed = co_await context.make(turn.attempts, anneal);
  Batch batch = batch_of(&context.graph, {}, {kCycle}, turn.attempts, turn.key[1]);
  for (std::uint32_t task = 0; task < turn.attempts; ++task) {
    batch.parents.push_back(&annealed[task]);
    batch.tasks[task].start = task;
  }
  co_return co_await context.submit(batch);
}

}  // namespace modcsa
