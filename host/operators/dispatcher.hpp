// Runs strands of work side by side. A strand is a coroutine that alternates between work on the host and
// requests for tasks. Strands share nothing that bears on results, so the order in which they run is free.
//
// On the CPU each thread takes the next task of the lowest-numbered strand, and the one that ends a request
// carries its strand on. For GPUs the threads take turns at driving a queue, and meanwhile carry on the
// strands that have come back. Ranks must keep in step, so there the requests of all strands go to the back
// end in rounds.
#pragma once

#include <coroutine>
#include <functional>
#include <map>
#include <mutex>
#include <optional>

#include "operators/context.hpp"
#include "support/pool.hpp"

namespace modcsa {

class Dispatcher {
 public:
  /// Awaited by a strand: batches for the back end, or calls on the host, or neither to wait for a thread.
  struct Request {
    Request(Dispatcher& dispatcher, std::uint64_t strand) : dispatcher(dispatcher), strand(strand) {}

    Dispatcher& dispatcher;
    std::uint64_t strand;
    std::span<const Batch> batches{};
    std::size_t calls = 0;
    std::function<void(std::size_t)> call{};

    std::vector<std::vector<Outcome>> outcomes{};
    std::coroutine_handle<> waiting{};
    std::vector<std::pair<std::size_t, std::size_t>> tasks{};  ///< By batch and index.
    std::size_t begun = 0;
    std::size_t ended = 0;
    std::size_t batches_out = 0;  ///< In the queue.

    [[nodiscard]] std::size_t parts() const { return std::max<std::size_t>(1, tasks.size() + calls); }
    [[nodiscard]] bool await_ready() const { return false; }
    void await_suspend(std::coroutine_handle<> handle) { dispatcher.submit(*this, handle); }
    /// Throws Halt if the work has been given up.
    void await_resume() const {
      if (dispatcher.abandoned_) throw Halt();
    }
  };

  explicit Dispatcher(Context& context);
  Dispatcher(const Dispatcher&) = delete;
  Dispatcher& operator=(const Dispatcher&) = delete;
  /// Stops the strands, and unwinds them.
  ~Dispatcher();

  /// Throws what a strand threw. Other threads go on working after it returns.
  void work_until(const std::function<bool()>& done);
  /// For a strand that has changed what `done` reads.
  void announce();
  /// For a strand that has caught an exception. All of them stop.
  void fail(std::exception_ptr failure);
  [[nodiscard]] const Stop& stop() const { return stop_; }

 private:
  void submit(Request& request, std::coroutine_handle<> handle);
  bool run_one_part();
  void run_part(Request& request, std::size_t part);
  void drive_queue(std::unique_lock<std::mutex>& lock);
  void run_round();
  template <class Work>
  void timed(std::uint64_t strand, bool task, const Work& work);

  Context& context_;
  std::atomic<bool> abandoned_ = false;
  Stop stop_;
  std::mutex guard_;
  std::map<std::uint64_t, Request*> ready_;  ///< By strand.
  std::unique_ptr<Queue> queue_;
  std::map<std::uint64_t, Request*> queued_;
  std::vector<Queue::Ticket> unsent_;
  bool driving_ = false;
  std::exception_ptr failure_;
  double task_seconds_ = 0;
  double host_seconds_ = 0;
  std::optional<Errands> errands_;
};

}  // namespace modcsa
