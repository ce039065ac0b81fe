// Contraction of every task at once: each arc is keyed by its two pieces, and Thrust sorts and sums the keys.
#pragma once

#include "primitives.hpp"
#include "state.cuh"

namespace modcsa::gpu {

/// The key of an arc inside a piece, which sorts last and is dropped.
inline constexpr std::uint64_t kDropped = ~std::uint64_t{0};

template <class A>
struct KeyArcs {
  using Combine = Largest;
  const Label* pieces;
  const NodeId* coarse_bases;
  std::size_t arcs_of_task;  ///< 0 where the level's arcs are stacked already.
  std::uint64_t* keys;
  typename A::Weight* weights;
  typename A::Mass* coarse_masses;
  Label* coarse_labels;

  [[nodiscard]] __device__ bool goes_on(unsigned task) const {
    return coarse_bases[task + 1] > coarse_bases[task];
  }
  [[nodiscard]] __device__ bool wants(const Slice<A>& /*slice*/, NodeId /*node*/) const { return true; }
  [[nodiscard]] __device__ std::uint64_t arc(const Slice<A>& slice, unsigned task, NodeId node,
                                             ArcIndex index) const {
    const Label tail = pieces[slice.base + node];
    const Label head = pieces[slice.base + slice.arcs[index].head];
    const bool kept = tail != head && goes_on(task);
    keys[task * arcs_of_task + index] =
        kept ? std::uint64_t{coarse_bases[task] + tail} << 32U | head : kDropped;
    weights[task * arcs_of_task + index] = kept ? slice.arcs[index].weight : 0;
    return 0;
  }
  __device__ void finish(const Slice<A>& slice, unsigned task, NodeId node, std::uint64_t /*unused*/) const {
    if (!goes_on(task)) return;
    const NodeId piece = coarse_bases[task] + pieces[slice.base + node];
    atomic_add(coarse_masses[piece], slice.masses[node]);
    coarse_labels[piece] = slice.labels[node];  // All the nodes of a piece write the same label.
  }
};

/// A row starts at the first key that is not below its own.
struct FindOffsets {
  const std::uint64_t* keys;
  std::size_t count;
  ArcIndex* offsets;

  __device__ void operator()(std::size_t row) const {
    std::size_t low = 0;
    for (std::size_t high = count; low < high;) {
      const std::size_t middle = (low + high) / 2;
      if (keys[middle] >> 32U < row) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    offsets[row] = static_cast<ArcIndex>(low);
  }
};

template <class A>
struct MakeArcs {
  const std::uint64_t* keys;
  const typename A::Weight* weights;
  Arc<A>* arcs;
  __device__ void operator()(std::size_t index) const {
    arcs[index] = {static_cast<NodeId>(keys[index]), weights[index]};
  }
};

/// The level whose nodes are `fine.pieces`. A task's size is its number of pieces, or 0 to leave it behind.
template <class A>
Level<A> contract(Stream& stream, const Level<A>& fine, const std::vector<NodeId>& sizes) {
  Level<A> coarse(stream, sizes, nullptr);
  DeviceCsr<A>& graph = coarse.own;
  graph.terms = fine.graph().terms;
  graph.masses = Buffer<typename A::Mass>(stream, coarse.bases.back());
  graph.masses.fill_bytes(0);
  const std::size_t arcs_of_task = fine.shared != nullptr ? fine.graph().arcs.size() : 0;
  const std::size_t arcs = fine.shared != nullptr ? arcs_of_task * fine.tasks() : fine.graph().arcs.size();
  // One more key, a dropped one, so that the sums always end with that.
  Buffer<std::uint64_t> keys(stream, arcs + 1);
  Buffer<typename A::Weight> weights(stream, arcs + 1);
  stream.fill(keys.data() + arcs, 0xFF, sizeof(std::uint64_t));
  stream.fill(weights.data() + arcs, 0, sizeof(typename A::Weight));
  fold_arcs(stream, fine,
            KeyArcs<A>{fine.pieces.data(), coarse.device_bases.data(), arcs_of_task, keys.data(),
                       weights.data(), graph.masses.data(), coarse.labels.data()});

  const std::size_t kept = sum_by_key(stream, keys, weights) - 1;
  graph.offsets = Buffer<ArcIndex>(stream, std::size_t{coarse.bases.back()} + 1);
  graph.arcs = Buffer<Arc<A>>(stream, kept);
  for_each_index(stream, graph.offsets.size(), FindOffsets{keys.data(), kept, graph.offsets.data()});
  for_each_index(stream, kept, MakeArcs<A>{keys.data(), weights.data(), graph.arcs.data()});
  return coarse;
}

}  // namespace modcsa::gpu
