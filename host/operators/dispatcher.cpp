#include "operators/dispatcher.hpp"

#include "support/parallel.hpp"

namespace modcsa {

Dispatcher::Dispatcher(Context& context)
    : context_(context),
      stop_{context.stop.interrupt, context.stop.deadline, &abandoned_},
      queue_(context.backend.open_queue()) {
  if (queue_ || context.backend.takes_single_tasks())
    errands_.emplace(context.threads, [this] { return run_one_part(); });
}

Dispatcher::~Dispatcher() {
  abandoned_ = true;
  if (errands_) errands_->close();
  queue_.reset();
  ready_.merge(queued_);
  while (!ready_.empty()) ready_.extract(ready_.begin()).mapped()->waiting.resume();
}

void Dispatcher::work_until(const std::function<bool()>& done) {
  if (errands_) {
    const auto start = Clock::now();
    errands_->work_until([&] { return abandoned_ || done(); });
    const std::scoped_lock lock(guard_);
    if (task_seconds_ > 0)
      context_.backend_seconds += seconds_since(start) * task_seconds_ / (task_seconds_ + host_seconds_);
  } else {
    while (!abandoned_ && !done()) run_round();
  }
  const std::scoped_lock lock(guard_);
  if (failure_) std::rethrow_exception(failure_);
}

void Dispatcher::announce() {
  if (errands_) errands_->announce();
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
  for (const Batch& batch : request.batches) {
    for (std::size_t task = 0; !queue_ && task < batch.tasks.size(); ++task)
      request.tasks.emplace_back(request.outcomes.size(), task);
    request.outcomes.emplace_back(batch.tasks.size());
  }
  {
    const std::scoped_lock lock(guard_);
    while (queue_ && request.batches_out < request.batches.size()) {
      const std::size_t index = request.batches_out++;
      unsent_.push_back({&request.batches[index], request.outcomes[index].data(), &request});
    }
    (request.batches_out > 0 ? queued_ : ready_).emplace(request.strand, &request);
  }
  announce();
}

template <class Work>
void Dispatcher::timed(std::uint64_t strand, bool task, const Work& work) {
  const auto start = Clock::now();
  work();
  const double seconds = seconds_since(start);
  const std::scoped_lock lock(guard_);
  (task ? task_seconds_ : host_seconds_) += seconds;
  if (context_.timeline != nullptr) context_.timeline->spans.push_back({strand, task, seconds});
}

bool Dispatcher::run_one_part() {
  std::unique_lock lock(guard_);
  if (abandoned_) return false;
  if (!queued_.empty() && !driving_ && (ready_.empty() || Clock::now() >= queue_->due())) {
    drive_queue(lock);
    return true;
  }
  if (ready_.empty()) return false;
  Request& request = *ready_.begin()->second;
  const std::size_t part = request.begun++;
  if (request.begun == request.parts()) ready_.erase(ready_.begin());
  lock.unlock();
  timed(request.strand, !queue_, [&] { run_part(request, part); });
  lock.lock();
  const bool last = ++request.ended == request.parts();
  lock.unlock();
  if (last) timed(request.strand, false, [waiting = request.waiting] { waiting.resume(); });
  return true;
}

void Dispatcher::drive_queue(std::unique_lock<std::mutex>& lock) {
  driving_ = true;
  const std::vector<Queue::Ticket> sent = std::exchange(unsent_, {});
  lock.unlock();
  std::vector<Queue::Ticket> ended;
  try {
    if (stop_.requested()) throw Halt();
    timed(0, true, [&] {
      for (const Queue::Ticket& ticket : sent) queue_->push(ticket);
      ended = queue_->advance(stop_);
    });
    for (const Queue::Ticket& ticket : ended) {
      if (!std::all_of(ticket.outcomes, ticket.outcomes + ticket.batch->tasks.size(),
                       std::mem_fn(&Outcome::complete)))
        throw Halt();
    }
  } catch (...) {
    fail(std::current_exception());
  }
  lock.lock();
  driving_ = false;
  for (const Queue::Ticket& ticket : ended) {
    auto& request = *static_cast<Request*>(ticket.owner);
    if (--request.batches_out == 0) ready_.insert(queued_.extract(request.strand));
  }
  lock.unlock();
  announce();
}

void Dispatcher::run_part(Request& request, std::size_t part) {
  try {
    if (stop_.requested()) throw Halt();
    if (part < request.calls) request.call(part);
    if (part >= request.tasks.size()) return;
    const auto [index, task] = request.tasks[part];
    const Batch& batch = request.batches[index];
    const Batch single{batch.graph, batch.contraction, batch.parents, batch.steps, {batch.tasks[task]}};
    request.outcomes[index][task] = std::move(context_.backend.run(single, stop_).front());
    if (!request.outcomes[index][task].complete) throw Halt();
  } catch (...) {
    fail(std::current_exception());
  }
}

// Every rank makes the same rounds, and they agree at the end of each on whether to stop.
void Dispatcher::run_round() {
  std::vector<const Batch*> batches;
  std::vector<Request*> requests;
  std::vector<std::pair<Request*, std::size_t>> calls;
  for (const auto& [strand, request] : ready_) {
    requests.push_back(request);
    for (const Batch& batch : request->batches) batches.push_back(&batch);
    for (std::size_t call = 0; call < request->calls; ++call) calls.emplace_back(request, call);
  }
  const auto start = Clock::now();
  std::vector<std::vector<Outcome>> outcomes = context_.backend.run_all(batches, stop_);
  context_.backend_seconds += seconds_since(start);
  auto next = outcomes.begin();
  for (Request* request : requests) {
    for (std::vector<Outcome>& own : request->outcomes) {
      own = std::move(*next++);
      if (!std::ranges::all_of(own, &Outcome::complete)) fail(std::make_exception_ptr(Halt()));
    }
  }
  parallel_for(context_.threads, calls.size(),
               [&](std::size_t index, int) { run_part(*calls[index].first, calls[index].second); });
  ready_.clear();
  parallel_for(context_.threads, requests.size(),
               [&](std::size_t index, int) { requests[index]->waiting.resume(); });
  try {
    if (failure_) std::rethrow_exception(failure_);
  } catch (const Halt&) {  // NOLINT(bugprone-empty-catch): any other failure leaves at once, to end the job.
  }
  if (context_.team.any(abandoned_)) fail(std::make_exception_ptr(Halt()));
}

}  // namespace modcsa
