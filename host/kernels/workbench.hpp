// Generations and recombinations are written once, for a `Workbench` that holds their graphs and partitions.
// This is the host's, and says what each call does. A GPU's keeps them all on the device, and reads only
// counts and scores. The caller gives up its thread while it waits for those.
#pragma once

#include <functional>

#include "kernels/backend.hpp"
#include "support/job.hpp"

namespace modcsa {

/// A partition on a workbench.
template <class Labels>
struct Scored {
  Labels partition{};
  Score score = 0;

  [[nodiscard]] bool empty() const { return partition.count == 0; }
};

template <class Labels>
std::vector<const Labels*> partitions_of(const std::vector<Scored<Labels>>& all) {
  std::vector<const Labels*> partitions;
  partitions.reserve(all.size());
  for (const Scored<Labels>& one : all) partitions.push_back(&one.partition);
  return partitions;
}

/// A batch that has neither its graph nor its parents yet. Its tasks begin from that many parents in turn.
inline Batch tasks_of(std::vector<Step> steps, std::size_t count, std::size_t parents, Key key) {
  return batch_of(nullptr, std::vector<const Partition*>(parents), std::move(steps), count, key);
}

struct HostWorkbench {
  using Graph = SearchGraph;
  using Labels = Partition;
  using Candidate = Scored<Partition>;
  using Parents = std::span<const Labels* const>;

  /// Gives the outcomes of all the tasks, in order.
  std::function<Job<std::vector<Outcome>>(std::span<const Batch>)> run_batches;
  int threads;
  std::uint64_t work = 0;

  [[nodiscard]] int threads_on(const Graph& graph) const;

  /// Runs batches of tasks_of() side by side. A task that a stop came before gives nothing.
  Job<std::vector<Candidate>> run(const Graph& graph, Parents parents, std::span<Batch> batches);
  [[nodiscard]] Ready<Candidate> scored(const Graph& graph, const Labels& labels) const;
  [[nodiscard]] Ready<Labels> connected_pieces(const Graph& graph, const Labels& labels) const;
  [[nodiscard]] Ready<Labels> meet(Parents partitions) const { return {modcsa::meet(partitions, threads)}; }
  [[nodiscard]] Ready<Atoms> atoms_of(Parents partitions) const {
    return {modcsa::atoms_of(partitions, threads)};
  }
  [[nodiscard]] Ready<Graph> contract(const Graph& graph, const Labels& pieces) const;
  /// No piece may span two communities.
  static Labels restrict_to(const Labels& labels, const Labels& pieces) {
    return modcsa::restrict_to(labels, first_nodes(pieces));
  }
  static Labels expand(const Labels& labels, const Labels& pieces) { return modcsa::expand(labels, pieces); }
  /// With the grafts of the donors in turn.
  Ready<Candidate> graft(const Graph& graph, const Candidate& stock, Parents donors);
};

/// The start after one step, unless that loses. It may take the start's labels.
template <class Workbench>
Job<typename Workbench::Candidate> improved(Workbench& bench, const typename Workbench::Graph& graph,
                                            typename Workbench::Candidate& start, Step step, Key key) {
  const auto* const parent = &start.partition;
  Batch batch = tasks_of(std::vector(1, step), 1, 1, key);
  auto job = bench.run(graph, {&parent, 1}, {&batch, 1});
  auto found = co_await job;
  co_return std::move(!found.empty() && found[0].score >= start.score ? found[0] : start);
}

}  // namespace modcsa
