#pragma once

#include <algorithm>
#include <cstddef>

#include <cstdint>
#include "support/pool.hpp"
#include "support/shared.hpp"
#include "support/stop.hpp"

namespace modcsa {

/// So many calls of a few instructions take some tens of microseconds, which repays sharing them.
inline constexpr std::size_t kLightGrain = 1U << 14U;

/// Calls body(index, worker) for each index below count, with worker < threads. Rethrows the first exception.
template <class Body>
void parallel_for(int threads, std::size_t count, const Body& body) {
  if (threads <= 1 || count <= 1) {
    for (std::size_t index = 0; index < count; ++index) body(index, 0);
    return;
  }
  const auto call = [](const void* erased, std::size_t index, int worker) {
    (*static_cast<const Body*>(erased))(index, worker);
  };
  Loop loop{call, &body, count, threads};
  run_loop(loop);
}

/// On a busy machine a thread that has lost its processor holds up a short loop for a whole time slice. Once
/// such stalls outweigh the work shared, the caller runs its short loops alone for a while. No result
/// changes.
class StallWatch {
 public:
  [[nodiscard]] bool may_share() const { return Clock::now() >= alone_until_; }
  /// `busy` is the part of `elapsed` in which the caller worked.
  void record(Clock::duration elapsed, Clock::duration busy) {
    loss_ = std::max(loss_ + elapsed - 2 * busy, Clock::duration());
    if (loss_ < kBearable) return;
    alone_until_ = Clock::now() + 8 * loss_;
    loss_ = kBearable / 2;
  }

 private:
  static constexpr Clock::duration kBearable = std::chrono::milliseconds(20);
  Clock::duration loss_{};
  Clock::time_point alone_until_;
};
inline thread_local StallWatch stall_watch;

/// Calls body(begin, end, worker) on consecutive ranges of at most `grain` indices.
template <class Body>
void parallel_ranges(int threads, std::size_t count, std::size_t grain, const Body& body) {
  const std::size_t ranges = (count + grain - 1) / grain;
  const bool shared = threads > 1 && ranges > 1 && stall_watch.may_share();
  const auto start = shared ? Clock::now() : Clock::time_point();
  Clock::duration busy{};
  parallel_for(shared ? threads : 1, ranges, [&](std::size_t range, int worker) {
    const bool timed = shared && worker == 0;
    const auto begun = timed ? Clock::now() : start;
    body(range * grain, std::min(count, (range + 1) * grain), worker);
    if (timed) busy += Clock::now() - begun;
  });
  if (shared && !LoopTimes::is_on()) stall_watch.record(Clock::now() - start, busy);
}

/// Calls body(index) on each index below count, where one call is a few instructions.
template <class Body>
void parallel_each(int threads, std::size_t count, const Body& body) {
  parallel_ranges(threads, count, kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t index = begin; index < end; ++index) body(index);
  });
}

/// The total of part(begin, end) over the ranges. It must be exact, since the order is open.
template <class Part>
std::int64_t parallel_sum(int threads, std::size_t count, std::size_t grain, const Part& part) {
  std::atomic<std::int64_t> total = 0;
  parallel_ranges(threads, count, grain,
                  [&](std::size_t begin, std::size_t end, int) { total += part(begin, end); });
  return total;
}

/// How many indices below count pass the test.
template <class Test>
std::size_t parallel_count(int threads, std::size_t count, const Test& test) {
  return parallel_sum(threads, count, 4 * kLightGrain, [&](std::size_t begin, std::size_t end) {
    std::int64_t passed = 0;
    for (std::size_t index = begin; index < end; ++index) passed += test(index) ? 1 : 0;
    return passed;
  });
}

/// For a cell that several threads may use at once, and whose order among other cells does not matter.
template <class T>
MODCSA_INLINE T load_shared(const T& cell) {
  return __atomic_load_n(&cell, __ATOMIC_RELAXED);
}
template <class T>
MODCSA_INLINE void store_shared(T& cell, T value) {
  __atomic_store_n(&cell, value, __ATOMIC_RELAXED);
}
template <class T>
MODCSA_INLINE void add_shared(T& cell, T value) {
  __atomic_fetch_add(&cell, value, __ATOMIC_RELAXED);
}
/// False if the cell did not hold what was expected.
template <class T>
MODCSA_INLINE bool replace_shared(T& cell, T expected, T value) {
  return __atomic_compare_exchange_n(&cell, &expected, value, false, __ATOMIC_RELAXED, __ATOMIC_RELAXED);
}
template <class T>
MODCSA_INLINE void raise_shared(T& cell, T value) {
  for (T known = load_shared(cell); known < value && !replace_shared(cell, known, value);)
    known = load_shared(cell);
}

}  // namespace modcsa
