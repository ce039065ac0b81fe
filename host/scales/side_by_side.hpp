#pragma once

#include <algorithm>
#include <future>

#include "modcsa/search.hpp"
#include "support/machine.hpp"

namespace modcsa {

/// Calls search(index, options) for each index, and shares the threads among the calls. A GPU that was named
/// takes them in turn.
template <class Search>
void side_by_side(const Options& options, std::size_t count, int most_at_once, const Search& search) {
  const int threads = threads_or_all(options.threads);
  const bool named = options.require_gpu || (options.device != "auto" && options.device != "cpu");
  const int at_once = named ? 1 : static_cast<int>(std::min<std::size_t>(most_at_once, count));
  Options each = options;
  each.threads = threads / std::max(at_once, 1);
  if (at_once > 1) each.device = "cpu";
  // A search needs a pool of helpers to itself, so these threads cannot come from one.
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    try {
      for (std::size_t index = next++; index < count; index = next++) search(index, each);
    } catch (...) {
      next = count;
      throw;
    }
  };
  std::vector<std::future<void>> others;
  while (std::ssize(others) + 1 < at_once) others.push_back(std::async(std::launch::async, work));
  work();
  for (std::future<void>& other : others) other.get();
}

}  // namespace modcsa
