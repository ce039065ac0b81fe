// The one caller of a back end's queue. It runs coroutines side by side, each of which alternates between
// work on the host and requests for tasks. They share nothing that bears on results, so their order is free.
//
// On the CPU each thread takes the next task of the coroutine that comes first. For GPUs the threads take
// turns at driving the queue, and meanwhile resume the coroutines whose batches have come back. Ranks must
// keep in step, so there all the requests go to the queue in rounds.
#pragma once

#include <coroutine>
#include <deque>
#include <functional>
#include <map>
#include <mutex>
#include <optional>

#include "dispatch/timeline.hpp"
#include "kernels/backend.hpp"
#include "support/pool.hpp"
#include "support/team.hpp"

namespace modcsa {

/// Thrown out of a step that a signal or the clock cut short.
struct Halt : std::exception {};

/// What a search runs on.
struct Hardware {
  Backend& backend;
  Team& team;
  int threads;
  int tasks = threads;  ///< How many the CPU may work on at once, for their memory.
  Timeline* timeline = nullptr;
};

class Dispatcher {
 public:
  /// Awaited by a coroutine: batches for the back end, or calls on the host, or neither to wait for a thread.
  struct Request {
    Request(Dispatcher& dispatcher, std::uint64_t order) : dispatcher(dispatcher), order(order) {}

    Dispatcher& dispatcher;
    std::uint64_t order;  ///< The lowest goes first. No two coroutines have the same.
    std::span<const Batch> batches{};
    std::size_t calls = 0;
    std::function<void(std::size_t)> call{};

    std::vector<std::vector<Outcome>> outcomes{};
    std::coroutine_handle<> waiting{};
    std::deque<Batch> parts{};  ///< Of the batches, as they are handed in.
    std::size_t tickets_out = 0;
    std::size_t calls_begun = 0;
    std::size_t calls_ended = 0;

    [[nodiscard]] bool await_ready() const { return false; }
    void await_suspend(std::coroutine_handle<> handle) { dispatcher.submit(*this, handle); }
    /// Throws Halt if the work has been given up.
    void await_resume() const {
      if (dispatcher.abandoned_) throw Halt();
    }
  };

  Dispatcher(const Hardware& hardware, const Stop& stop);
  Dispatcher(const Dispatcher&) = delete;
  Dispatcher& operator=(const Dispatcher&) = delete;
  /// Stops the coroutines, and unwinds them.
  ~Dispatcher();

  /// Throws what a coroutine threw. Other threads go on working after it returns. Adds the part of its time
  /// that went to tasks to `backend_seconds`.
  void work_until(const std::function<bool()>& done, double& backend_seconds);
  /// For a coroutine that has changed what `done` reads.
  void announce();
  /// Drives their queue once, if it wants that. Otherwise it yields the processor.
  void serve_gpus();
  /// For one that has caught an exception. All of them stop.
  void fail(std::exception_ptr failure);
  [[nodiscard]] const Stop& stop() const { return stop_; }

 private:
  void submit(Request& request, std::coroutine_handle<> handle);
  bool run_one();
  [[nodiscard]] bool wants_driver() const;
  void drive(std::unique_lock<std::mutex>& lock);
  void make_call(Request& request, std::size_t call);
  void run_round();
  template <class Work>
  void timed(std::uint64_t order, bool task, const Work& work);

  Hardware hardware_;
  Pace pace_;
  std::atomic<bool> abandoned_ = false;
  Stop stop_;
  std::unique_ptr<Queue> queue_;

  std::mutex guard_;
  std::multimap<std::uint64_t, Ticket> unsent_;
  std::size_t out_ = 0;                       ///< Tickets that have not come back, those included.
  int drivers_ = 0;                           ///< The threads that are in the queue.
  std::map<std::uint64_t, Request*> queued_;  ///< Those that wait for batches.
  std::map<std::uint64_t, Request*> ready_;   ///< Those that wait for a thread.
  std::exception_ptr failure_;
  double task_seconds_ = 0;
  double host_seconds_ = 0;
  std::optional<WorkSource> source_;
};

}  // namespace modcsa
