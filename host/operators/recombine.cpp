// A small search of its own on the bank's consensus graph: fresh starts there, then trials on the consensus
// of those. Only its best results cost a pass over the whole graph.
#include "operators/consensus.hpp"
#include "operators/portfolio.hpp"
#include "operators/work.hpp"

namespace modcsa {

Job<Members> recombine(Site& site, Turn turn) {
  const Consensus outer(site, site.context.graph, turn.bank);
  // The starts together should cost less than the V-cycles on the whole graph that follow them.
  constexpr std::uint32_t kEnoughStarts = 4;
  const std::uint64_t pass = pass_over(site.context.graph);
  const std::uint64_t affordable = 3 * pass * turn.width / (5 * pass_over(outer.graph()));
  const auto starts =
      static_cast<std::uint32_t>(std::min<std::uint64_t>(affordable, std::max(kEnoughStarts, turn.width)));
  if (starts == 0) {
    const Batch walks = outer.walks(turn.width, 0, 0, turn.key[2]);
    co_return co_await site.run(walks);
  }
  std::vector<Batch> batches;
  batches.push_back(batch_of(outer.graph(), {}, {kFreshCycle, kCycle}, starts, turn.key[0]));
  batches.push_back(
      batch_of(outer.graph(), partitions_of(outer.members()), {kCycle, kCycle}, turn.width, turn.key[1]));
  Members members = co_await site.run(batches);
  sort_best_first(members);

  const Consensus inner(site, outer.graph(), members);
  const std::uint32_t trials = site.context.parameter("trials", inner.usual_trials());
  const Batch walks = inner.walks(turn.width, trials, 2 * pass, turn.key[2]);
  Members walked = co_await site.run(walks);

  // What the bank holds already has been through a V-cycle.
  drop_repeats(walked, outer.members());
  const Batch expansion = outer.expansion(walked, turn.key[3]);
  co_return co_await site.run(expansion);
}

}  // namespace modcsa
