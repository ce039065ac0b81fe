#pragma once

#include <atomic>
#include <chrono>

namespace modcsa {

using Clock = std::chrono::steady_clock;

inline double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

/// What may cut a search short. None of it changes the sequence that the search follows.
struct Stop {
  const std::atomic<bool>* interrupt = nullptr;
  Clock::time_point deadline = Clock::time_point::max();
  const std::atomic<bool>* abandoned = nullptr;  ///< For work that runs ahead of need.

  [[nodiscard]] bool interrupted() const {
    return interrupt != nullptr && interrupt->load(std::memory_order_relaxed);
  }
  [[nodiscard]] bool requested() const {
    return interrupted() || (abandoned != nullptr && abandoned->load(std::memory_order_relaxed)) ||
           (deadline != Clock::time_point::max() && Clock::now() >= deadline);
  }
};

}  // namespace modcsa
