#pragma once

#include <atomic>
#include <chrono>
#include <memory>
#include <optional>

namespace modcsa {

using Clock = std::chrono::steady_clock;

inline double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

inline Clock::time_point seconds_after(Clock::time_point start, double seconds) {
  return start + std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
}

/// What may cut a search short. None of it changes the sequence that the search follows.
///
/// Each call of the library makes one, and every loop below polls a copy. Once it is requested no search
/// begins. The work that makes an answer presentable polls `with_grace()` instead.
struct Stop {
  static constexpr Clock::duration kGrace = std::chrono::milliseconds(500);

  const std::atomic<bool>* interrupt = nullptr;
  Clock::time_point deadline = Clock::time_point::max();
  const std::atomic<bool>* abandoned = nullptr;  ///< For work that runs ahead of need.
  /// When any copy first saw the interrupt, so that all of them share one grace.
  std::shared_ptr<std::atomic<Clock::time_point>> noticed{};
  Clock::duration grace{};

  static Stop from_now(const std::atomic<bool>* interrupt, std::optional<double> time_limit) {
    return {.interrupt = interrupt,
            .deadline = time_limit ? seconds_after(Clock::now(), *time_limit) : Clock::time_point::max(),
            .noticed = std::make_shared<std::atomic<Clock::time_point>>(Clock::time_point::max())};
  }
  /// One whose grace is over too.
  static Stop long_past() { return {.deadline = Clock::now() - kGrace}; }

  [[nodiscard]] Stop with_grace() const {
    Stop later = *this;
    later.grace = kGrace;
    return later;
  }
  [[nodiscard]] bool interrupted() const {
    return interrupt != nullptr && interrupt->load(std::memory_order_relaxed);
  }
  [[nodiscard]] bool requested() const {
    if (abandoned != nullptr && abandoned->load(std::memory_order_relaxed)) return true;
    if (!interrupted()) return deadline != Clock::time_point::max() && Clock::now() - grace >= deadline;
    if (!noticed) return true;
    auto never = Clock::time_point::max();
    noticed->compare_exchange_strong(never, Clock::now());
    return Clock::now() - grace >= std::min(deadline, noticed->load());
  }
};

}  // namespace modcsa
