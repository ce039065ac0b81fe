#include "support/pool.hpp"

#include <pthread.h>

#include <algorithm>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "support/stop.hpp"

namespace modcsa {
namespace {

/// Loops follow each other within microseconds, and waking a thread takes tens.
constexpr Clock::duration kSpin = std::chrono::microseconds(100);

template <class Ready>
bool spin_until(const Ready& ready) {
  for (const auto end = Clock::now() + kSpin; !ready(); std::this_thread::yield()) {
    if (Clock::now() > end) return false;
  }
  return true;
}

void take_indices(Loop& loop, int worker) {
  try {
    for (std::size_t index = loop.next++; index < loop.count; index = loop.next++)
      loop.call(loop.body, index, worker);
  } catch (...) {
    loop.next = loop.count;
    if (!loop.failed.exchange(true)) loop.failure = std::current_exception();
  }
}

class Pool;
thread_local Pool* current_pool = nullptr;
std::atomic<unsigned> forks = 0;

class Pool {
 public:
  Pool() = default;
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;
  ~Pool() {
    announce([&] { closing_ = true; });
    for (std::thread& helper : helpers_) helper.join();
  }

  /// A fork copies the pool without its threads.
  [[nodiscard]] bool orphaned() const { return forks_ != forks; }

  void run(Loop& loop) {
    announce([&] {
      for (auto number = static_cast<int>(helpers_.size()) + 1; number < loop.threads; ++number)
        helpers_.emplace_back([this, number] { help(number); });
      open_.push_back(&loop);
    });
    take_indices(loop, 0);
    std::unique_lock lock(guard_);
    std::erase(open_, &loop);
    lock.unlock();
    const auto alone = [&] { return loop.helping == 0; };
    if (spin_until(alone)) return;
    lock.lock();
    left_.wait(lock, alone);
  }

 private:
  template <class Change>
  void announce(const Change& change) {
    {
      const std::scoped_lock lock(guard_);
      change();
      ++news_;
    }
    opened_.notify_all();
  }

  /// The helper's number is its worker index in every loop. It takes the outermost, whose work is coarsest.
  void help(int number) {
    current_pool = this;
    for (std::unique_lock lock(guard_); !closing_;) {
      const auto found = std::ranges::find_if(
          open_, [&](const Loop* loop) { return number < loop->threads && loop->next < loop->count; });
      if (found == open_.end()) {
        const auto changed = [this, seen = news_.load()] { return news_ != seen; };
        lock.unlock();
        spin_until(changed);
        lock.lock();
        opened_.wait(lock, changed);
        continue;
      }
      Loop& loop = **found;
      ++loop.helping;
      lock.unlock();
      take_indices(loop, number);
      lock.lock();
      --loop.helping;
      left_.notify_all();
    }
  }

  std::mutex guard_;
  std::condition_variable opened_;
  std::condition_variable left_;
  std::vector<Loop*> open_;
  std::vector<std::thread> helpers_;
  std::atomic<std::uint64_t> news_ = 0;
  unsigned forks_ = forks;
  bool closing_ = false;
};

/// Joining the threads of an orphaned pool would never return, so that one is left to leak.
struct CloseUnlessOrphaned {
  void operator()(const Pool* pool) const {
    if (!pool->orphaned()) delete pool;
  }
};

}  // namespace

void run_loop(Loop& loop) {
  [[maybe_unused]] static const int kRegistered = pthread_atfork(nullptr, nullptr, [] { ++forks; });
  if (current_pool == nullptr || current_pool->orphaned()) {
    thread_local std::unique_ptr<Pool, CloseUnlessOrphaned> own;
    own.reset(new Pool);
    current_pool = own.get();
  }
  current_pool->run(loop);
  if (loop.failure) std::rethrow_exception(loop.failure);
}

}  // namespace modcsa
