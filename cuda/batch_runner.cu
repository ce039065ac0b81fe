#include <tuple>

#include "batch_runner.hpp"
#include "engine.cuh"

namespace modcsa::gpu {
namespace {

/// Keeps stacked indices within 32 bits, and every launch of Thrust short.
constexpr std::size_t kMostStackedArcs = 1U << 28U;

/// The formula of docs/gpu.md. An underestimate costs only a retry with half the tasks.
template <class A>
std::size_t bytes_of_task(const Csr<A>& graph) {
  constexpr std::size_t kWord = sizeof(typename A::Weight);
  return (48 + 20 * kWord) * graph.nodes() + (20 + 5 * kWord) * graph.arcs.size() +
         40 * std::size_t{window_size(graph.nodes())};
}

template <class A>
Inputs<A> upload_inputs(Stream& stream, const DeviceCsr<A>& graph, const Batch& batch) {
  Inputs<A> inputs{&graph, {}, {}, {}, {}};
  if (batch.contraction != nullptr) {
    inputs.contracted = DeviceCsr<A>::upload(stream, batch.contraction->graph.as<A>());
    inputs.pieces = Buffer<Label>(stream, batch.contraction->pieces.labels);
  }
  const std::size_t nodes = batch.first_graph().nodes();
  inputs.parents = Buffer<Label>(stream, nodes * batch.parents.size());
  std::vector<Label> counts;
  for (const Partition* parent : batch.parents) {
    stream.upload(inputs.parents.data() + nodes * counts.size(), parent->labels.data(),
                  nodes * sizeof(Label));
    counts.push_back(parent->count);
  }
  inputs.parent_counts = Buffer<Label>(stream, counts);
  return inputs;
}

template <class T>
Scratch<T> to_host(const Buffer<T>& buffer) {
  const std::vector<T> values = buffer.download();
  return {values.begin(), values.end()};
}

}  // namespace

struct BatchRunner::Resident {
  std::uint64_t identity = 0;
  std::tuple<DeviceCsr<Narrow>, DeviceCsr<Wide>> graphs;

  template <class A>
  const DeviceCsr<A>& copy_of(Stream& stream, const SearchGraph& graph) {
    if (identity != graph.identity()) {
      *this = {};
      std::get<DeviceCsr<A>>(graphs) = DeviceCsr<A>::upload(stream, graph.as<A>());
      identity = graph.identity();
    }
    return std::get<DeviceCsr<A>>(graphs);
  }
};

BatchRunner::BatchRunner(GpuInfo info, const GpuTuning& tuning)
    : info_(std::move(info)), tuning_(tuning), stream_(info_.index), resident_(std::make_unique<Resident>()) {
  // Fails now, and not in mid-run, if there is no code for this architecture.
  const Buffer<TaskState> probe(stream_, 1);
  for_each_index(stream_, 1, ResetCursors{probe.data(), true});
  static_cast<void>(probe.download());
}

BatchRunner::~BatchRunner() = default;

void BatchRunner::run(const Batch& batch, std::span<const Task> tasks, std::span<Outcome> outcomes,
                      double share, const Stop& stop) {
  const ProfilerRange range("batch");
  stream_.select();
  batch.graph->visit([&]<class A>(const Csr<A>& csr) {
    const Inputs<A> inputs = upload_inputs(stream_, resident_->copy_of<A>(stream_, *batch.graph), batch);
    const auto fitting =
        static_cast<std::size_t>(share * static_cast<double>(stream_.free_memory())) / bytes_of_task(csr);
    std::size_t part = std::max<std::size_t>(
        1, std::min({fitting, tuning_.most_tasks, kMostStackedArcs / (csr.arcs.size() + csr.nodes())}));
    for (std::size_t done = 0; done < tasks.size() && (done == 0 || !stop.requested());) {
      part = std::min(part, tasks.size() - done);
      try {
        Engine<A> engine(stream_, info_, tuning_, inputs, tasks.subspan(done, part), stop);
        run_steps(engine, batch.steps);
        for (Outcome& outcome : engine.outcomes()) outcomes[done++] = std::move(outcome);
      } catch (const OutOfMemory&) {
        if (part == 1) throw;
        part /= 2;
      }
    }
  });
}

SearchGraph BatchRunner::contract(const SearchGraph& graph, const Partition& pieces) {
  const ProfilerRange range("contract");
  stream_.select();
  return graph.visit([&]<class A>(const Csr<A>& csr) {
    Level<A> fine(stream_, {csr.nodes()}, &resident_->copy_of<A>(stream_, graph));
    fine.labels.fill_bytes(0);
    fine.pieces = Buffer<Label>(stream_, pieces.labels);
    const Level<A> coarse = gpu::contract(stream_, fine, {pieces.count});
    return SearchGraph(
        Csr<A>{to_host(coarse.own.offsets), to_host(coarse.own.arcs), to_host(coarse.own.masses), csr.terms});
  });
}

}  // namespace modcsa::gpu
