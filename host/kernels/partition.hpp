#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "kernels/arithmetic.hpp"
#include "support/scratch.hpp"

namespace modcsa {

/// Labels in canonical form: numbered from 0 in the order of each community's first node.
struct Partition {
  std::vector<Label> labels;
  Label count = 0;

  bool operator==(const Partition&) const = default;

  template <class Archive>
  void archive(Archive& archive) {
    archive(labels);
    if (!archive.reading()) return;
    Archive::require(archive.fits_nodes(labels.size()));
    count = 0;
    for (const Label label : labels) {
      Archive::require(label <= count);
      count += label == count ? 1 : 0;
    }
  }
};

/// Rewrites labels below `bound` into canonical form, and returns their count. `table` then holds each old
/// label's new one, or kNone.
Label renumber(std::span<Label> labels, Label bound, Scratch<Label>& table, int threads = 1);

/// Takes time and memory in proportion to the largest label.
inline Partition canonical(std::vector<Label> labels) {
  Scratch<Label> table;
  const Label count =
      labels.empty() ? 0 : renumber(labels, *std::max_element(labels.begin(), labels.end()) + 1, table);
  return {std::move(labels), count};
}

inline Partition singletons(NodeId nodes) {
  Partition partition{std::vector<Label>(nodes), nodes};
  std::iota(partition.labels.begin(), partition.labels.end(), 0);
  return partition;
}

/// The partition of the nodes, given one of the pieces.
inline Partition expand(const Partition& of_pieces, const Partition& pieces) {
  std::vector<Label> labels(pieces.labels.size());
  for (std::size_t node = 0; node < labels.size(); ++node)
    labels[node] = of_pieces.labels[pieces.labels[node]];
  return canonical(std::move(labels));
}

/// The partition of the pieces in which each takes the label of its representative node.
inline Partition restrict_to(const Partition& of_nodes, std::span<const NodeId> representatives) {
  std::vector<Label> labels(representatives.size());
  for (std::size_t piece = 0; piece < labels.size(); ++piece)
    labels[piece] = of_nodes.labels[representatives[piece]];
  return canonical(std::move(labels));
}

inline std::vector<NodeId> sizes_of(const Partition& partition) {
  std::vector<NodeId> sizes(partition.count);
  for (const Label label : partition.labels) ++sizes[label];
  return sizes;
}

/// The first node of each community.
inline std::vector<NodeId> first_nodes(const Partition& partition) {
  std::vector<NodeId> first;
  first.reserve(partition.count);
  for (NodeId node = 0; node < partition.labels.size(); ++node) {
    if (partition.labels[node] == first.size()) first.push_back(node);
  }
  return first;
}

}  // namespace modcsa
