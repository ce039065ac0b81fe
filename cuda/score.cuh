// Volumes and the score of kernels/arithmetic.hpp, from scratch.
#pragma once

#include "state.cuh"

namespace modcsa::gpu {

template <class A>
struct SumVolumes {
  Tasks<A> tasks;
  const Label* counts;

  __device__ void operator()(const Slice<A>& slice, unsigned task, NodeId node) const {
    atomic_add(tasks.volumes[task * tasks.stride + slice.labels[node]], slice.masses[node]);
    if (node == 0) tasks.states[task].next_label = counts[task];
  }
};

template <class A>
struct SumCut {
  using Combine = Sum;
  TaskState* states;

  [[nodiscard]] __device__ bool wants(const Slice<A>& /*slice*/, NodeId /*node*/) const { return true; }
  [[nodiscard]] __device__ std::uint64_t arc(const Slice<A>& slice, unsigned /*task*/, NodeId node,
                                             ArcIndex index) const {
    return slice.labels[slice.arcs[index].head] == slice.labels[node] ? 0 : slice.arcs[index].weight;
  }
  __device__ void finish(const Slice<A>& /*slice*/, unsigned task, NodeId /*node*/, std::uint64_t cut) const {
    if (cut != 0) atomic_add(states[task].cut, static_cast<std::int64_t>(cut));
  }
};

/// Follows SumCut. A block owns one task, and its threads stride over the labels.
template <class A>
__global__ void __launch_bounds__(kBlock) score_kernel(Tasks<A> tasks, Coefficients terms) {
  TaskState& state = tasks.states[blockIdx.x];
  Score penalty = 0;
  for (Label label = threadIdx.x; label < state.next_label; label += kBlock) {
    const auto volume = tasks.volumes[blockIdx.x * tasks.stride + label];
    penalty += A::penalty(terms.repulsion, volume, volume);
  }
  penalty = block_reduce(penalty, Sum());
  if (threadIdx.x == 0) state.score = -Score{terms.attraction} * state.cut - penalty;
}

}  // namespace modcsa::gpu
