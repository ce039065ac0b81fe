// The short way from a sparse matrix to a graph.
#pragma once

#include <algorithm>
#include <span>

#include "modcsa/graph.hpp"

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
  // Each row's next entry that no earlier row has mirrored.
  std::vector<Index> next(offsets.begin(), offsets.end() - 1);
  for (std::uint32_t row = 0; row < list.nodes; ++row) {
    auto least = static_cast<Index>(row);
    for (Index at = next[row]; at < offsets[row + 1]; ++at) {
      const Index column = columns[at];
      if (column < least || column >= static_cast<Index>(list.nodes) || !(values[at] > 0))
        return std::nullopt;
      least = column + 1;
      if (column != static_cast<Index>(row)) {
        const Index mirror = next[column]++;
        if (mirror == offsets[column + 1] || columns[mirror] != static_cast<Index>(row) ||
            values[mirror] != values[at])
          return std::nullopt;
      }
      list.edges.push_back({row, static_cast<std::uint32_t>(column)});
      list.weights.push_back(static_cast<double>(values[at]));
    }
  }
  return list;
}

}  // namespace modcsa
