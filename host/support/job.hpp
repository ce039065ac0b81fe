// Coroutines, so that a search reads as straight code although it gives up its thread while a batch runs.
//
// GCC 12 destroys braced temporaries twice within a `co_await` expression, so arguments get names first.
#pragma once

#include <coroutine>
#include <exception>
#include <optional>
#include <utility>

namespace modcsa {

/// Begins when it is awaited, and gives its value or its exception to the awaiting coroutine.
template <class T>
class [[nodiscard]] Job {
 public:
  struct promise_type;
  using Handle = std::coroutine_handle<promise_type>;

  struct ResumeCaller : std::suspend_always {
    std::coroutine_handle<> await_suspend(Handle finished) noexcept { return finished.promise().caller; }
  };
  struct promise_type {
    std::optional<T> value{};
    std::exception_ptr failure{};
    std::coroutine_handle<> caller{};

    promise_type() = default;
    Job get_return_object() { return Job(Handle::from_promise(*this)); }
    std::suspend_always initial_suspend() noexcept { return {}; }
    ResumeCaller final_suspend() noexcept { return {}; }
    void return_value(T result) { value.emplace(std::move(result)); }
    void unhandled_exception() { failure = std::current_exception(); }
  };

  Job(Job&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  Job& operator=(Job&&) = delete;
  ~Job() {
    if (handle_) handle_.destroy();
  }

  /// For a caller that is no coroutine: runs it until it first has to wait. Once it is done, await_resume()
  /// gives its value.
  void start() { await_suspend(std::noop_coroutine()).resume(); }
  [[nodiscard]] bool done() const { return handle_.done(); }

  [[nodiscard]] bool await_ready() const { return false; }
  Handle await_suspend(std::coroutine_handle<> caller) {
    handle_.promise().caller = caller;
    return handle_;
  }
  T await_resume() {
    if (handle_.promise().failure) std::rethrow_exception(handle_.promise().failure);
    return std::move(*handle_.promise().value);
  }

 private:
  explicit Job(Handle handle) : handle_(handle) {}
  Handle handle_;
};

/// What may be awaited in the place of a Job, and is there already.
template <class T>
struct Ready : std::suspend_never {
  T value;

  Ready(T value) : value(std::move(value)) {}  // NOLINT(google-explicit-constructor)
  T await_resume() { return std::move(value); }
};

/// A coroutine that nobody awaits. It begins at once, frees itself at its end, and must catch what it throws.
struct Detached {
  struct promise_type {
    Detached get_return_object() { return {}; }
    std::suspend_never initial_suspend() noexcept { return {}; }
    std::suspend_never final_suspend() noexcept { return {}; }
    void return_void() {}
    void unhandled_exception() { std::terminate(); }
  };
};

}  // namespace modcsa
