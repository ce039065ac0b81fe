#include "kernels/workbench.hpp"

#include "kernels/contract.hpp"
#include "kernels/graft.hpp"
#include "kernels/pieces.hpp"
#include "kernels/score.hpp"
#include "kernels/work.hpp"

namespace modcsa {

int HostWorkbench::threads_on(const Graph& graph) const {
  return threads_for(threads, graph.arcs());
}

Job<std::vector<Scored<Partition>>> HostWorkbench::run(const Graph& graph, Parents parents,
                                                       std::span<Batch> batches) {
  for (Batch& batch : batches) {
    batch.graph = &graph;
    batch.parents.assign(parents.begin(), parents.end());
  }
  std::vector<Outcome> outcomes = co_await run_batches(batches);
  std::vector<Candidate> found;
  auto outcome = outcomes.begin();
  for (const Batch& batch : batches) {
    for (std::size_t task = 0; task < batch.tasks.size(); ++task, ++outcome) {
      work += work_of(graph, batch.steps, *outcome);
      if (outcome->partition.count > 0) found.push_back({std::move(outcome->partition), outcome->score});
    }
  }
  co_return found;
}

Ready<Scored<Partition>> HostWorkbench::scored(const Graph& graph, const Labels& labels) const {
  return {Candidate{labels, host_score(graph, labels, threads_on(graph))}};
}

Ready<Partition> HostWorkbench::connected_pieces(const Graph& graph, const Labels& labels) const {
  return {modcsa::connected_pieces(graph, labels, threads_on(graph))};
}

Ready<SearchGraph> HostWorkbench::contract(const Graph& graph, const Labels& pieces) const {
  return {modcsa::contract(graph, pieces, threads)};
}

Ready<Scored<Partition>> HostWorkbench::graft(const Graph& graph, const Candidate& stock, Parents donors) {
  Member member{stock.partition, stock.score};
  for (const Partition* donor : donors) work += modcsa::graft(graph, member, *donor);
  return {Candidate{std::move(member.partition), member.score}};
}

}  // namespace modcsa
