#include "runtime/polish.hpp"

#include "graph/pieces.hpp"
#include "kernels/score.hpp"
#include "runtime/merge_down.hpp"

namespace modcsa {

Member polish(const SearchGraph& graph, Partition partition, bool quench, Backend& backend,
              const std::atomic<bool>* interrupt) {
  constexpr auto kGrace = std::chrono::milliseconds(500);
  // A move changes two volumes, and so may unsettle a node far away. A quench would need a whole pass to see
  // that, and along a ring that repeats for every node that a border shifts. A cold reheat keeps undecided
  // nodes awake.
  const std::vector<Step> steps{{Action::kQuench}, {Action::kReheat, kNone}};
  const Csr<General>* const general = graph.general();
  const auto tidied = [&](const Partition& found) {
    return general != nullptr && general->terms.joins_distant ? merge_down(graph, found)
                                                              : connected_pieces(graph, found);
  };
  partition = tidied(partition);
  // Not even a signal lets a broken constraint stand.
  const bool broken = general != nullptr && General::breaks_constraints(host_score(graph, partition));
  quench = quench || broken;
  Stop stop{broken ? nullptr : interrupt};
  for (std::uint64_t round = 0; quench; ++round) {
    const Batch batch{.graph = &graph, .parents = {&partition}, .steps = steps, .tasks = {{Key{round}, 0}}};
    Outcome outcome = std::move(outcomes_of(backend, batch, stop).front());
    if (outcome.complete && outcome.partition == partition) return {std::move(partition), outcome.score};
    partition = tidied(outcome.partition);
    if (outcome.complete) continue;
    if (stop.interrupt == nullptr) break;
    stop = {.deadline = Clock::now() + kGrace};
  }
  const Score score = host_score(graph, partition);
  return {std::move(partition), score};
}

}  // namespace modcsa
