// V-cycles on the best members at a higher resolution. They part communities along their weakest cuts, for
// recombination to put together in other ways.
#include "operators/portfolio.hpp"
#include "population/variation.hpp"

namespace modcsa {

std::uint32_t affordable_zoom(const Context& context, const Members& bank) {
  // Atoms of this many nodes keep the consensus graph cheap beside the whole one.
  constexpr std::uint32_t kNodesOfAtom = 12;
  constexpr std::uint32_t kMost = 64;
  const Label atoms = meet(partitions_of(bank), context.threads).count;
  return std::clamp(context.graph.nodes() / atoms / kNodesOfAtom, 1U, kMost);
}

Job<Members> zoom(Site& site, Turn turn) {
  const std::uint32_t most = 4 * affordable_zoom(site.context, turn.bank);
  std::vector<Batch> batches;
  for (std::uint32_t task = 0; task < turn.width; ++task) {
    const Key key = turn.key[task];
    const Step cycle{.action = Action::kVCycle, .sweeps = 3, .zoom = 2 + key[0].below(most)};
    batches.push_back(batch_of(site.context.graph, {turn.leader(task)}, {cycle}, 1, key[1]));
  }
  co_return co_await site.run(batches);
}

}  // namespace modcsa
