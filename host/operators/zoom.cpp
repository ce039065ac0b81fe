// V-cycles on the best members at a higher resolution. They part communities along their weakest cuts, for
// recombination to put together in other ways.
#include "operators/portfolio.hpp"
#include "population/variation.hpp"

namespace modcsa {

std::uint32_t affordable_zoom(const Context& context, const Members& bank) {
  // Atoms of this many nodes keep the consensus graph cheap beside the whole one.
  constexpr std::uint32_t kNodesOfAtom = 12;
  constexpr std::uint32_t kMost = 64;
  const Label atoms = meet(partitions_of(bank), context.hardware.threads).count;
  return std::clamp(context.graph.nodes() / atoms / kNodesOfAtom, 1U, kMost);
}

Job<Members> zoom(Context& context, Turn turn) {
  const std::uint32_t most = 4 * affordable_zoom(context, turn.bank);
  std::vector<Batch> batches;
  for (std::uint32_t task = 0; task < turn.attempts; ++task) {
    const Key key = turn.key[task];
    const Step cycle{.action = Action::kVCycle, .sweeps = 3, .zoom = 2 + key[0].below(most)};
    batches.push_back(batch_of(context.graph, {turn.leader(task)}, {cycle}, 1, key[1]));
  }
  co_return co_await context.submit(batches);
}

OperatorRow zoom_operator() {
  return {.name = "zoom", .run = zoom, .price = 12, .promise = 0.5, .growth = 1, .recombined = true};
}

}  // namespace modcsa
