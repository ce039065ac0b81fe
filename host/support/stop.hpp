#pragma once

#include <atomic>
#include <chrono>

namespace modcsa {

using Clock = std::chrono::steady_clock;

inline double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

/// The two things that may cut a search short. Neither changes the sequence that it follows.
struct Stop {
  const std::atomic<bool>* interrupt = nullptr;
  Clock::time_point deadline = Clock::time_point::max();

  [[nodiscard]] bool interrupted() const {
    return interrupt != nullptr && interrupt->load(std::memory_order_relaxed);
  }
  [[nodiscard]] bool requested() const {
    return interrupted() || (deadline != Clock::time_point::max() && Clock::now() >= deadline);
  }
};

}  // namespace modcsa
