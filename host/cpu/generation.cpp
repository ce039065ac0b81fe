#include "cpu/generation.hpp"

#include "cpu/lanes.hpp"
#include "cpu/refine.hpp"
#include "kernels/contract.hpp"
#include "kernels/generation.hpp"
#include "kernels/graft.hpp"
#include "kernels/pieces.hpp"
#include "kernels/score.hpp"

namespace modcsa::cpu {
namespace {

/// Every call is done when it returns.
struct Workbench {
  using Graph = SearchGraph;
  using Labels = Partition;
  using Lanes = cpu::Lanes;
  using Candidate = Scored<Partition>;

  const RunTask& run_task;
  LaneScale scale;
  int threads;
  const Stop& stop;
  std::uint64_t work = 0;

  [[nodiscard]] int threads_on(const Graph& graph) const { return threads_for(threads, graph.arcs()); }

  /// The tasks of a batch that has neither its graph nor its parent yet.
  Ready<std::vector<Candidate>> run(const Graph& graph, const Labels* start, const Batch& batch) {
    std::vector<Outcome> outcomes(batch.tasks.size());
    // On a large level each has loops enough to share. A V-cycle takes as long as some dozens of passes.
    const bool in_rounds = graph.arcs() >= kLargeLevel;
    parallel_for(
        in_rounds ? 1 : threads_for(threads, kLanes * graph.arcs()), outcomes.size(),
        [&](std::size_t task, int) {
          outcomes[task] = run_task(
              {.graph = &graph, .parents = {start}, .steps = batch.steps, .tasks = {batch.tasks[task]}});
        });
    std::vector<Candidate> found;
    for (Outcome& outcome : outcomes) {
      work += outcome.arcs + kWorkOfVisit * outcome.visits;
      found.push_back({std::move(outcome.partition), outcome.score});
    }
    return {std::move(found)};
  }
  [[nodiscard]] Ready<Candidate> scored(const Graph& graph, const Labels& labels) const {
    return {Candidate{labels, host_score(graph, labels, threads_on(graph))}};
  }
  /// Small pieces of each community, as in a V-cycle.
  [[nodiscard]] Ready<Labels> refine(const Graph& graph, const Labels& labels, std::uint32_t salt) const {
    std::vector<Label> roots;
    const auto find = [&]<class A>(const Csr<A>& csr) {
      Refiner<A>().find_roots(csr, labels.labels, salt, threads_on(graph), roots);
    };
    graph.is<Narrow>() ? find(graph.as<Narrow>()) : find(graph.as<Wide>());
    return {canonical(std::move(roots))};
  }
  [[nodiscard]] Ready<Labels> connected_pieces(const Graph& graph, const Labels& labels) const {
    return {modcsa::connected_pieces(graph, labels, threads_on(graph))};
  }
  [[nodiscard]] Ready<Graph> contract(const Graph& graph, const Labels& pieces) const {
    return {modcsa::contract(graph, pieces, threads)};
  }
  /// No piece may span two communities.
  static Labels restrict_to(const Labels& labels, const Labels& pieces) {
    return modcsa::restrict_to(labels, first_nodes(pieces));
  }
  static Labels expand(const Labels& labels, const Labels& pieces) { return modcsa::expand(labels, pieces); }
  /// With the grafts of those lanes in turn. It may take the stock's labels.
  Ready<Candidate> graft(const Graph& graph, Candidate& stock, const Lanes& lanes,
                         std::span<const int> donors) {
    Member member{std::move(stock.partition), stock.score};
    std::vector<Partition> given(donors.size());
    parallel_for(threads_on(graph), given.size(),
                 [&](std::size_t at, int) { given[at] = lanes.get(donors[at]); });
    for (const Partition& donor : given) work += modcsa::graft(graph, member, donor);
    return {Candidate{std::move(member.partition), member.score}};
  }

  // The rest is as in cpu/lanes.hpp.
  [[nodiscard]] Lanes make_lanes(const Graph& graph) const { return {graph, scale, threads}; }
  static Ready<bool> put(Lanes& lanes, const Labels& labels, std::uint32_t chosen) {
    return {lanes.put(labels, chosen)};
  }
  Ready<std::uint64_t> anneal(Lanes& lanes, const Cooling& cooling) {
    return {work += lanes.anneal(cooling, stop)};
  }
  static Ready<std::array<double, kLanes>> losses(const Lanes& lanes) { return {lanes.losses()}; }
  static Ready<Labels> meet(const Lanes& lanes, const Labels& labels, const LaneSignature& chosen,
                            Label most) {
    return {lanes.meet(labels, chosen, most)};
  }
};

}  // namespace

Outcome run_generation(const Batch& batch, const Task& task, const RunTask& run_task, int threads,
                       const Stop& stop) {
  const Step& step = batch.steps.front();
  Workbench bench{run_task, lane_scale(*batch.graph, step.heat), threads, stop};
  Generation generation(bench, *batch.graph, step, task.key, stop);
  Job<Scored<Partition>> job = generation.run(batch.parents, *batch.parents[task.start]);
  job.start();
  Scored<Partition> child = job.await_resume();
  return {std::move(child.partition), child.score, 0, bench.work, !stop.requested()};
}

}  // namespace modcsa::cpu
