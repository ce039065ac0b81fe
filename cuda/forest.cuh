// A union-find that threads share, whose every root is its tree's lowest node.
#pragma once

#include "collectives.cuh"

namespace modcsa::gpu {

/// A parent that is out of date is still an ancestor, so plain reads do.
__device__ inline NodeId root_of(NodeId* parents, NodeId node) {
  for (NodeId parent = parents[node]; parent != node; parent = parents[node]) {
    const NodeId grandparent = parents[parent];
    if (grandparent == parent) return parent;
    atomicMin(parents + node, grandparent);
    node = grandparent;
  }
  return node;
}

__device__ inline void join_trees(NodeId* parents, NodeId one, NodeId other) {
  while (true) {
    one = root_of(parents, one);
    other = root_of(parents, other);
    if (one == other) return;
    const NodeId high = one > other ? one : other;
    one = one > other ? other : one;
    other = atomicCAS(parents + high, high, one);
    if (other == high) return;
  }
}

}  // namespace modcsa::gpu
