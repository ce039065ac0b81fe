#include "cpu/generation.hpp"

#include "cpu/lanes.hpp"
#include "cpu/refine.hpp"
#include "kernels/recombination.hpp"

namespace modcsa::cpu {
namespace {

/// Every call is done when it returns.
struct Workbench : HostWorkbench {
  using Lanes = cpu::Lanes;

  LaneScale scale;
  const Stop& stop;

  /// Small pieces of each community, as in a V-cycle.
  [[nodiscard]] Ready<Labels> refine(const Graph& graph, const Labels& labels, std::uint32_t salt) const {
    std::vector<Label> roots;
    const auto find = [&]<class A>(const Csr<A>& csr) {
      Refiner<A>().find_roots(csr, labels.labels, salt, threads_on(graph), roots);
    };
    graph.is<Narrow>() ? find(graph.as<Narrow>()) : find(graph.as<Wide>());
    return {canonical(std::move(roots))};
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
  static Ready<Labels> meet_lanes(const Lanes& lanes, const Labels& labels, const LaneSignature& chosen,
                                  Label most) {
    return {lanes.meet(labels, chosen, most)};
  }
};

Job<std::vector<Outcome>> run_all(std::span<const Batch> batches, const RunTask& run_task, int threads) {
  std::vector<std::pair<const Batch*, const Task*>> tasks;
  for (const Batch& batch : batches) {
    for (const Task& task : batch.tasks) tasks.emplace_back(&batch, &task);
  }
  std::vector<Outcome> outcomes(tasks.size());
  // On a large level each has loops enough to share. A V-cycle takes as long as some dozens of passes.
  const std::size_t arcs = batches.front().graph->arcs();
  parallel_for(
      arcs >= kLargeLevel ? 1 : threads_for(threads, kLanes * arcs), tasks.size(),
      [&](std::size_t index, int) { outcomes[index] = run_task(*tasks[index].first, *tasks[index].second); });
  co_return outcomes;
}

}  // namespace

Outcome run_generation(const Batch& batch, const Task& task, const RunTask& run_task, int threads,
                       const Stop& stop) {
  const Step& step = batch.steps.front();
  const HostWorkbench host{
      [&](std::span<const Batch> batches) { return run_all(batches, run_task, threads); }, threads};
  Workbench bench{host, lane_scale(*batch.graph, step.heat), stop};
  std::vector<const Partition*> parents;
  parents.reserve(batch.members.size());
  for (const Member* member : batch.members) parents.push_back(&member->partition);
  Atoms atoms;
  Job<Scored<Partition>> job = breed(bench, *batch.graph, batch, task, parents, stop, atoms);
  job.start();
  Scored<Partition> child = job.await_resume();
  return {std::move(child.partition), child.score, 0, bench.work, !stop.requested(), std::move(atoms)};
}

}  // namespace modcsa::cpu
