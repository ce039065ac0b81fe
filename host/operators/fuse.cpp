// Fuses a community with its nearest neighbour, with its nearest two, and so on, and lets V-cycles part them
// again. Under a limit on sizes, communities that are cut from a large one fit better than those that grew.
// All other communities are single nodes meanwhile, which makes each try cheap.
#include <map>

#include "kernels/contract.hpp"
#include "operators/operators.hpp"

namespace modcsa {
namespace {

/// Communities, each tied most to those before it.
using Neighbourhood = std::vector<Label>;

template <class A>
Neighbourhood grown(const Csr<A>& communities, Label seed, std::uint32_t size, std::vector<bool>& taken) {
  Neighbourhood group;
  std::map<Label, std::int64_t> ties{{seed, 0}};
  while (group.size() < size && !ties.empty()) {
    const Label next = std::ranges::max_element(ties, {}, [](const auto& tie) { return tie.second; })->first;
    ties.erase(next);
    taken[next] = true;
    group.push_back(next);
    for (const Arc<A> arc : communities.neighbours(next)) {
      if (!taken[arc.head]) ties[arc.head] += arc.weight;
    }
  }
  return group;
}

}  // namespace

Job<Members> fuse(Context& context, Turn turn) {
  constexpr std::uint32_t kMostFused = 10;  // Each further one is a try.
  const int threads = context.hardware.threads;
  const Member& best = turn.bank.front();
  const Partition& whole = best.partition;
  // With more than a quarter of the communities, each try would be a fresh start.
  const std::uint32_t most = std::clamp(whole.count / 4, 2U, kMostFused);
  std::vector<Neighbourhood> groups;
  std::vector<bool> loose(whole.count);
  contract(context.graph, whole, threads).visit([&](const auto& communities) {
    for (std::uint32_t attempt = 0; attempt < turn.attempts; ++attempt) {
      const Label seed = whole.labels[turn.key[0][attempt].below(context.graph.nodes())];
      if (!loose[seed]) groups.push_back(grown(communities, seed, most, loose));
    }
  });
  std::vector<Label> labels = whole.labels;
  for (NodeId node = 0; node < labels.size(); ++node) {
    if (loose[labels[node]]) labels[node] = whole.count + node;
  }
  const Partition pieces = canonical(std::move(labels));
  const std::vector<NodeId> firsts = first_nodes(pieces);
  const SearchGraph parts = contract(context.graph, pieces, threads);
  context.record.work += 2 * pass_over(context.graph);

  Members starts;
  Partition targets = singletons(whole.count);
  for (std::uint32_t place = 1; place < most; ++place) {
    for (const Neighbourhood& group : groups) {
      if (place < group.size()) targets.labels[group[place]] = group.front();
    }
    starts.push_back({restrict_to(expand(targets, whole), firsts)});
  }
  const Batch tries = batch_of(&parts, partitions_of(starts), {kCycle}, starts.size(), turn.key[1]);
  Members parted = co_await context.submit(tries);

  // Each try has also broken something.
  parted.push_back({restrict_to(whole, firsts), best.score});
  const Recombined found = co_await recombine(context, parts, std::move(parted), most / 2, turn.key[2]);
  const Partition expanded = expand(found.child.partition, pieces);
  const Batch last =
      batch_of(&context.graph, {&expanded}, {kCycle}, found.child.score > best.score, turn.key[3]);
  co_return co_await context.submit(last);
}

}  // namespace modcsa
