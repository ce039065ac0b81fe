// Between the labels that users give and get, and canonical ones.
#pragma once

#include <numeric>
#include <unordered_map>

#include "kernels/partition.hpp"
#include "modcsa/graph.hpp"

namespace modcsa {

inline Partition to_partition(Membership labels) {
  if (!labels.empty() && std::ranges::max(labels) / 2 > labels.size()) {
    std::unordered_map<Label, Label> dense;
    for (Label& label : labels) label = dense.emplace(label, static_cast<Label>(dense.size())).first->second;
  }
  return canonical(std::move(labels));
}

/// Numbers communities by falling size, ties by first node.
inline Membership by_falling_size(const Partition& partition) {
  const std::vector<NodeId> sizes = sizes_of(partition);
  std::vector<Label> order(partition.count);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](Label a, Label b) { return sizes[a] > sizes[b]; });
  std::vector<Label> ranks(partition.count);
  for (Label rank = 0; rank < partition.count; ++rank) ranks[order[rank]] = rank;
  Membership membership = partition.labels;
  for (Label& label : membership) label = ranks[label];
  return membership;
}

}  // namespace modcsa
