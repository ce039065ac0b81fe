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
  const auto connected = [&](const Partition& found) {
    const bool may_be_apart = graph.general() != nullptr && graph.general()->joins_distant;
    return may_be_apart ? found : connected_pieces(graph, found, own.hardware.threads);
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
  try {
    const auto after = [&](Step step, Key key) {
      own.poll();
      return std::move(
          own.run({.graph = &graph, .parents = {&partition}, .steps = {step}, .tasks = {{key, 0}}}).front());
    };
    for (std::uint64_t turn = 0; quench && turn < kMostTurns; ++turn) {
      // What the first quench still moves seldom unsettles anything.
      if (turn != 1) partition = after(kColdReheat, Key{turn}).partition;
      partition = connected(partition);
      Member settled = after(kQuench, Key{turn});
      if (settled.partition == partition) return settled;
      partition = std::move(settled.partition);
    }
  } catch (const Halt&) {
    cut_short = true;
    if (!own.salvage.empty()) partition = std::move(own.salvage.partition);
  }
  partition = connected(partition);
  const Score score = host_score(graph, partition, own.hardware.threads);
  return {std::move(partition), score};
}

}  // namespace modcsa
