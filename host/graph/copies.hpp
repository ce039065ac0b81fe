// Splitting the nodes of a listing into copies: one for each mode, layer or sign in which a node occurs.
#pragma once

#include <algorithm>

#include "modcsa/graph.hpp"

namespace modcsa {

inline std::uint64_t key_of(std::uint32_t major, std::uint32_t minor) {
  return std::uint64_t{major} << 32U | minor;
}
inline std::uint32_t major_of(std::uint64_t key) {
  return static_cast<std::uint32_t>(key >> 32U);
}
inline std::uint32_t minor_of(std::uint64_t key) {
  return static_cast<std::uint32_t>(key);
}

/// Each distinct key(edge, node, end), and each of `keys`, becomes a node. Returns the nodes' keys, which
/// rise.
template <class KeyOfEnd>
std::vector<std::uint64_t> make_copies(EdgeList& list, std::vector<std::uint64_t> keys, const KeyOfEnd& key) {
  keys.reserve(keys.size() + 2 * list.edges.size());
  for (std::size_t index = 0; index < list.edges.size(); ++index) {
    keys.push_back(key(index, list.edges[index].source, 0));
    keys.push_back(key(index, list.edges[index].target, 1));
  }
  std::ranges::sort(keys);
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  if (keys.size() > kMaxNodes)
    throw Error("the copies of the nodes are past the limit of " + std::to_string(kMaxNodes));
  const auto find = [&](std::uint64_t wanted) {
    return static_cast<std::uint32_t>(std::ranges::lower_bound(keys, wanted) - keys.begin());
  };
  for (std::size_t index = 0; index < list.edges.size(); ++index) {
    Edge& edge = list.edges[index];
    edge = {find(key(index, edge.source, 0)), find(key(index, edge.target, 1))};
  }
  list.nodes = static_cast<std::uint32_t>(keys.size());
  keys.shrink_to_fit();
  return keys;
}

}  // namespace modcsa
