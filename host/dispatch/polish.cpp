#include "dispatch/polish.hpp"

#include "dispatch/repair.hpp"
#include "kernels/score.hpp"

namespace modcsa {

Member polish(const Context& context, Partition partition, bool quench, bool& cut_short) {
  const SearchGraph& graph = context.problem.graph;
  Context own = context.on_own_rank();
  if (graph.general() != nullptr && !keeps_constraints(graph, partition, host_score(graph, partition))) {
    partition = pack(graph, merge_down(graph, partition, own.stop));
    quench = true;
  }
  const auto after = [&](std::vector<Step> steps, Key key) {
    own.poll();
    const Batch batch{
        .graph = &graph, .parents = {&partition}, .steps = std::move(steps), .tasks = {{key, 0}}};
    return std::move(own.run(batch).front());
  };
  const auto and_connected = [&](std::vector<Step> steps) {
    if (graph.general() == nullptr || !graph.general()->joins_distant) steps.push_back({Action::kPieces});
    return steps;
  };
  // Two or three turns of a few sweeps settle a partition. But along a chain of full communities the room
  // for each node is passed from one community to the next, and that would take quadratic time.
  constexpr std::uint32_t kMostSweeps = 512;
  constexpr std::uint64_t kMostTurns = 16;
  // A move changes two volumes, and so may unsettle a node far away. A quench needs a whole pass to see that,
  // and along a ring that repeats for every node that a border shifts. A cold reheat keeps undecided nodes
  // awake.
  constexpr Step kQuench{.action = Action::kQuench, .checked = true};
  constexpr Step kColdReheat{.action = Action::kReheat, .count = kMostSweeps, .checked = true};
  Partition anchored;
  try {
    for (std::uint64_t turn = 0; quench && turn < kMostTurns; ++turn) {
      // What the first quench still moves seldom unsettles anything.
      partition = after(and_connected(std::vector(turn == 1 ? 0 : 1, kColdReheat)), Key{turn}).partition;
      Member settled = after({kQuench}, Key{turn});
      if (settled.partition != partition) {
        partition = std::move(settled.partition);
        continue;
      }
      // The ids go by the largest overlaps. That may put anchors elsewhere, and make other moves free.
      const Problem& problem = context.problem;
      if (problem.anchors.count > 0) partition = problem.on_groups(problem.on_nodes(partition), own.stop);
      if (settled.partition == partition || std::exchange(anchored, partition) == partition) return settled;
    }
  } catch (const Halt&) {
    cut_short = true;
    if (!own.salvage.empty()) partition = std::move(own.salvage.partition);
  }
  own.stop = own.last_stop = {};
  return after(and_connected({}), Key{0});
}

}  // namespace modcsa
