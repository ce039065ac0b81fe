// A small search of its own on the bank's consensus graph: fresh starts and annealing there, grafts of their
// best parts, then trials on the consensus of those. Only its best results cost a pass over the whole graph.
#include "kernels/graft.hpp"
#include "operators/consensus.hpp"
#include "operators/portfolio.hpp"

namespace modcsa {
namespace {

/// As many sweeps as cost what a reheat of the whole graph does, up to those of its second effort.
Step reheating_of_atoms(const Context& context, const SearchGraph& atoms, Key key) {
  const Policy& policy = context.policy;
  const std::uint64_t shrinkage = pass_over(context.graph) / pass_over(atoms);
  const std::uint64_t cycles = std::min<std::uint64_t>(shrinkage, policy.reheat_growth);
  return {Action::kReheat, static_cast<std::uint32_t>(cycles * policy.reheat_sweeps),
          melting_heat(context, key, policy.atom_heat)};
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
  const Policy& policy = context.policy;
  const double affordable = policy.start_passes * turn.attempts *
                            static_cast<double>(pass_over(context.graph)) /
                            static_cast<double>(pass_over(outer.graph()));
  const auto starts =
      static_cast<std::uint32_t>(std::min<double>(affordable, std::max(policy.enough_starts, turn.attempts)));
  if (starts == 0) {
    const Batch cycles = outer.walks(turn.attempts, 0, 0, turn.key[2]);
    co_return co_await context.submit(cycles);
  }
  const Step hot = reheating_of_atoms(context, outer.graph(), turn.key[4]);
  std::vector<Batch> batches;
  batches.push_back(batch_of(outer.graph(), {}, {fresh_cycle(policy)}, starts, turn.key[0]));
  batches.push_back(
      batch_of(outer.graph(), partitions_of(outer.members()), {hot, kCycle}, turn.attempts, turn.key[1]));
  Members members = co_await context.submit(batches);
  sort_best_first(members);
  add_grafted(context, outer, members);
  members.resize(std::min<std::size_t>(members.size(), std::max(policy.enough_starts / 2, turn.attempts)));

  const Consensus inner(context, outer.graph(), members);
  const Batch walks =
      inner.walks(turn.attempts, inner.usual_trials(context), work_of_walk(context), turn.key[2]);
  Members walked = co_await context.submit(walks);

  // What the bank holds already has been through a V-cycle.
  drop_repeats(walked, outer.members());
  const Batch expansion = outer.expansion(walked, turn.key[3]);
  co_return co_await context.submit(expansion);
}

}  // namespace modcsa
