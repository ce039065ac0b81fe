#include "operators/polish.hpp"

#include "graph/pieces.hpp"
#include "kernels/score.hpp"

namespace modcsa {

Member polish(const SearchGraph& graph, Partition partition, bool quench, Backend& backend) {
  partition = connected_pieces(graph, partition);
  for (std::uint64_t round = 0; quench; ++round) {
    const Batch batch{
        .graph = &graph, .parents = {&partition}, .steps = {{Action::kQuench}}, .tasks = {{Key{round}, 0}}};
    Outcome outcome = std::move(backend.run(batch, {}).front());
    if (outcome.partition == partition) return {std::move(partition), outcome.score};
    partition = connected_pieces(graph, outcome.partition);
  }
  const Score score = host_score(graph, partition);
  return {std::move(partition), score};
}

}  // namespace modcsa
