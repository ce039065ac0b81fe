// Canonical labels: a label's new number counts the first nodes that precede its own.
#pragma once

#include "state.cuh"

namespace modcsa::gpu {

/// Writes the exclusive sums of value(index) from `start` on, and then their total, which it also returns.
/// `value` may read `sums` at its own index.
template <class A, class Value>
__device__ std::uint32_t scan(ThreadGroup group, std::uint32_t count, const Value& value, std::uint32_t* sums,
                              std::uint32_t start = 0) {
  constexpr std::uint32_t kItems = 4;
  const auto over_block = [](std::uint32_t own, std::uint32_t& total) {
    BlockScan(shared<A>().scan).ExclusiveSum(own, own, total);
    __syncthreads();
    return own;
  };
  const std::uint32_t share = (count + group.blocks - 1) / group.blocks;
  const std::uint32_t begin = group.block * share;
  const std::uint32_t end = begin + share < count ? begin + share : count;
  std::uint32_t carry = 0;
  if (group.blocks > 1) {
    std::uint32_t* const block_sums = shared<A>().state.space.mailbox->block_sums;
    std::uint32_t own = 0;
    for (std::uint32_t index = begin + thread_index(); index < end; index += kTaskBlock) own += value(index);
    over_block(own, carry);
    if (thread_index() == 0) block_sums[group.block] = carry;
    group.sync();
    over_block(thread_index() < group.block ? block_sums[thread_index()] : 0, carry);
  }
  carry += start;
  for (std::uint32_t tile = begin; tile < end; tile += kItems * kTaskBlock) {
    const std::uint32_t first = tile + kItems * thread_index();
    std::uint32_t items[kItems];
    std::uint32_t own = 0;
    for (std::uint32_t item = 0; item < kItems; ++item) {
      items[item] = first + item < end ? value(first + item) : 0;
      own += items[item];
    }
    std::uint32_t total = 0;
    std::uint32_t before = carry + over_block(own, total);
    for (std::uint32_t item = 0; item < kItems; before += items[item++]) {
      if (first + item < end) sums[first + item] = before;
    }
    carry += total;
  }
  if (group.thread() + 1 == group.threads()) sums[count] = carry;
  group.sync();
  return sums[count];
}

/// Of the present level's nodes. Labels lie below `bound`, and `to` may be `from`. Returns their number.
template <class A>
__device__ Label renumber(ThreadGroup group, const Label* from, Label* to, Label bound) {
  const TaskState<A>& state = shared<A>().state;
  const NodeId nodes = state.level.graph.nodes;
  NodeId* const firsts = state.space.firsts;
  NodeId* const ranks = state.space.ranks;
  group.for_each(bound, [&](Label label) { firsts[label] = kNone; });
  group.sync();
  group.for_each(nodes, [&](NodeId node) {
    if (node == 0 || from[node - 1] != from[node]) atomicMin(&firsts[from[node]], node);
  });
  group.sync();
  const Label count = scan<A>(
      group, nodes, [&](NodeId node) { return firsts[from[node]] == node ? 1U : 0U; }, ranks);
  group.for_each(nodes, [&](NodeId node) { to[node] = ranks[firsts[from[node]]]; });
  group.sync();
  return count;
}

}  // namespace modcsa::gpu
