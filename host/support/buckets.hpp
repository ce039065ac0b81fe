// Counting sort.
#pragma once

#include <bit>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "support/parallel.hpp"
#include "support/scratch.hpp"

namespace modcsa {

/// for_each(add) calls add(key, item) on every item, and is called twice. The items of key k then lie, in
/// that order, from starts[k] to starts[k + 1].
template <class Starts, class Items, class ForEach>
void sort_into_buckets(std::size_t keys, Starts& starts, Items& items, const ForEach& for_each) {
  using Item = typename Items::value_type;
  starts.assign(keys + 2, 0);
  for_each([&](std::size_t key, const Item&) { ++starts[key + 2]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  items.clear();
  items.resize(starts.back());
  for_each([&](std::size_t key, const Item& item) { items[starts[key + 1]++] = item; });
  starts.pop_back();
}

/// The same on several threads, from each(index, add) for the indices below `count`. The items are first
/// dealt into a few hundred ranges of keys, which are then sorted within the cache. That is quicker on one
/// thread too.
template <class Starts, class Items, class Each>
void sort_into_buckets(std::size_t keys, Starts& starts, Items& items, std::size_t count, int threads,
                       const Each& each) {
  using Item = typename Items::value_type;
  constexpr std::size_t kLeastOfShare = 1U << 14U;
  constexpr std::size_t kKeysInCache = 1U << 16U;
  if (count < 2 * kLeastOfShare || (threads == 1 && keys <= kKeysInCache)) {
    return sort_into_buckets(keys, starts, items, [&](const auto& add) {
      for (std::size_t index = 0; index < count; ++index) each(index, add);
    });
  }
  const unsigned shift = std::min<unsigned>(std::bit_width(keys >> 8U), 16);
  const std::size_t ranges = (keys >> shift) + 1;
  const std::size_t shares = std::min<std::size_t>(count / kLeastOfShare, threads == 1 ? 1 : 4 * threads);
  std::vector<std::vector<std::uint32_t>> places(shares);
  const auto for_each_of = [&](std::size_t share, const auto& add) {
    const std::size_t end = count * (share + 1) / shares;
    for (std::size_t index = count * share / shares; index < end; ++index) each(index, add);
  };
  parallel_for(threads, shares, [&](std::size_t share, int) {
    places[share].resize(ranges);
    for_each_of(share, [sizes = places[share].data(), shift](std::size_t key, const Item&) {
      ++sizes[key >> shift];
    });
  });
  std::vector<std::uint32_t> bounds(ranges + 1);
  for (std::size_t range = 0; range < ranges; ++range) {
    bounds[range + 1] = bounds[range];
    for (auto& own : places) bounds[range + 1] += std::exchange(own[range], bounds[range + 1]);
  }

  resize_discarding(items, bounds.back());
  Scratch<std::uint16_t> low_keys(bounds.back());
  parallel_for(threads, shares, [&](std::size_t share, int) {
    for_each_of(share, [next = places[share].data(), to = items.data(), low = low_keys.data(), shift](
                           std::size_t key, const Item& item) {
      const std::uint32_t place = next[key >> shift]++;
      to[place] = item;
      low[place] = static_cast<std::uint16_t>(key & ((1U << shift) - 1));
    });
  });

  resize_discarding(starts, keys + 1);
  starts[keys] = bounds.back();
  std::vector<Scratch<Item>> copies(threads);
  parallel_for(threads, ranges, [&](std::size_t range, int worker) {
    const std::span<const std::uint16_t> low(low_keys.data() + bounds[range],
                                             low_keys.data() + bounds[range + 1]);
    const std::span own(starts.data() + (range << shift),
                        starts.data() + std::min(keys, (range + 1) << shift));
    Scratch<Item>& copy = copies[worker];
    copy.assign(items.begin() + bounds[range], items.begin() + bounds[range + 1]);
    std::ranges::fill(own, 0);
    for (const std::uint16_t key : low) ++own[key];
    std::inclusive_scan(own.begin(), own.end(), own.begin(), std::plus(), bounds[range]);
    for (std::size_t index = low.size(); index-- > 0;) items[--own[low[index]]] = copy[index];
  });
}

/// The first, with arrays of its own.
template <class Item>
class Buckets {
 public:
  template <class ForEach>
  Buckets(std::size_t keys, const ForEach& for_each) {
    sort_into_buckets(keys, starts_, items_, for_each);
  }
  std::span<const Item> operator[](std::size_t key) const {
    return {items_.data() + starts_[key], items_.data() + starts_[key + 1]};
  }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<Item> items_;
};

}  // namespace modcsa
