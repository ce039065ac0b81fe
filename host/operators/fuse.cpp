// Fuses a community with its nearest neighbour, with its nearest two, and so on, and lets V-cycles part them
// again. Where several communities must dissolve at once, every merge on the way loses, and no trial finds
// it. All other communities are single nodes meanwhile, which makes each try cheap.
#include "kernels/graft.hpp"
#include "operators/consensus.hpp"
#include "operators/neighbourhoods.hpp"
#include "operators/portfolio.hpp"

namespace modcsa {
namespace {

/// The nodes of the neighbourhoods are alone.
Partition loosened(const Partition& partition, std::span<const Neighbourhood> groups) {
  std::vector<bool> loose(partition.count);
  for (const Neighbourhood& group : groups) {
    for (const Label community : group) loose[community] = true;
  }
  std::vector<Label> labels = partition.labels;
  for (NodeId node = 0; node < labels.size(); ++node) {
    if (loose[labels[node]]) labels[node] = partition.count + node;
  }
  return canonical(std::move(labels));
}

/// The first `size` communities of each neighbourhood are one.
Partition fused(const Partition& partition, std::span<const Neighbourhood> groups, std::size_t size) {
  Partition targets = singletons(partition.count);
  for (const Neighbourhood& group : groups) {
    for (const Label community : std::span(group).first(std::min(size, group.size())))
      targets.labels[community] = group.front();
  }
  return expand(targets, partition);
}

}  // namespace

Job<Members> fuse(Context& context, Turn turn) {
  constexpr std::uint32_t kMostFused = 10;  // Each further one is a try.
  const Member& best = turn.bank.front();
  // With more than a quarter of the communities, each try would be a fresh start.
  const std::uint32_t most = std::clamp(best.partition.count / 4, 2U, kMostFused);
  std::vector<Neighbourhood> groups =
      neighbourhoods(context.contract(context.graph, best.partition).graph, most, turn.key[0]);
  groups.resize(std::min<std::size_t>(groups.size(), turn.attempts));
  const Consensus parts(context, context.graph, {best, {loosened(best.partition, groups)}});
  Member stock = parts.members().front();
  Members starts;
  for (std::uint32_t size = 2; size <= most; ++size) starts.push_back({fused(stock.partition, groups, size)});
  drop_repeats(starts);
  const Batch tries = batch_of(parts.graph(), partitions_of(starts), {kCycle}, starts.size(), turn.key[1]);
  Members parted = co_await context.submit(tries);

  // Each try has also broken something. So they copy from each other, and from the best.
  parted.push_back(stock);
  const Consensus atoms(context, parts.graph(), parted);
  const auto count = static_cast<std::uint32_t>(starts.size());
  const Batch walks = atoms.walks(
      count, atoms.usual_trials(context),
      2 * work_of_walk(context) * pass_over(parts.graph()) / pass_over(context.graph), turn.key[2]);
  Members walked = co_await context.submit(walks);
  sort_best_first(walked);
  if (walked.front().score > stock.score) stock = walked.front();
  for (const Member& donor : walked) context.record.work += graft(parts.graph(), stock, donor.partition);

  Members gained;
  if (stock.score > best.score) gained.push_back(std::move(stock));
  const Batch expansion = parts.expansion(gained, turn.key[3]);
  co_return co_await context.submit(expansion);
}

OperatorRow fuse_operator() {
  return {.name = "fuse", .run = fuse, .price = 20};
}

}  // namespace modcsa
