// Refinement (kernels/refine_rules.hpp) on the device, and the way back from the pieces.
#pragma once

#include "kernels/refine_rules.hpp"
#include "state.cuh"

namespace modcsa::gpu {

template <class A>
struct FindPartners {
  using Combine = Largest;
  const TaskState* states;
  std::uint64_t salt;
  NodeId* partners;

  [[nodiscard]] __device__ bool wants(const Slice<A>& /*slice*/, NodeId /*node*/) const { return true; }
  [[nodiscard]] __device__ std::uint64_t arc(const Slice<A>& slice, unsigned task, NodeId node,
                                             ArcIndex index) const {
    const Arc<A> arc = slice.arcs[index];
    if (slice.labels[arc.head] != slice.labels[node]) return 0;
    const std::uint32_t word = states[task].task.key[salt].word();
    return tie_rank(tie_strength<A>(node, lightness<A>(slice.masses[node]), arc,
                                    lightness<A>(slice.masses[arc.head]), word),
                    arc.head);
  }
  __device__ void finish(const Slice<A>& slice, unsigned /*task*/, NodeId node, std::uint64_t best) const {
    partners[slice.base + node] = partner_of(node, best);
  }
};

template <class A>
struct FindRoots {
  const NodeId* partners;
  Label* roots;
  __device__ void operator()(const Slice<A>& slice, unsigned /*task*/, NodeId node) const {
    roots[slice.base + node] = piece_root(partners + slice.base, node);
  }
};

/// Gives each node its piece's label. `changed`, if there is one, notes whether that is new.
template <class A>
struct Project {
  LevelView<A> coarse;
  const Label* pieces;
  bool pieces_shared;
  std::uint8_t* changed;

  __device__ void operator()(const Slice<A>& slice, unsigned task, NodeId node) const {
    const Slice<A> above = coarse[task];
    const Label label =
        above.nodes == 0 ? slice.labels[node] : above.labels[pieces[(pieces_shared ? 0 : slice.base) + node]];
    if (changed != nullptr) changed[slice.base + node] = label != slice.labels[node] ? 1 : 0;
    slice.labels[node] = label;
    slice.awake[node] = 0;
  }
};

template <class A>
struct WakeChangedBoundary {
  using Combine = Largest;
  const std::uint8_t* changed;

  [[nodiscard]] __device__ bool wants(const Slice<A>& slice, NodeId node) const {
    return changed[slice.base + node] != 0;
  }
  [[nodiscard]] __device__ std::uint64_t arc(const Slice<A>& slice, unsigned /*task*/, NodeId node,
                                             ArcIndex index) const {
    const NodeId head = slice.arcs[index].head;
    if (slice.labels[head] == slice.labels[node]) return 0;
    return slice.awake[head] = 1;
  }
  __device__ void finish(const Slice<A>& slice, unsigned /*task*/, NodeId node,
                         std::uint64_t boundary) const {
    if (boundary != 0) slice.awake[node] = 1;
  }
};

}  // namespace modcsa::gpu
