#include "dispatch/dispatcher.hpp"

#include <thread>

#include "support/parallel.hpp"

namespace modcsa {

Dispatcher::Dispatcher(const Hardware& hardware, const Stop& stop)
    : hardware_(hardware),
      pace_(hardware.backend.pace()),
      stop_(stop),
      queue_(hardware.backend.open_queue()) {
  stop_.abandoned = &abandoned_;
  if (pace_ != Pace::kInStep) source_.emplace(hardware.threads, [this] { return run_one(); });
}

Dispatcher::~Dispatcher() {
  abandoned_ = true;
  if (source_) source_->close();
  queue_.reset();
  ready_.merge(queued_);
  while (!ready_.empty()) ready_.extract(ready_.begin()).mapped()->waiting.resume();
}

void Dispatcher::work_until(const std::function<bool()>& done, double& backend_seconds) {
  const auto start = Clock::now();
  if (source_) source_->work_until([&] { return abandoned_ || done(); });
  while (!source_ && !abandoned_ && !done()) run_round();
  const std::scoped_lock lock(guard_);
  if (task_seconds_ > 0)
    backend_seconds += seconds_since(start) * task_seconds_ / (task_seconds_ + host_seconds_);
  if (failure_) std::rethrow_exception(failure_);
}

void Dispatcher::announce() {
  if (source_) source_->announce();
}

void Dispatcher::serve_gpus() {
  if (pace_ != Pace::kStream) return;
  if (std::unique_lock lock(guard_); !abandoned_ && wants_driver()) return drive(lock);
  std::this_thread::yield();
}

void Dispatcher::fail(std::exception_ptr failure) {
  {
    const std::scoped_lock lock(guard_);
    if (!failure_) failure_ = std::move(failure);
    abandoned_ = true;
  }
  announce();
}

void Dispatcher::submit(Request& request, std::coroutine_handle<> handle) {
  request.waiting = handle;
  request.outcomes.reserve(request.batches.size());
  std::vector<Ticket> tickets;
  for (const Batch& batch : request.batches) {
    Outcome* const outcomes = request.outcomes.emplace_back(batch.tasks.size()).data();
    const std::size_t size = pace_ == Pace::kTaskToAThread ? 1 : batch.tasks.size();
    for (std::size_t begin = 0; begin < batch.tasks.size(); begin += size) {
      const Task* const tasks = batch.tasks.data() + begin;
      request.parts.push_back(
          {batch.graph, batch.parents, batch.steps, {tasks, tasks + size}, batch.members});
      tickets.push_back({&request.parts.back(), outcomes + begin, &request});
    }
  }
  request.tickets_out = tickets.size();
  {
    const std::scoped_lock lock(guard_);
    for (const Ticket& ticket : tickets) unsent_.emplace(request.order, ticket);
    out_ += tickets.size();
    (tickets.empty() ? ready_ : queued_).emplace(request.order, &request);
  }
  announce();
}

template <class Work>
void Dispatcher::timed(std::uint64_t order, bool task, const Work& work) {
  Timeline* const timeline = hardware_.timeline;
  if (timeline != nullptr) timeline->since_last_span.loops.clear();
  const auto start = Clock::now();
  work();
  const double seconds = seconds_since(start);
  const std::scoped_lock lock(guard_);
  (task ? task_seconds_ : host_seconds_) += seconds;
  if (timeline != nullptr) timeline->spans.push_back({order, task, seconds, timeline->since_last_span.loops});
}

bool Dispatcher::wants_driver() const {
  // The host's work comes first where it feeds a GPU.
  if (pace_ == Pace::kStream)
    return out_ > 0 && drivers_ == 0 && (ready_.empty() || Clock::now() >= queue_->due());
  return !unsent_.empty() && drivers_ < hardware_.tasks &&
         (ready_.empty() || unsent_.begin()->first < ready_.begin()->first);
}

bool Dispatcher::run_one() {
  std::unique_lock lock(guard_);
  if (abandoned_) return false;
  if (wants_driver()) {
    drive(lock);
    return true;
  }
  if (ready_.empty()) return false;
  Request& request = *ready_.begin()->second;
  const std::size_t call = request.calls_begun++;
  if (request.calls_begun >= request.calls) ready_.erase(ready_.begin());
  lock.unlock();
  if (call < request.calls) timed(request.order, pace_ != Pace::kStream, [&] { make_call(request, call); });
  lock.lock();
  const bool last = ++request.calls_ended >= request.calls;
  lock.unlock();
  if (last) timed(request.order, false, [waiting = request.waiting] { waiting.resume(); });
  return true;
}

void Dispatcher::drive(std::unique_lock<std::mutex>& lock) {
  ++drivers_;
  const std::uint64_t order = unsent_.empty() ? 0 : unsent_.begin()->first;
  std::vector<Ticket> tickets;
  while (!unsent_.empty() && (tickets.empty() || pace_ != Pace::kTaskToAThread))
    tickets.push_back(unsent_.extract(unsent_.begin()).mapped());
  lock.unlock();
  std::vector<Ticket> ended;
  try {
    timed(order, true, [&] { ended = queue_->advance(std::move(tickets), stop_); });
    for (const Ticket& ticket : ended) {
      if (!std::ranges::all_of(std::span(ticket.outcomes, ticket.batch->tasks.size()), &Outcome::complete))
        throw Halt();
    }
  } catch (...) {
    fail(std::current_exception());
  }
  lock.lock();
  --drivers_;
  out_ -= ended.size();
  for (const Ticket& ticket : ended) {
    auto& request = *static_cast<Request*>(ticket.owner);
    if (--request.tickets_out == 0) ready_.insert(queued_.extract(request.order));
  }
  lock.unlock();
  if (!ended.empty()) announce();
}

void Dispatcher::make_call(Request& request, std::size_t call) {
  try {
    if (stop_.requested()) throw Halt();
    request.call(call);
  } catch (...) {
    fail(std::current_exception());
  }
}

// Every rank makes the same rounds, and they agree at the end of each on whether to stop.
void Dispatcher::run_round() {
  if (std::unique_lock lock(guard_); out_ > 0) drive(lock);
  std::vector<Request*> requests;
  std::vector<std::pair<Request*, std::size_t>> calls;
  for (const auto& [order, request] : std::exchange(ready_, {})) {
    requests.push_back(request);
    for (std::size_t call = 0; call < request->calls; ++call) calls.emplace_back(request, call);
  }
  timed(0, false, [&] {
    parallel_for(hardware_.threads, calls.size(),
                 [&](std::size_t index, int) { make_call(*calls[index].first, calls[index].second); });
    parallel_for(hardware_.threads, requests.size(),
                 [&](std::size_t index, int) { requests[index]->waiting.resume(); });
  });
  try {
    if (failure_) std::rethrow_exception(failure_);
  } catch (const Halt&) {  // NOLINT(bugprone-empty-catch): any other failure leaves at once, to end the job.
  }
  if (hardware_.team.any(abandoned_)) fail(std::make_exception_ptr(Halt()));
}

}  // namespace modcsa
