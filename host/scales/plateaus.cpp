#include "scales/plateaus.hpp"

#include <algorithm>
#include <cmath>

#include "graph/overlaps.hpp"

namespace modcsa {
namespace {

bool is_much_the_same(const SweptPartition& one, const SweptPartition& other, std::uint32_t isolated) {
  // Borders shift with the resolution. Where a tenth of the nodes move, other communities have merged.
  constexpr std::size_t kFewNodesIn = 10;
  if (one.communities != other.communities) return false;
  std::size_t staying = 0;
  for (const Overlap& match : best_matching(overlaps_of(one.membership, other.membership)))
    staying += match.nodes;
  return (one.membership.size() - staying) * kFewNodesIn <= one.membership.size() - isolated;
}

}  // namespace

std::vector<Plateau> plateaus_of(const std::vector<SweptPartition>& partitions, std::uint32_t isolated) {
  // A range from 0 would be endless on this scale.
  const auto low_end = [&](const Plateau& run) {
    return run.from > 0 ? run.from : partitions.front().to / 2;
  };
  std::vector<Plateau> plateaus;
  for (std::size_t index = 0; index < partitions.size(); ++index) {
    const SweptPartition& part = partitions[index];
    if (index == 0 || !is_much_the_same(partitions[index - 1], part, isolated))
      plateaus.push_back(
          {part.from, part.to, part.communities - std::min(isolated, part.communities), index});
    Plateau& run = plateaus.back();
    run.to = part.to;
    while (run.partition < index && partitions[run.partition].to < std::sqrt(low_end(run) * run.to))
      ++run.partition;
  }
  std::erase_if(plateaus, [&](const Plateau& run) {
    return run.communities <= 1 || run.communities + isolated == partitions.front().membership.size();
  });
  std::ranges::stable_sort(plateaus, std::greater(),
                           [&](const Plateau& run) { return run.to / low_end(run); });
  return plateaus;
}

}  // namespace modcsa
