#include "graph/overlaps.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_map>
#include <unordered_set>

namespace modcsa {

std::vector<Overlap> overlaps_of(const Membership& one, const Membership& other) {
  std::unordered_map<std::uint64_t, std::uint32_t> cells;
  for (std::size_t node = 0; node < one.size(); ++node) {
    if (one[node] != Constraints::kFree && other[node] != Constraints::kFree)
      ++cells[std::uint64_t{one[node]} << 32U | other[node]];
  }
  std::vector<Overlap> overlaps;
  overlaps.reserve(cells.size());
  for (const auto& [cell, nodes] : cells)
    overlaps.push_back({static_cast<std::uint32_t>(cell >> 32U), static_cast<std::uint32_t>(cell), nodes});
  std::ranges::sort(overlaps, {},
                    [](const Overlap& cell) { return std::tuple(~cell.nodes, cell.one, cell.other); });
  return overlaps;
}

std::vector<Overlap> greedy_matching(std::vector<Overlap> overlaps) {
  std::unordered_set<std::uint32_t> taken[2];
  std::size_t kept = 0;
  for (const Overlap cell : overlaps) {
    if (taken[0].contains(cell.one) || taken[1].contains(cell.other)) continue;
    taken[0].insert(cell.one);
    taken[1].insert(cell.other);
    overlaps[kept++] = cell;
  }
  overlaps.resize(kept);
  return overlaps;
}

}  // namespace modcsa
