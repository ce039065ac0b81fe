#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <mutex>

namespace modcsa {

/// Calls body(index, worker) for each index below count, with worker < threads. Rethrows the first exception.
template <class Body>
void parallel_for(int threads, std::size_t count, const Body& body) {
  const int workers = static_cast<int>(std::min(static_cast<std::size_t>(threads), count));
  if (workers <= 1) {
    for (std::size_t index = 0; index < count; ++index) body(index, 0);
    return;
  }
  std::atomic<std::size_t> next = 0;
  std::exception_ptr failure;
  std::mutex guard;
#pragma omp parallel for num_threads(workers) schedule(static, 1)
  for (int worker = 0; worker < workers; ++worker) {
    try {
      for (std::size_t index = next++; index < count; index = next++) body(index, worker);
    } catch (...) {
      next = count;
      const std::scoped_lock lock(guard);
      if (!failure) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

/// Calls body(begin, end, worker) on consecutive ranges of at most `grain` indices.
template <class Body>
void parallel_ranges(int threads, std::size_t count, std::size_t grain, const Body& body) {
  parallel_for(threads, (count + grain - 1) / grain, [&](std::size_t range, int worker) {
    body(range * grain, std::min(count, (range + 1) * grain), worker);
  });
}

}  // namespace modcsa
