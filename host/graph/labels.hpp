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

/// Closes the gaps between labels, and keeps their order. It is not canonical.
inline Partition by_rising_label(Membership labels) {
  Membership distinct = labels;
  std::ranges::sort(distinct);
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  for (Label& label : labels)
    label = static_cast<Label>(std::ranges::lower_bound(distinct, label) - distinct.begin());
  return {std::move(labels), static_cast<Label>(distinct.size())};
}

/// Gives each node the value of its community, where those are listed by rising label, if at all.
inline std::vector<double> spread_over_nodes(const std::vector<double>& values,
                                             const Membership& membership) {
  std::vector<double> spread;
  if (values.empty()) return spread;
  for (const Label rank : by_rising_label(membership).labels) spread.push_back(values[rank]);
  return spread;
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
