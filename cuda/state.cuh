// A batch on the device. At the finest level all tasks share one graph. Each coarser level stacks their own
// graphs in one CSR, where a task that has stopped coarsening has no nodes. Arcs hold task-local heads.
#pragma once

#include "collectives.cuh"
#include "kernels/backend.hpp"
#include "kernels/quench_rules.hpp"

namespace modcsa::gpu {

template <class A>
struct DeviceCsr {
  Buffer<ArcIndex> offsets;
  Buffer<Arc<A>> arcs;
  Buffer<typename A::Mass> masses;
  Coefficients terms{};

  static DeviceCsr upload(Stream& stream, const Csr<A>& csr) {
    return {Buffer<ArcIndex>(stream, csr.offsets), Buffer<Arc<A>>(stream, csr.arcs),
            Buffer<typename A::Mass>(stream, csr.masses), csr.terms};
  }
};

/// One task's graph and labels at one level.
template <class A>
struct Slice {
  const ArcIndex* offsets;
  const Arc<A>* arcs;
  const typename A::Mass* masses;
  Coefficients terms;
  NodeId nodes;
  NodeId base;  ///< Of its nodes, in the level's stacked arrays.
  Label* labels;
  std::uint8_t* awake;

  [[nodiscard]] __device__ ArcIndex degree(NodeId node) const { return offsets[node + 1] - offsets[node]; }
};

template <class A>
struct LevelView {
  Slice<A> all;
  const NodeId* bases;  ///< One more than there are tasks.
  bool shared;
  std::uint32_t tasks;
  NodeId most_nodes;

  __device__ Slice<A> operator[](unsigned task) const {
    const NodeId base = bases[task];
    const NodeId shift = shared ? 0 : base;
    return {all.offsets + shift,    all.arcs, all.masses + shift, all.terms,
            bases[task + 1] - base, base,     all.labels + base,  all.awake + base};
  }
};

template <class A>
struct Level {
  DeviceCsr<A> own;
  const DeviceCsr<A>* shared = nullptr;
  std::vector<NodeId> bases;
  Buffer<NodeId> device_bases;
  Buffer<Label> labels;
  Buffer<std::uint8_t> awake;
  Buffer<Label> pieces;  ///< Each node's node at the next level.
  NodeId most_nodes = 0;

  Level(Stream& stream, const std::vector<NodeId>& sizes, const DeviceCsr<A>* shared_graph)
      : shared(shared_graph), bases(1) {
    for (const NodeId size : sizes) {
      bases.push_back(bases.back() + size);
      most_nodes = std::max(most_nodes, size);
    }
    device_bases = Buffer<NodeId>(stream, bases);
    labels = Buffer<Label>(stream, bases.back());
    awake = Buffer<std::uint8_t>(stream, bases.back());
  }

  [[nodiscard]] const DeviceCsr<A>& graph() const { return shared != nullptr ? *shared : own; }
  [[nodiscard]] std::uint32_t tasks() const { return static_cast<std::uint32_t>(bases.size() - 1); }
  [[nodiscard]] LevelView<A> view() const {
    const Slice<A> all{
        graph().offsets.data(), graph().arcs.data(), graph().masses.data(), graph().terms, 0, 0,
        labels.data(),          awake.data()};
    return {all, device_bases.data(), shared != nullptr, tasks(), most_nodes};
  }
};

/// Where a task stands in a quench or a walk, so that a launch can end after any window.
struct Cursor {
  std::uint32_t round;  ///< The heat-bath sweep, or the trial.
  std::uint32_t sweep;
  std::uint32_t turn;
  std::uint32_t hubs;  ///< Listed in this window.
  bool window_busy;
  bool sweep_busy;
  bool settling;
  bool done;
};

struct alignas(16) TaskState {
  Score gained;
  Score score;
  Task task;
  Label next_label;
  Label labels_before;  ///< The trial.
  std::int64_t visits;
  std::int64_t arcs;
  std::int64_t cut;
  Cursor cursor;
};

/// What every task keeps through all levels. Each array by label has `stride` entries a task.
template <class A>
struct Tasks {
  TaskState* states;
  typename A::Mass* volumes;
  typename A::Weight* tallies;  ///< Zero between uses.
  std::size_t stride;
  Label capacity;
};

/// A thread owns one node of one task.
template <class A, class Body>
__global__ void __launch_bounds__(kBlock) node_kernel(LevelView<A> level, Body body) {
  const Slice<A> slice = level[blockIdx.y];
  const NodeId node = blockIdx.x * kBlock + threadIdx.x;
  if (node < slice.nodes) body(slice, blockIdx.y, node);
}

template <class A, class Body>
void for_each_node(Stream& stream, const Level<A>& level, const Body& body) {
  launch(stream, node_kernel<A, Body>, dim3(blocks_for(level.most_nodes), level.tasks()), 0, level.view(),
         body);
}

/// Combines a value over each node's arcs. A thread owns a small node; its warp takes on a larger one.
template <class A, class Fold>
__global__ void __launch_bounds__(kBlock) arc_kernel(LevelView<A> level, Fold fold) {
  const unsigned task = blockIdx.y;
  const Slice<A> slice = level[task];
  const NodeId node = blockIdx.x * kBlock + threadIdx.x;
  const bool mine = node < slice.nodes && fold.wants(slice, node);
  const bool large = mine && slice.degree(node) > kWarp;
  const auto over_arcs = [&](NodeId tail, ArcIndex first, ArcIndex stride) {
    std::uint64_t value = 0;
    for (ArcIndex arc = slice.offsets[tail] + first; arc < slice.offsets[tail + 1]; arc += stride) {
      value = typename Fold::Combine()(value, fold.arc(slice, task, tail, arc));
    }
    return value;
  };
  std::uint64_t value = mine && !large ? over_arcs(node, 0, 1) : 0;
  for_each_flagged_lane(large, [&](unsigned owner) {
    const std::uint64_t all =
        warp_reduce(over_arcs(node - lane() + owner, lane(), kWarp), typename Fold::Combine());
    if (lane() == owner) value = all;
  });
  if (mine) fold.finish(slice, task, node, value);
}

template <class A, class Fold>
void fold_arcs(Stream& stream, const Level<A>& level, const Fold& fold) {
  launch(stream, arc_kernel<A, Fold>, dim3(blocks_for(level.most_nodes), level.tasks()), 0, level.view(),
         fold);
}

}  // namespace modcsa::gpu
