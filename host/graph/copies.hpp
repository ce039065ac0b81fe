// Splitting the nodes of a listing into copies: one for each mode, layer or sign in which a node occurs.
#pragma once

#include <algorithm>
#include <utility>

#include "modcsa/graph.hpp"
#include "support/buckets.hpp"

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
  const auto for_each_end = [&](const auto& body) {
    for (std::size_t index = 0; index < list.edges.size(); ++index) {
      body(list.edges[index].source, key(index, list.edges[index].source, 0));
      body(list.edges[index].target, key(index, list.edges[index].target, 1));
    }
  };
  // Only the keys of one major are sorted together, and only the distinct ones.
  std::uint32_t majors = 0;
  std::uint32_t minors = 0;
  const auto for_each_key = [&](const auto& body) {
    for (const std::uint64_t given : keys) body(major_of(given), minor_of(given));
    for_each_end([&](std::uint32_t, std::uint64_t own) { body(major_of(own), minor_of(own)); });
  };
  for_each_key([&](std::uint32_t major, std::uint32_t minor) {
    majors = std::max(majors, major + 1);
    minors = std::max(minors, minor + 1);
  });
  const Buckets<std::uint32_t> minors_of(majors, for_each_key);
  std::vector<std::uint32_t> last_major(minors, majors);
  std::vector<std::size_t> starts{0};
  keys.clear();
  for (std::uint32_t major = 0; major < majors; ++major) {
    for (const std::uint32_t minor : minors_of[major]) {
      if (std::exchange(last_major[minor], major) != major) keys.push_back(key_of(major, minor));
    }
    std::sort(keys.begin() + static_cast<std::ptrdiff_t>(starts.back()), keys.end());
    starts.push_back(keys.size());
  }
  if (keys.size() > kMaxNodes)
    throw Error("the copies of the nodes are past the limit of " + std::to_string(kMaxNodes));
  for_each_end([&](std::uint32_t& node, std::uint64_t own) {
    const std::span block(keys.data() + starts[major_of(own)], keys.data() + starts[major_of(own) + 1]);
    const std::size_t place =
        block.size() == minors ? minor_of(own) : std::ranges::lower_bound(block, own) - block.begin();
    node = static_cast<std::uint32_t>(starts[major_of(own)] + place);
  });
  list.nodes = static_cast<std::uint32_t>(keys.size());
  keys.shrink_to_fit();
  return keys;
}

}  // namespace modcsa
