#pragma once

#include <algorithm>
#include <cstddef>

#include "support/pool.hpp"
#include "support/stop.hpp"

namespace modcsa {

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
  if (shared) stall_watch.record(Clock::now() - start, busy);
}

}  // namespace modcsa
