// Anneals the borders between communities. That smooths long, ragged ones, which no single move or copy
// improves.
#include "operators/portfolio.hpp"

namespace modcsa {

Step reheating(const Context& context, std::uint32_t level, Key key, double hotter) {
  constexpr std::uint32_t kFirstSweeps = 24;
  // Borders melt at a temperature that rises with the number of edges that hold a node in place.
  const double degree = static_cast<double>(context.graph.arcs()) / context.graph.nodes();
  const double temperature = hotter * degree * (0.1 + 0.15 * key.unit());
  return {Action::kReheat, kFirstSweeps << level, context.problem.heat(temperature)};
}

Job<Members> reheat(Site& site, Turn turn) {
  std::vector<Batch> batches;
  for (std::uint32_t task = 0; task < turn.width; ++task) {
    const Key key = turn.key[task];
    batches.push_back(batch_of(site.context.graph, {turn.leader(task)},
                               {reheating(site.context, turn.level, key[0]), kCycle}, 1, key[1]));
  }
  co_return co_await site.run(batches);
}

}  // namespace modcsa
