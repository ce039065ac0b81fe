#pragma once

#include <random>

#include "kernels/partition.hpp"

namespace modcsa {

inline Partition random_partition(NodeId nodes, Label count, std::uint32_t seed) {
  std::mt19937 random(seed);
  std::vector<Label> labels(nodes);
  for (Label& label : labels) label = random() % count;
  return canonical(labels);
}

}  // namespace modcsa
