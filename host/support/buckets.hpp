// Counting sort.
#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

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

/// The same, with arrays of its own.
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
