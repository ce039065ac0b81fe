#include "runtime/dispatcher.hpp"

#include "support/parallel.hpp"

namespace modcsa {

Dispatcher::Dispatcher(const Hardware& hardware, const Stop& stop)
    : hardware_(hardware), pace_(hardware.backend.pace()), stop_(stop) {
  if (pace_ != Pace::kStream) hardware_.router = nullptr;
  if (pace_ != Pace::kTaskToAThread) whole_.queue = hardware.backend.open_queue();
  if (pace_ != Pace::kInStep) singles_.queue = hardware.backend.on_cpu().open_queue();
  stop_.abandoned = &abandoned_;
  if (pace_ != Pace::kInStep) source_.emplace(hardware.threads, [this] { return run_one(); });
}

Dispatcher::~Dispatcher() {
  abandoned_ = true;
  if (source_) source_->close();
  whole_.queue.reset();
  for (const auto& [order, ticket] : singles_.unsent) {
    if (Router* const router = router_of(*ticket.batch)) router->note_cpu(*ticket.batch, {}, 0);
  }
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
  request.submitted = Clock::now();
  std::vector<std::pair<Lane*, Ticket>> tickets;
  for (const Batch& batch : request.batches) {
    Outcome* const outcomes = request.outcomes.emplace_back(batch.tasks.size()).data();
    const auto add = [&](Lane& lane, std::size_t begin, std::size_t end) {
      const Task* const tasks = batch.tasks.data();
      request.parts.push_back(
          {batch.graph, batch.contraction, batch.parents, batch.steps, {tasks + begin, tasks + end}});
      tickets.push_back({&lane, {&request.parts.back(), outcomes + begin, &request}});
    };
    const bool on_cpu = pace_ == Pace::kTaskToAThread || (pace_ == Pace::kStream && batch.is_generation());
    Router* const router = router_of(batch);
    const std::size_t singles = on_cpu              ? batch.tasks.size()
                                : router != nullptr ? router->take_for_cpu(batch)
                                                    : 0;
    for (std::size_t task = 0; task < singles; ++task) add(singles_, task, task + 1);
    if (singles < batch.tasks.size()) add(whole_, singles, batch.tasks.size());
  }
  request.tickets_out = tickets.size();
  {
    const std::scoped_lock lock(guard_);
    for (const auto& [lane, ticket] : tickets) {
      lane->unsent.emplace(request.order, ticket);
      ++lane->out;
    }
    (tickets.empty() ? ready_ : queued_).emplace(request.order, &request);
  }
  announce();
}

template <class Work>
void Dispatcher::timed(std::uint64_t order, bool task, const Work& work) {
  const auto start = Clock::now();
  work();
  const double seconds = seconds_since(start);
  const std::scoped_lock lock(guard_);
  (task ? task_seconds_ : host_seconds_) += seconds;
  if (hardware_.timeline != nullptr) hardware_.timeline->spans.push_back({order, task, seconds});
}

Dispatcher::Lane* Dispatcher::lane_to_drive() {
  if (whole_.out > 0 && whole_.drivers == 0 && (ready_.empty() || Clock::now() >= whole_.queue->due()))
    return &whole_;
  // One thread stays free for a GPU.
  const int most =
      pace_ == Pace::kStream ? std::clamp(hardware_.threads - 1, 1, hardware_.tasks) : hardware_.tasks;
  if (singles_.unsent.empty() || singles_.drivers >= most) return nullptr;
  // The host's work comes first where it feeds a GPU.
  const bool first =
      ready_.empty() || (pace_ != Pace::kStream && singles_.unsent.begin()->first < ready_.begin()->first);
  return first ? &singles_ : nullptr;
}

bool Dispatcher::run_one() {
  std::unique_lock lock(guard_);
  if (abandoned_) return false;
  if (Lane* const lane = lane_to_drive()) {
    drive(*lane, lock);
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

void Dispatcher::drive(Lane& lane, std::unique_lock<std::mutex>& lock) {
  ++lane.drivers;
  const std::uint64_t order = lane.unsent.empty() ? 0 : lane.unsent.begin()->first;
  std::vector<Ticket> tickets;
  while (!lane.unsent.empty() && (tickets.empty() || &lane == &whole_))
    tickets.push_back(lane.unsent.extract(lane.unsent.begin()).mapped());
  lock.unlock();
  std::vector<Ticket> ended;
  try {
    const auto start = Clock::now();
    timed(order, true, [&] { ended = lane.queue->advance(std::move(tickets), stop_); });
    for (const Ticket& ticket : ended) {
      Router* const router = router_of(*ticket.batch);
      if (router != nullptr && &lane == &singles_)
        router->note_cpu(*ticket.batch, *ticket.outcomes, seconds_since(start));
      if (router != nullptr && &lane == &whole_)
        router->note_gpu(*ticket.batch, *ticket.outcomes,
                         seconds_since(static_cast<Request*>(ticket.owner)->submitted));
      if (!std::ranges::all_of(std::span(ticket.outcomes, ticket.batch->tasks.size()), &Outcome::complete))
        throw Halt();
    }
  } catch (...) {
    fail(std::current_exception());
  }
  lock.lock();
  --lane.drivers;
  lane.out -= ended.size();
  for (const Ticket& ticket : ended) {
    auto& request = *static_cast<Request*>(ticket.owner);
    if (--request.tickets_out == 0) ready_.insert(queued_.extract(request.order));
  }
  lock.unlock();
  announce();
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
  if (std::unique_lock lock(guard_); !whole_.unsent.empty()) drive(whole_, lock);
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
