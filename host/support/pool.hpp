// The threads that help with loops. A caller never waits for a helper to arrive, only for one that has taken
// an index, so loops may nest, and a busy machine costs little more than the help that it withholds.
#pragma once

#include <atomic>
#include <cstddef>
#include <exception>

namespace modcsa {

struct Loop {
  void (*call)(const void* body, std::size_t index, int worker);
  const void* body;
  std::size_t count;
  int threads;

  std::atomic<std::size_t> next = 0;
  std::atomic<int> helping = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr failure{};
};

/// Runs the loop on this thread, as worker 0, and on any helpers that are idle. Rethrows the first exception.
/// Each thread of the user's has helpers of its own, which end with it. A forked child starts new ones.
void run_loop(Loop& loop);

}  // namespace modcsa
