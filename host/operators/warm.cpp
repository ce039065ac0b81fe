// Anneals the borders between communities, at every level. That smooths long, ragged borders, and in sparse
// graphs moves whole branches, neither of which a single move or copy does.
#include "kernels/lane_rules.hpp"
#include "operators/operators.hpp"

namespace modcsa {
namespace {

bool fits_lanes(const SearchGraph& graph, const Partition& partition) {
  Label count = partition.count;
  graph.visit([&](const auto& csr) {
    for (NodeId node = 0; node < csr.nodes() && count > kMostLaneCommunities; ++node)
      count -= csr.neighbours(node).empty() ? 1 : 0;
  });
  return graph.has_one_term() && count <= kMostLaneCommunities;
}

/// What stands in for a generation: a chain of V-cycles, each cooler than the last.
std::vector<Step> cooling_cycles(const Context& context, std::uint32_t effort) {
  constexpr std::uint32_t kMostDoublings = 6;  // A task's steps are stored, so past this the sweeps grow.
  const std::uint32_t doublings = std::min(effort, kMostDoublings);
  const std::uint32_t cycles = 4U << doublings;
  const Score heat = melting_heat(context.graph, context.problem.heat(1));
  std::vector<Step> steps;
  for (std::uint32_t left = cycles; left > 0; --left)
    steps.push_back({Action::kHotCycle, kSweepsToSettle << (effort - doublings), heat * left / (cycles + 1)});
  return steps;
}

}  // namespace

Job<Members> warm(Context& context, Turn turn) {
  Batch batch = generations_of(context, Action::kWarm, turn.bank, turn.attempts, turn.key, turn.effort);
  if (!fits_lanes(context.graph, turn.bank.front().partition))
    batch = {batch.graph, partitions_of(turn.bank), cooling_cycles(context, turn.effort), batch.tasks};
  co_return co_await context.submit(batch);
}

}  // namespace modcsa
