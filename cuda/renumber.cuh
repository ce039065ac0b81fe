// Canonical labels for every task at once: a label's new number counts the first nodes that precede its own.
#pragma once

#include "primitives.hpp"
#include "state.cuh"

namespace modcsa::gpu {

template <class A>
struct Renumber {
  enum Phase : std::uint8_t { kFindFirsts, kFlagFirsts, kRewrite };
  Phase phase;
  const Label* from;
  Label* to;
  NodeId* firsts;  ///< By task and label.
  std::size_t stride;
  NodeId* ranks;
  Label* counts;

  __device__ void operator()(const Slice<A>& slice, unsigned task, NodeId node) const {
    NodeId& first = firsts[task * stride + from[slice.base + node]];
    if (phase == kFindFirsts) atomicMin(&first, node);
    if (phase == kFlagFirsts) ranks[slice.base + node] = first == node ? 1 : 0;
    if (phase != kRewrite) return;
    to[slice.base + node] = ranks[slice.base + first] - ranks[slice.base];
    if (node == 0) counts[task] = ranks[slice.base + slice.nodes] - ranks[slice.base];
  }
};

/// Labels lie below `bound`; `to` may be `from`. Returns each task's number of labels.
template <class A>
Buffer<Label> renumber(Stream& stream, const Level<A>& level, const Label* from, Label* to, Label bound) {
  const Buffer<NodeId> firsts(stream, std::size_t{bound} * level.tasks());
  const Buffer<NodeId> ranks(stream, std::size_t{level.bases.back()} + 1);
  Buffer<Label> counts(stream, level.tasks());
  firsts.fill_bytes(0xFF);
  ranks.fill_bytes(0);
  counts.fill_bytes(0);
  for (const auto phase : {Renumber<A>::kFindFirsts, Renumber<A>::kFlagFirsts, Renumber<A>::kRewrite}) {
    if (phase == Renumber<A>::kRewrite) exclusive_scan(stream, ranks);
    for_each_node(stream, level,
                  Renumber<A>{phase, from, to, firsts.data(), bound, ranks.data(), counts.data()});
  }
  return counts;
}

}  // namespace modcsa::gpu
