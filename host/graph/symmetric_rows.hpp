// The short way from a sparse matrix to a graph.
#pragma once

#include <algorithm>
#include <bit>
#include <span>

#include "modcsa/graph.hpp"
#include "support/random.hpp"

namespace modcsa {

/// Of a matrix in compressed rows, as Graph::edges has it. Empty unless the matrix is symmetric, its rows
/// are sorted, and its entries are positive.
template <class Index, class Value>
std::optional<EdgeList> upper_triangle(std::span<const Index> offsets, std::span<const Index> columns,
                                       std::span<const Value> values) {
  if (offsets.size() < 2 || offsets.size() > kMaxNodes || offsets.front() != 0 ||
      !std::ranges::is_sorted(offsets) || static_cast<std::size_t>(offsets.back()) != columns.size() ||
      columns.size() != values.size())
    return std::nullopt;
  EdgeList list{.nodes = static_cast<std::uint32_t>(offsets.size() - 1)};
  list.edges.reserve(columns.size() / 2 + list.nodes);
  list.weights.reserve(list.edges.capacity());
  // Looking up each entry's mirror would miss the cache every time. Their hashes cancel instead.
  std::uint64_t imbalance = 0;
  for (std::uint32_t row = 0; row < list.nodes; ++row) {
    Index least = 0;
    for (Index at = offsets[row]; at < offsets[row + 1]; ++at) {
      if (columns[at] < least || columns[at] >= static_cast<Index>(list.nodes) || !(values[at] > 0))
        return std::nullopt;
      least = columns[at] + 1;
      const auto column = static_cast<std::uint32_t>(columns[at]);
      const auto weight = static_cast<double>(values[at]);
      const std::uint64_t pair = std::uint64_t{std::min(row, column)} << 32U | std::max(row, column);
      const std::uint64_t hash = Key{0}[pair][std::bit_cast<std::uint64_t>(weight)].bits;
      imbalance += column > row ? hash : column < row ? -hash : 0;
      if (column < row) continue;
      if (weight != 1 || !list.weights.empty()) {
        list.weights.resize(list.edges.size(), 1);
        list.weights.push_back(weight);
      }
      list.edges.push_back({row, column});
    }
  }
  if (imbalance != 0) return std::nullopt;
  return list;
}

}  // namespace modcsa
