// What a generation (kernels/generation.hpp) works with on a GPU. Its calls are those of cpu/generation.cpp.
// They put kernels on the generation's own stream, and where the host needs a count or a score, the
// generation sleeps until that stream is idle.
#pragma once

#include "kernels/generation.hpp"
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
  Job<Partition> download(const Labels& labels) {
    const Buffer<Label> pinned(stream_, labels.nodes(), Memory::kPinned);
    stream_.download(pinned.data(), labels.labels(), pinned.size() * sizeof(Label));
    co_await sleep_;
    Partition partition{std::vector<Label>(pinned.data(), pinned.data() + pinned.size()), labels.count};
    co_return partition;
  }

  Job<std::vector<Candidate>> run(const Graph& graph, const Labels* start, const Batch& batch) {
    std::vector<Candidate> found(batch.tasks.size());
    BatchInputs<A> inputs(graph.rows, start != nullptr ? start->labels() : nullptr);
    for (Candidate& one : found)
      inputs.results.push_back((one.partition = Labels(stream_, graph.nodes())).labels());
    std::vector<Outcome> outcomes(found.size());
    TaskPool<A> pool(stream_);
    pool.push({&batch, outcomes.data()}, std::move(inputs));
    for (std::vector<Ticket> ended; ended.empty() && !found.empty();) {
      const bool stopping = stop_.requested();
      pool.admit();
      if (pool.launch(stopping) > 0) co_await sleep_;
      pool.collect(stopping, ended);
    }
    for (std::size_t task = 0; task < found.size(); ++task) {
      work += outcomes[task].arcs + kWorkOfVisit * outcomes[task].visits;
      found[task].partition.count = outcomes[task].partition.count;
      found[task].score = outcomes[task].score;
    }
    co_return found;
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
  Job<Candidate> graft(const Graph& graph, Candidate& stock, const Lanes& lanes,
                       std::span<const int> donors) {
    for (const int donor : donors)
      gpu::graft(stream_, graph, stock.partition, lanes.get(donor), report_.data());
    stock.partition.count = 0;
    Candidate grafted = co_await scored(graph, stock.partition);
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
    const auto at_once =
        static_cast<std::uint32_t>(std::clamp<std::size_t>((64U << 20U) / size, 1, LaneSweeps::kMost));
    lanes.begin_anneal();
    for (std::uint32_t sweep = 0; sweep < cooling.sweeps() && !stop_.requested();) {
      LaneSweeps some{};
      while (some.count < at_once && sweep < cooling.sweeps())
        some.sweeps[some.count++] = cooling.sweep(sweep++, scale_);
      launch_sweeps(stream_, lanes.view(), some, one_block);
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
  Job<Labels> meet(const Lanes& lanes, const Labels& labels, const LaneSignature& chosen, Label most) {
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
