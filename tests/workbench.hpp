// Runs one coroutine of the search on the CPU, outside any method.
#pragma once

#include "cpu/backend.hpp"
#include "dispatch/context.hpp"

namespace modcsa {

class Workbench {
 public:
  explicit Workbench(const Problem& problem, int threads = 1, Preset preset = Preset::kDefault)
      : backend_(make_cpu_backend(threads)),
        options_{.preset = preset},
        context{{problem, problem.graph, options_, {*backend_, Team::alone(), threads}, {}, {{"bank", 6}}}} {}

  template <class Value>
  Value await(const std::function<Job<Value>(Context&)>& start) {
    Value value;
    std::atomic<bool> done = false;
    Dispatcher dispatcher(context.hardware, {});
    Context own = context.fork(dispatcher, 0);
    run(own, start, value, done);
    dispatcher.work_until([&] { return done.load(); }, context.backend_seconds);
    work = own.record.work;
    return value;
  }

 private:
  template <class Value>
  static Detached run(Context& own, const std::function<Job<Value>(Context&)>& start, Value& value,
                      std::atomic<bool>& done) {
    Dispatcher& dispatcher = *own.dispatcher;
    try {
      Job<Value> job = start(own);
      value = co_await job;
      done = true;
      dispatcher.announce();
    } catch (...) {
      dispatcher.fail(std::current_exception());
    }
  }

  std::unique_ptr<Backend> backend_;
  Options options_;

 public:
  Context context;
  std::uint64_t work = 0;  ///< Of the last coroutine.
};

}  // namespace modcsa
