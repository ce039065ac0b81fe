// Halves the heaviest communities by two-state mean field on their subgraphs. A community with no inner
// structure can still gain from that, and V-cycles cannot find the cut.
#include <cmath>
#include <numeric>

#include "graph/subgraph.hpp"
#include "kernels/score.hpp"
#include "operators/field_annealer.hpp"
#include "operators/operators.hpp"

namespace modcsa {
namespace {

/// Numbers the heaviest communities, which have most to gain, until they hold `share` of the arcs.
std::vector<Label> choose_heaviest(const SearchGraph& graph, const Partition& partition, double share,
                                   Label& count) {
  constexpr Label kMost = 64;  // Each is a call of its own on a GPU.
  std::vector<std::uint64_t> arcs(partition.count);
  std::vector<std::int64_t> masses(partition.count);
  graph.visit([&]<class A>(const Csr<A>& csr) {
    for (NodeId node = 0; node < csr.nodes(); ++node) {
      arcs[partition.labels[node]] += csr.neighbours(node).size();
      masses[partition.labels[node]] += A::size(csr.mass(node));
    }
  });
  std::vector<Label> order(partition.count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](Label community) { return masses[community]; });
  const std::vector<NodeId> sizes = sizes_of(partition);
  std::vector<Label> part_of(partition.count, kNone);
  double left = share * static_cast<double>(graph.arcs());
  for (const Label community : order) {
    if (left <= 0 || count == kMost) break;
    if (sizes[community] < 2) continue;
    part_of[community] = count++;
    left -= static_cast<double>(arcs[community]);
  }
  return part_of;
}

}  // namespace

Job<Members> split(Context& context, Turn turn) {
  const SearchGraph& graph = context.graph;
  const Partition& best = turn.bank.front().partition;
  Label count = 0;
  // The first turn tries an eighth of the arcs. Steps of effort widen the choice and lengthen the schedule by
  // turns.
  const double share = static_cast<double>(turn.attempts << (turn.effort + 1) / 2) / 8;
  const std::vector<Label> part_of = choose_heaviest(graph, best, share, count);
  const std::vector<Subgraph> parts = subgraphs(graph, best, part_of, count, context.hardware.threads);
  const std::function<Partition(std::size_t, Context&)> halve = [&](std::size_t part, Context& own) {
    const Key key = turn.key[0][part];
    // A cut straightens by diffusion, which takes the longer the wider the community is.
    const auto steps =
        static_cast<std::uint32_t>(16 + std::sqrt(static_cast<double>(parts[part].nodes.size())));
    return FieldAnnealer(own, parts[part].graph, key[0], 1e-3).bisect(steps << turn.effort / 2, key[1]);
  };
  const std::vector<Partition> halves = co_await context.make(count, halve);
  std::vector<Batch> batches;
  for (Label part = 0; part < count; ++part) {
    const Key key = turn.key[1][part];
    batches.push_back(batch_of(&parts[part].graph, {&halves[part]}, {{Action::kQuench}}, 1, key[1]));
  }
  const Members quenched = co_await context.submit(batches);

  Member result{{}, turn.bank.front().score};
  std::vector<const Partition*> pieces;
  std::vector<Partition> wholes(count);
  for (Label part = 0; part < count; ++part) {
    wholes[part] = {std::vector<Label>(parts[part].nodes.size()), 1};
    const Score gain = quenched[part].score - host_score(parts[part].graph, wholes[part]);
    pieces.push_back(gain > 0 ? &quenched[part].partition : &wholes[part]);
    result.score += std::max<Score>(gain, 0);
  }
  result.partition = with_parts_replaced(best, parts, pieces);
  context.record.work += pass_over(graph) / 2;
  Members members;
  members.push_back(std::move(result));
  co_return members;
}

}  // namespace modcsa
