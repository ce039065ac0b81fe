// The workbench (kernels/workbench.hpp, and cpu/generation.cpp for the lanes) of a GPU. Its calls put kernels
// on the generation's own stream, and where the host needs a count or a score, the generation sleeps until
// that stream is idle.
#pragma once

#include "kernels/recombination.hpp"
#include "lanes.hpp"
#include "task_pool.hpp"

namespace modcsa::gpu {

/// Awaited, it leaves the coroutine for whoever finds its stream idle.
struct Sleep : std::suspend_always {
  std::coroutine_handle<>* sleeper;

  void await_suspend(std::coroutine_handle<> handle) const { *sleeper = handle; }
};

template <class A>
class Workbench {
 public:
  using Graph = LevelGraph<A>;
  using Labels = DeviceLabels;
  using Candidate = Scored<DeviceLabels>;
  using Parents = std::span<const Labels* const>;
  struct Lanes : DeviceLanes {
    const Graph* graph;
  };

  Workbench(Stream& stream, std::coroutine_handle<>& sleeper, const LaneScale& scale, const Stop& stop)
      : stream_(stream), sleep_{{}, &sleeper}, scale_(scale), stop_(stop) {
    report_.fill_bytes(0);
    *seen_.data() = {};
  }

  std::uint64_t work = 0;

  Labels upload(const Partition& partition) {
    Labels labels(stream_, static_cast<NodeId>(partition.labels.size()), partition.count);
    stream_.upload(labels.labels(), partition.labels.data(), partition.labels.size() * sizeof(Label));
    return labels;
  }
  Job<std::vector<NodeId>> download(const NodeId* values, std::size_t count) {
    const Buffer<NodeId> pinned(stream_, count, Memory::kPinned);
    stream_.download(pinned.data(), values, count * sizeof(NodeId));
    co_await sleep_;
    co_return std::vector<NodeId>(pinned.data(), pinned.data() + count);
  }

  Job<std::vector<Candidate>> run(const Graph& graph, Parents parents, std::span<Batch> batches) {
    std::vector<Candidate> found;
    std::deque<std::vector<Outcome>> outcomes;
    TaskPool<A> pool(stream_);
    std::size_t pushed = 0;
    for (const Batch& batch : batches) {
      Outcome* const own = outcomes.emplace_back(batch.tasks.size()).data();
      if (batch.tasks.empty()) continue;
      BatchInputs<A> inputs{graph.rows};
      for (const Labels* parent : parents) inputs.parents.push_back({parent->labels(), parent->count});
      inputs.list_donors(stream_, batch);
      while (inputs.results.size() < batch.tasks.size())
        inputs.results.push_back(found.emplace_back(Candidate{{stream_, graph.nodes()}}).partition.labels());
      pool.push({&batch, own}, std::move(inputs));
      ++pushed;
    }
    for (std::vector<Ticket> ended; ended.size() < pushed;) {
      const bool stopping = stop_.requested();
      pool.admit();
      if (pool.launch(stopping) > 0) co_await sleep_;
      pool.collect(stopping, ended);
    }
    auto one = found.begin();
    for (std::size_t index = 0; index < batches.size(); ++index) {
      for (const Outcome& outcome : outcomes[index]) {
        work += work_of(graph, batches[index].steps, outcome);
        one->partition.count = outcome.partition.count;
        (one++)->score = outcome.score;
      }
    }
    std::erase_if(found, std::mem_fn(&Candidate::empty));
    co_return found;
  }
  Job<Labels> meet(Parents partitions) { return counted(gpu::meet(stream_, partitions, report_.data())); }
  Job<Atoms> atoms_of(Parents partitions) {
    const Labels labels = co_await meet(partitions);
    const Buffer<NodeId> sizes = sizes_of(stream_, labels);
    Atoms atoms;
    atoms.firsts = co_await download(labels.firsts(), labels.count);
    atoms.sizes = co_await download(sizes.data(), labels.count);
    co_return atoms;
  }
  /// If the count is not known, it is the last that was reported.
  Job<Candidate> scored(const Graph& graph, Labels labels) {
    graph.score(stream_, labels, report_.data());
    co_await read();
    if (labels.count == 0) labels.count = seen().count;
    Candidate found{std::move(labels),
                    -Score{graph.rows->terms.attraction} * seen().cuts[0] - seen().penalty};
    co_return found;
  }
  Job<Labels> refine(const Graph& graph, const Labels& labels, std::uint32_t salt) {
    return counted(graph.refine(stream_, labels, salt, report_.data()));
  }
  Job<Labels> connected_pieces(const Graph& graph, const Labels& labels) {
    return counted(graph.connected_pieces(stream_, labels, report_.data()));
  }
  Job<Graph> contract(const Graph& graph, const Labels& pieces) {
    const Links links = graph.link(stream_, pieces, report_.data());
    co_await read();
    co_return graph.contract(stream_, pieces, links, seen().count - 1);
  }
  Labels restrict_to(const Labels& labels, const Labels& pieces) {
    return gpu::restrict_to(stream_, labels, pieces);
  }
  Labels expand(const Labels& labels, const Labels& pieces) { return gpu::expand(stream_, labels, pieces); }
  Job<Candidate> graft(const Graph& graph, const Candidate& stock, Parents donors) {
    Labels labels = copy_of(stream_, stock.partition);
    for (const Labels* donor : donors) gpu::graft(stream_, graph, labels, *donor, report_.data());
    labels.count = 0;
    Candidate grafted = co_await scored(graph, labels);
    work += take_work() + donors.size() * kWorkOfVisit * graph.nodes();
    co_return grafted;
  }

