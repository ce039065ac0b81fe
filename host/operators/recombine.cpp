// A small search of its own on the bank's consensus graph: fresh starts and annealing there, grafts of their
// best parts, then trials on the consensus of those. Only its best results cost a pass over the whole graph.
#include "operators/consensus.hpp"
#include "operators/graft.hpp"
#include "operators/portfolio.hpp"
#include "runtime/work.hpp"

namespace modcsa {
namespace {

/// An atom stands for many nodes, so it takes more heat to move.
Step reheating_of_atoms(const Context& context, const SearchGraph& atoms, Key key) {
  constexpr double kHotter = 6;
  constexpr std::uint64_t kMostSweeps = 128;
  constexpr std::uint64_t kPasses = 10;  // Over the whole graph: what the sweeps may cost at most.
  Step step = reheating(context, 0, key, kHotter);
  step.count = std::min(kMostSweeps, kPasses * pass_over(context.graph) / pass_over(atoms));
  return step;
}

/// Puts in front of sorted members the best partition with the grafts of all others, unless it is no better.
void add_grafted(Context& context, const Consensus& consensus, Members& members) {
  const Members& bank = consensus.members();
  Member stock = bank.front().score > members.front().score ? bank.front() : members.front();
  for (const Members* donors : {&std::as_const(members), &bank}) {
    for (const Member& donor : *donors)
      context.record.work += graft(consensus.graph(), stock, donor.partition);
  }
  if (stock.score > members.front().score) members.insert(members.begin(), std::move(stock));
}

}  // namespace

Job<Members> recombine(Context& context, Turn turn) {
  const Consensus outer(context, context.graph, turn.bank);
  // The starts together should cost less than the V-cycles on the whole graph that follow them.
  constexpr std::uint32_t kEnoughStarts = 12;
  const std::uint64_t pass = pass_over(context.graph);
  const std::uint64_t affordable = 3 * pass * turn.attempts / (5 * pass_over(outer.graph()));
  const auto starts =
      static_cast<std::uint32_t>(std::min<std::uint64_t>(affordable, std::max(kEnoughStarts, turn.attempts)));
  if (starts == 0) {
    const Batch walks = outer.walks(turn.attempts, 0, 0, turn.key[2]);
    co_return co_await context.submit(walks);
  }
  std::vector<Batch> batches;
  batches.push_back(batch_of(outer.graph(), {}, {kFreshCycle, kCycle}, starts, turn.key[0]));
  const Step hot = reheating_of_atoms(context, outer.graph(), turn.key[4]);
  batches.push_back(
      batch_of(outer.graph(), partitions_of(outer.members()), {hot, kCycle}, turn.attempts, turn.key[1]));
  Members members = co_await context.submit(batches);
  sort_best_first(members);
  add_grafted(context, outer, members);
  constexpr std::uint32_t kEnoughDonors = 6;
  members.resize(std::min<std::size_t>(members.size(), std::max(kEnoughDonors, turn.attempts)));

  const Consensus inner(context, outer.graph(), members);
  const std::uint32_t trials = context.parameter("trials", 2 * inner.usual_trials());
  const Batch walks = inner.walks(turn.attempts, trials, 3 * pass, turn.key[2]);
  Members walked = co_await context.submit(walks);

  // What the bank holds already has been through a V-cycle.
  drop_repeats(walked, outer.members());
  const Batch expansion = outer.expansion(walked, turn.key[3]);
  co_return co_await context.submit(expansion);
}

OperatorRow recombine_operator() {
  return {
      .name = "recombine", .run = recombine, .price = 5, .promise = 0.5, .growth = 1, .recombined = false};
}

}  // namespace modcsa
