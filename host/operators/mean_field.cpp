// Mean-field annealing of the whole graph. Where structure is weak it ends far above any V-cycle.
#include "graph/pieces.hpp"
#include "operators/field_annealer.hpp"
#include "operators/portfolio.hpp"

namespace modcsa {

Job<Members> anneal_mean_field(Site& site, Turn turn) {
  constexpr std::uint32_t kFirstSteps = 48;
  // It does best with about as many states as there are large communities, and eight cost no more than two.
  const Partition& best = turn.bank.front().partition;
  const auto large = static_cast<std::uint32_t>(
      std::ranges::count_if(sizes_of(best), [&](NodeId size) { return size > best.labels.size() / 64; }));
  const std::function<Partition(std::size_t, Context&)> anneal = [&](std::size_t index, Context& context) {
    const Key key = turn.key[0][index];
    const std::uint32_t states = index % 2 == 0 ? 8 : std::clamp(large + key[0].below(4), 4U, 34U) - 2;
    const FieldAnnealer annealer(context, context.graph, key[1]);
    return connected_pieces(context.graph, annealer.anneal(states, kFirstSteps << turn.level, false, key[2]));
  };
  const std::vector<Partition> annealed = co_await site.make(turn.width, anneal);
  Batch batch = batch_of(site.context.graph, {}, {kCycle}, turn.width, turn.key[1]);
  for (std::uint32_t task = 0; task < turn.width; ++task) {
    batch.parents.push_back(&annealed[task]);
    batch.tasks[task].start = task;
  }
  co_return co_await site.run(batch);
}

}  // namespace modcsa
