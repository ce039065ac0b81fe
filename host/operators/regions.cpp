// Searches groups of neighbouring communities as graphs of their own, and keeps every gain. The score is a
// sum over communities, so the gains add up exactly.
#include <numeric>

#include "graph/subgraph.hpp"
#include "kernels/score.hpp"
#include "operators/portfolio.hpp"
#include "runtime/work.hpp"

namespace modcsa {
namespace {

/// Grows each region from a random community, by the free neighbour that is most strongly tied to it.
template <class A>
std::vector<Label> grow_regions(const Csr<A>& communities, Key key, Label& count) {
  constexpr std::uint32_t kFewest = 5;
  constexpr std::uint32_t kMost = 8;
  Draws draws(key);
  std::vector<Label> seeds(communities.nodes());
  std::iota(seeds.begin(), seeds.end(), 0);
  draws.shuffle(seeds);
  std::vector<Label> region_of(communities.nodes(), kNone);
  for (const Label seed : seeds) {
    if (region_of[seed] != kNone) continue;
    std::map<Label, std::int64_t> ties;
    std::uint32_t size = 0;
    const std::uint32_t wanted = kFewest + draws.below(kMost - kFewest + 1);
    for (Label next = seed;; ties.erase(next)) {
      region_of[next] = count;
      for (const Arc<A> arc : communities.neighbours(next)) {
        if (region_of[arc.head] == kNone) ties[arc.head] += arc.weight;
      }
      if (++size == wanted || ties.empty()) break;
      next = std::ranges::max_element(ties, {}, [](const auto& tie) { return tie.second; })->first;
    }
    if (size == 1) region_of[seed] = kNone;
    count += size == 1 ? 0 : 1;
  }
  return region_of;
}

}  // namespace

Job<Members> search_regions(Context& context, Turn turn) {
  const SearchGraph& graph = context.graph;
  const Member& best = turn.bank.front();
  Label count = 0;
  const std::vector<Label> region_of =
      context.contract(graph, best.partition).graph.visit([&](const auto& csr) {
        return grow_regions(csr, turn.key[0], count);
      });
  const std::vector<Subgraph> regions =
      subgraphs(graph, best.partition, region_of, count, context.hardware.threads);
  context.record.work += 2 * pass_over(graph);

  // Each region is reheated as it stands, and also started afresh.
  std::vector<Partition> standing;
  standing.reserve(count);
  std::vector<Batch> batches;
  const std::uint32_t tasks = (turn.attempts + 1) / 2;
  for (const Subgraph& region : regions) {
    const Key key = turn.key[1][batches.size()];
    const Step reheated = reheating(context, turn.effort, key[0]);
    standing.push_back(restrict_to(best.partition, region.nodes));
    batches.push_back(batch_of(region.graph, {&standing.back()}, {reheated, kCycle}, tasks, key[1]));
    batches.push_back(batch_of(region.graph, {}, {kFreshCycle, reheated, kCycle}, tasks, key[2]));
  }
  const Members results = co_await context.submit(batches);
  std::vector<Members> ranked(count);

  // The first result has the best of every region. The second has the runners-up, to lend to recombination.
  std::vector<const Partition*> pieces[2];
  Score scores[2] = {best.score, best.score};
  for (Label region = 0; region < count; ++region) {
    Members& found = ranked[region];
    found.assign(results.begin() + 2 * tasks * region, results.begin() + 2 * tasks * (region + 1));
    const Score before = host_score(regions[region].graph, standing[region]);
    found.push_back({standing[region], before});
    sort_best_first(found);
    const Member& runner_up = *std::find_if(found.begin() + 1, found.end() - 1, [&](const Member& member) {
      return member.score != before && member.score != found.front().score;
    });
    for (const int place : {0, 1}) {
      const Member& taken = place == 0 ? found.front() : runner_up;
      pieces[place].push_back(&taken.partition);
      scores[place] += taken.score - before;
    }
  }
  Members members;
  for (const int place : {0, 1})
    members.push_back({with_parts_replaced(best.partition, regions, pieces[place]), scores[place]});
  co_return members;
}

OperatorRow regions_operator() {
  return {.name = "regions",
          .run = search_regions,
          .price = 40,
          .promise = 0.2,
          .growth = 1.5,
          .recombined = true,
          .suits = is_sum_over_parts};
}

}  // namespace modcsa
