// How a search is getting on, on standard error.
#pragma once

#include <fmt/format.h>
#include <unistd.h>

#include <condition_variable>
#include <iostream>
#include <mutex>
#include <thread>

#include "support/stop.hpp"

namespace modcsa::cli {

/// On a terminal it is one line whose clock keeps running, since a generation of a large graph takes minutes.
/// A log gets a line after ten seconds, and whenever the time has doubled.
class ProgressLine {
 public:
  explicit ProgressLine(bool wanted) {
    if (wanted && isatty(STDERR_FILENO) != 0) ticker_ = std::thread([this] { tick(); });
  }
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() {
    {
      const auto paused = pause();
      ended_ = true;
    }
    ending_.notify_one();
    if (ticker_.joinable()) ticker_.join();
  }

  void show(std::string text) {
    const std::scoped_lock lock(guard_);
    text_ = std::move(text);
    if (ticker_.joinable() || seconds_since(start_) < next_in_log_) return;
    next_in_log_ = 2 * seconds_since(start_);
    std::cerr << line() + '\n';
  }
  /// Clears the line, and keeps it away for as long as the lock is held.
  [[nodiscard]] std::unique_lock<std::mutex> pause() {
    std::unique_lock lock(guard_);
    if (std::exchange(drawn_, false)) std::cerr << "\r\x1b[K";
    return lock;
  }

 private:
  [[nodiscard]] std::string line() const { return fmt::format("{:.1f} s  {}", seconds_since(start_), text_); }

  void tick() {
    std::unique_lock lock(guard_);
    while (!ending_.wait_for(lock, std::chrono::milliseconds(100), [this] { return ended_; })) {
      std::cerr << '\r' + line() + "\x1b[K";
      drawn_ = true;
    }
  }

  Clock::time_point start_ = Clock::now();
  double next_in_log_ = 10;
  std::string text_ = "searching";
  bool drawn_ = false;
  bool ended_ = false;
  std::mutex guard_;
  std::condition_variable ending_;
  std::thread ticker_;
};

}  // namespace modcsa::cli
