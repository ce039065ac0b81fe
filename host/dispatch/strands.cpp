// Coroutines that one of a search begins, and waits for.
#include "dispatch/context.hpp"

namespace modcsa {

/// Awaited, it leaves the coroutine for the last of its strands to resume.
struct Join : std::suspend_always {
  std::atomic<std::size_t> left;  ///< With the coroutine itself.
  std::coroutine_handle<> waiting{};

  void await_suspend(std::coroutine_handle<> handle) {
    waiting = handle;
    if (--left == 0) handle.resume();
  }
};

struct Strand {
  Context context;
  Members members{};
  std::exception_ptr failure{};

  Detached run(std::function<Job<Members>()> call, Join& join) {
    try {
      Dispatcher::Request a_thread(*context.dispatcher, context.order);
      co_await a_thread;
      Job<Members> job = call();
      members = co_await job;
    } catch (...) {
      failure = std::current_exception();
    }
    if (--join.left == 0) join.waiting.resume();
  }
};

Job<std::vector<Context::Yield>> Context::side_by_side(
    std::size_t count, std::function<Job<Members>(std::size_t, Context&)> call) {
  std::deque<Strand> strands;
  Join join{{}, count + 1};
  for (std::size_t index = 0; index < count; ++index) {
    Strand& strand = strands.emplace_back(Strand{fork(*dispatcher, order + 1 + index)});
    strand.run([&, index] { return call(index, strand.context); }, join);
  }
  co_await join;
  std::vector<Yield> yields;
  for (Strand& strand : strands) {
    if (strand.failure) std::rethrow_exception(strand.failure);
    record.add_cost_of(strand.context.record);
    yields.push_back({std::move(strand.members), strand.context.record.work});
  }
  co_return yields;
}

}  // namespace modcsa
