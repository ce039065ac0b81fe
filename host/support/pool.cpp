#include "support/pool.hpp"

#include <algorithm>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "support/stop.hpp"
#include "support/system.hpp"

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

thread_local Pool* current_pool = nullptr;
thread_local int thread_number = 0;  ///< 0 for the user's thread.
thread_local LoopTimes* loop_times = nullptr;
std::atomic<unsigned> forks = 0;

/// A loop within this one is part of an index.
void time_parts_of(const Loop& loop) {
  std::vector<double> seconds;
  const std::size_t before = loop_times->loops.size();
  for (std::size_t index = 0; index < loop.count; ++index) {
    const auto start = Clock::now();
    loop.call(loop.body, index, static_cast<int>(index % loop.threads));
    seconds.push_back(seconds_since(start));
  }
  loop_times->loops.resize(before);
  loop_times->loops.push_back(std::move(seconds));
}

}  // namespace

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
  /// Helpers that have yet to be started count too.
  [[nodiscard]] int idle() const { return started_ ? idle_.load(std::memory_order_relaxed) : 1; }

  void run(Loop& loop) {
    loop.owner = thread_number;
    announce([&] {
      hire(loop.threads);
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

  void open(WorkSource& source) {
    announce([&] {
      hire(source.threads_);
      sources_.push_back(&source);
    });
  }
  void close(WorkSource& source) {
    std::unique_lock lock(guard_);
    std::erase(sources_, &source);
    left_.wait(lock, [&] { return source.running_ == 0; });
  }

  template <class Change>
  void announce(const Change& change) {
    {
      const std::scoped_lock lock(guard_);
      change();
      ++news_;
    }
    opened_.notify_all();
  }

  void work_until(const std::function<bool()>& done) {
    for (std::uint64_t seen = news_; !done(); seen = news_) {
      std::unique_lock lock(guard_);
      if (take_from_source(lock) || join_loop(lock)) continue;
      const auto changed = [&] { return news_ != seen; };
      ++idle_;
      lock.unlock();
      spin_until(changed);
      lock.lock();
      opened_.wait(lock, changed);
      --idle_;
    }
  }

 private:
  void hire(int threads) {
    for (auto number = static_cast<int>(helpers_.size()) + 1; number < threads && loop_times == nullptr;
         ++number) {
      started_ = true;
      helpers_.emplace_back([this, number] {
        current_pool = this;
        thread_number = number;
        work_until([this] { return closing_.load(); });
      });
    }
  }

  bool take_from_source(std::unique_lock<std::mutex>& lock) {
    if (sources_.empty() || thread_number >= sources_.back()->threads_) return false;
    WorkSource& source = *sources_.back();
    ++source.running_;
    lock.unlock();
    const bool ran = source.run_one_();
    lock.lock();
    if (--source.running_ == 0) left_.notify_all();
    return ran;
  }

  /// Takes the outermost loop, whose work is coarsest. A thread's number is its worker index, except that the
  /// loop's owner and thread 0 trade theirs.
  bool join_loop(std::unique_lock<std::mutex>& lock) {
    const auto worker = [](const Loop* loop) { return thread_number == 0 ? loop->owner : thread_number; };
    const auto found = std::ranges::find_if(open_, [&](const Loop* loop) {
      return loop->owner != thread_number && worker(loop) < loop->threads && loop->next < loop->count;
    });
    if (found == open_.end()) return false;
    Loop& loop = **found;
    ++loop.helping;
    lock.unlock();
    take_indices(loop, worker(&loop));
    lock.lock();
    --loop.helping;
    left_.notify_all();
    return true;
  }

  std::mutex guard_;
  std::condition_variable opened_;
  std::condition_variable left_;
  std::vector<Loop*> open_;
  std::vector<WorkSource*> sources_;  ///< Several only if a search's callback starts another search.
  std::vector<std::thread> helpers_;
  std::atomic<std::uint64_t> news_ = 0;
  std::atomic<int> idle_ = 0;
  std::atomic<bool> started_ = false;
  std::atomic<bool> closing_ = false;
  unsigned forks_ = forks;
};

namespace {

/// Joining the threads of an orphaned pool would never return, so that one is left to leak.
struct CloseUnlessOrphaned {
  void operator()(const Pool* pool) const {
    if (!pool->orphaned()) delete pool;
  }
};

Pool& own_pool() {
  static std::once_flag registered;
  std::call_once(
      registered, os::on_fork, +[] { ++forks; });
  if (current_pool == nullptr || current_pool->orphaned()) {
    current_pool = new Pool;
    os::keep_for_thread(std::shared_ptr<Pool>(current_pool, CloseUnlessOrphaned()));
  }
  return *current_pool;
}

}  // namespace

LoopTimes::LoopTimes() {
  loop_times = this;
}

LoopTimes::~LoopTimes() {
  loop_times = nullptr;
}

bool LoopTimes::is_on() {
  return loop_times != nullptr;
}

void run_loop(Loop& loop) {
  if (loop_times != nullptr) return time_parts_of(loop);
  own_pool().run(loop);
  if (loop.failure) std::rethrow_exception(loop.failure);
}

int idle_threads() {
  return own_pool().idle();
}

WorkSource::WorkSource(int threads, std::function<bool()> run_one)
    : pool_(own_pool()), threads_(threads), run_one_(std::move(run_one)) {
  pool_.open(*this);
}

void WorkSource::close() {
  pool_.close(*this);
}

void WorkSource::announce() {
  pool_.announce([] {});
}

void WorkSource::work_until(const std::function<bool()>& done) {
  pool_.work_until(done);
}

}  // namespace modcsa
