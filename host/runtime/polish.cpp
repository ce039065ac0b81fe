#include "runtime/polish.hpp"

#include "graph/pieces.hpp"
#include "kernels/score.hpp"
#include "runtime/repair.hpp"

namespace modcsa {

Member polish(const Context& context, Partition partition, bool quench, bool& cut_short) {
  const SearchGraph& graph = context.problem.graph;
  Context own = context.on_own_rank();
  if (graph.general() != nullptr && !keeps_constraints(graph, partition, host_score(graph, partition))) {
    partition = pack(graph, merge_down(graph, partition, own.stop));
    quench = true;
  }
  const auto connected = [&](Partition found) {
    return graph.general() != nullptr && graph.general()->joins_distant ? found
                                                                        : connected_pieces(graph, found);
  };
  partition = connected(std::move(partition));
  // A move changes two volumes, and so may unsettle a node far away. A quench would need a whole pass to see
  // that, and along a ring that repeats for every node that a border shifts. A cold reheat keeps undecided
  // nodes awake.
  // Two or three rounds of a few sweeps settle a partition. But along a chain of full communities the room
  // for each node is passed from one community to the next, and that would take quadratic time.
  constexpr std::uint32_t kMostSweeps = 512;
  constexpr std::uint64_t kMostRounds = 16;
  const std::vector<Step> steps{{Action::kQuench}, {Action::kReheat, kMostSweeps}};
  try {
    for (std::uint64_t round = 0; quench && round < kMostRounds; ++round) {
      own.poll();
      Member settled = std::move(
          own.run({.graph = &graph, .parents = {&partition}, .steps = steps, .tasks = {{Key{round}, 0}}})
              .front());
      if (settled.partition == partition) return settled;
      partition = connected(std::move(settled.partition));
    }
  } catch (const Halt&) {
    cut_short = true;
    if (!own.salvage.empty()) partition = connected(std::move(own.salvage.partition));
  }
  const Score score = host_score(graph, partition);
  return {std::move(partition), score};
}

}  // namespace modcsa
