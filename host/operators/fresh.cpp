// V-cycles from singletons, which owe nothing to the bank.
#include "operators/portfolio.hpp"

namespace modcsa {

Job<Members> start_afresh(Site& site, Turn turn) {
  const std::uint32_t most = turn.bank.empty() ? 1 : affordable_zoom(site.context, turn.bank);
  std::vector<Batch> batches;
  for (std::uint32_t task = 0; task < turn.width; ++task) {
    // Every other start is finer than it should be, and so lends more atoms to recombination.
    Step cycle{.action = Action::kVCycle, .sweeps = 2};
    if ((task + turn.key.word()) % 2 == 0)
      cycle.zoom = 1 + most / 2 + turn.key[task][0].below((most + 1) / 2);
    batches.push_back(batch_of(site.context.graph, {}, {cycle}, 1, turn.key[task][1]));
  }
  co_return co_await site.run(batches);
}

}  // namespace modcsa
