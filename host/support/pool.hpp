// The threads that help with loops. A caller never waits for a helper to arrive, only for one that has taken
// an index, so loops may nest, and a busy machine costs little more than the help that it withholds.
#pragma once

#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>
#include <vector>

namespace modcsa {

struct Loop {
  void (*call)(const void* body, std::size_t index, int worker);
  const void* body;
  std::size_t count;
  int threads;

  int owner = 0;  ///< The number of the thread that began it.
  std::atomic<std::size_t> next = 0;
  std::atomic<int> helping = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr failure{};
};

/// Runs the loop on this thread, as worker 0, and on any helpers that are idle. Rethrows the first exception.
/// Each thread of the user's has helpers of its own, which end with it. A forked child starts new ones.
void run_loop(Loop& loop);

/// How many of this thread's fellows have nothing to do.
int idle_threads();

/// While one lives, no helper is started: a loop's owner takes all its indices, as the workers would in turn,
/// and notes the seconds of each. `bench/run width` replays them on more cores than the machine has.
struct LoopTimes {
  LoopTimes();
  LoopTimes(const LoopTimes&) = delete;
  LoopTimes& operator=(const LoopTimes&) = delete;
  ~LoopTimes();

  static bool is_on();

  std::vector<std::vector<double>> loops;
};

class Pool;

/// Work that helpers take up, ahead of any loop, for as long as this object lives.
class WorkSource {
 public:
  /// `run_one` runs a piece of it if one is ready, says whether it did, and does not throw.
  WorkSource(int threads, std::function<bool()> run_one);
  WorkSource(const WorkSource&) = delete;
  WorkSource& operator=(const WorkSource&) = delete;
  ~WorkSource() { close(); }

  /// Waits for the pieces that have begun. No more begin.
  void close();
  /// Tells the threads that a piece is ready, or that what the owner waits for has come about.
  void announce();
  /// The owner runs source, helps with their loops, or sleeps.
  void work_until(const std::function<bool()>& done);

 private:
  friend Pool;
  Pool& pool_;
  int threads_;
  std::function<bool()> run_one_;
  int running_ = 0;
};

}  // namespace modcsa
