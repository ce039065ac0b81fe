#include "cpu/walk.hpp"

#include "support/vector_clones.hpp"

namespace modcsa::cpu {

MODCSA_VECTOR_CLONES void find_members(std::span<const Label> labels, Label label,
                                       std::vector<NodeId>& members) {
  constexpr std::size_t kBlock = 32;
  members.clear();
  std::size_t begin = 0;
  for (; begin + kBlock <= labels.size(); begin += kBlock) {
    std::uint32_t hits = 0;
#pragma omp simd reduction(| : hits)
    for (std::uint32_t lane = 0; lane < kBlock; ++lane)
      hits |= static_cast<std::uint32_t>(labels[begin + lane] == label) << lane;
    for (; hits != 0; hits &= hits - 1) members.push_back(static_cast<NodeId>(begin) + __builtin_ctz(hits));
  }
  for (; begin < labels.size(); ++begin) {
    if (labels[begin] == label) members.push_back(static_cast<NodeId>(begin));
  }
}

}  // namespace modcsa::cpu
