#pragma once

#include <numeric>
#include <vector>

#include "kernels/partition.hpp"

namespace modcsa {

/// Union-find in which a set's root is its lowest node.
class DisjointSets {
 public:
  explicit DisjointSets(NodeId nodes) : parents_(nodes) { std::iota(parents_.begin(), parents_.end(), 0); }

  NodeId root(NodeId node) {
    while (parents_[node] != node) {
      parents_[node] = parents_[parents_[node]];
      node = parents_[node];
    }
    return node;
  }
  void join(NodeId one, NodeId other) {
    one = root(one);
    other = root(other);
    parents_[std::max(one, other)] = std::min(one, other);
  }
  Partition sets() && {
    Label count = 0;
    for (NodeId node = 0; node < parents_.size(); ++node) {
      parents_[node] = parents_[node] == node ? count++ : parents_[parents_[node]];
    }
    return {std::move(parents_), count};
  }

 private:
  std::vector<NodeId> parents_;
};

}  // namespace modcsa