  Lanes make_lanes(const Graph& graph) {
    return {DeviceLanes::of(stream_, graph, scale_, report_.data()), &graph};
  }
  Job<bool> put(Lanes& lanes, const Labels& labels, std::uint32_t chosen) {
    Job<Labels> counting = counted(lanes.number(labels));
    const Labels numbered = co_await counting;
    if (numbered.count <= kMostLaneCommunities) lanes.put(numbered, chosen);
    co_return numbered.count <= kMostLaneCommunities;
  }
  Job<std::uint64_t> anneal(Lanes& lanes, Cooling cooling) {
    // A visit costs what 20 arcs do. Up to this size a block takes no longer for a round than two launches
    // do, or little longer, and it leaves the host and the other multiprocessors free.
    constexpr std::size_t kMostOfBlock = 1U << 15U;
    const std::size_t size = lanes.graph->arcs() + std::size_t{20} * lanes.graph->nodes();
    const bool one_block = stream_.card().takes_one_block(size, kMostOfBlock);
    // Between two looks at the stop lie a few milliseconds, or one sweep.
    const auto at_once = static_cast<std::uint32_t>(std::clamp<std::size_t>((64U << 20U) / size, 1, 32));
    std::vector<LaneSweep> sweeps;
    while (sweeps.size() < cooling.sweeps()) sweeps.push_back(cooling.sweep(sweeps.size(), scale_));
    lanes.begin_anneal();
    LaneSweeper sweeper(stream_, lanes.view(), sweeps, one_block);
    for (std::uint32_t done = 0; done < cooling.sweeps() && !stop_.requested(); done += at_once) {
      sweeper.launch_next(std::min(at_once, cooling.sweeps() - done));
      co_await read();
    }
    co_return work += work_of_anneal(take_work(), cooling.sweeps(), lanes.graph->nodes());
  }
  Job<std::array<double, kLanes>> losses(const Lanes& lanes) {
    lanes.measure(*lanes.graph);
    co_await read();
    std::array<double, kLanes> found{};
    for (int lane = 0; lane < kLanes; ++lane)
      found[lane] = scale_.loss(seen().cuts[lane], seen().squares[lane]);
    co_return found;
  }
  Job<Labels> meet_lanes(const Lanes& lanes, const Labels& labels, const LaneSignature& chosen, Label most) {
    Job<Labels> counting = counted(lanes.meet(labels, chosen));
    Labels atoms = co_await counting;
    if (atoms.count > most) atoms.count = 0;
    co_return atoms;
  }

 private:
  Sleep read() {
    stream_.download(seen_.data(), report_.data(), sizeof(Report));
    return sleep_;
  }
  [[nodiscard]] const Report& seen() const { return *seen_.data(); }
  Job<Labels> counted(Labels labels) {
    co_await read();
    labels.count = seen().count;
    co_return labels;
  }
  /// What has been reported since the last call.
  std::uint64_t take_work() { return seen().work - std::exchange(work_taken_, seen().work); }

  Stream& stream_;
  Sleep sleep_;
  LaneScale scale_;
  const Stop& stop_;
  Buffer<Report> report_{stream_, 1};
  Buffer<Report> seen_{stream_, 1, Memory::kPinned};
  std::int64_t work_taken_ = 0;
};

}  // namespace modcsa::gpu
