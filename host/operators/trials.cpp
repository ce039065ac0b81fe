// CSA's trials on the bank's consensus graph: members copy each other's communities, merge and split.
#include "operators/consensus.hpp"
#include "operators/portfolio.hpp"
#include "operators/work.hpp"

namespace modcsa {

Job<Members> try_trials(Site& site, Turn turn) {
  constexpr std::uint64_t kPasses = 8;  // About as much as the V-cycles after the walk.
  const Consensus consensus(site, site.context.graph, turn.bank);
  const std::uint32_t trials = site.context.parameter("trials", 2 * consensus.usual_trials());
  const Batch walks = consensus.walks(turn.width, trials, kPasses * pass_over(site.context.graph), turn.key);
  co_return co_await site.run(walks);
}

}  // namespace modcsa
