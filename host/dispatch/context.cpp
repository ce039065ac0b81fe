#include "dispatch/context.hpp"

#include "dispatch/repair.hpp"
#include "kernels/score.hpp"
#include "kernels/work.hpp"

namespace modcsa {

namespace {

/// Keeps the best of what a request had reached when it was cut short.
void salvage_from(Dispatcher::Request& request, Context& context) {
  for (std::vector<Outcome>& outcomes : request.outcomes) {
    for (Outcome& outcome : outcomes) {
      Member member{std::move(outcome.partition), outcome.score};
      if (member.partition.labels.size() != context.graph.nodes()) continue;
      if (context.prefers(member, context.salvage)) context.salvage = member;
      if (outcome.complete && keeps_constraints(context.graph, member.partition, member.score))
        context.completed.push_back(std::move(member));
    }
  }
}

}  // namespace

/// A second request, of a V-cycle for each outcome of the first that `mend` changes.
class Mending {
 public:
  /// mend(graph, outcome) gives a partition, or nothing to leave it.
  using Mend = std::function<std::optional<Partition>(const SearchGraph&, const Outcome&)>;
  Mending(Dispatcher::Request& first, const Mend& mend) : request(first.dispatcher, first.order) {
    for (std::size_t index = 0; index < first.batches.size(); ++index) {
      const Batch& batch = first.batches[index];
      for (std::size_t task = 0; task < batch.tasks.size(); ++task) {
        Outcome& outcome = first.outcomes[index][task];
        std::optional<Partition> mended = mend(*batch.graph, outcome);
        if (!mended) continue;
        places_.push_back(&outcome);
        batches_.push_back({.graph = batch.graph,
                            .parents = {&starts_.emplace_back(std::move(*mended))},
                            .steps = {{Action::kVCycle}},
                            .tasks = {{batch.tasks[task].key[kNone - 1], 0}}});
      }
    }
    request.batches = batches_;
  }

  /// Puts its outcomes in the places of the first ones.
  void hand_back() {
    for (std::size_t index = 0; index < places_.size(); ++index) {
      Outcome& mended = request.outcomes[index].front();
      mended.arcs += places_[index]->arcs + 4 * pass_over(*batches_[index].graph);
      mended.visits += places_[index]->visits;
      *places_[index] = std::move(mended);
    }
  }

  Dispatcher::Request request;

 private:
  std::vector<Outcome*> places_;
  std::deque<Partition> starts_;
  std::vector<Batch> batches_;
};

namespace {

Detached submit_and_tell(Context& context, const Batch& batch, Members& members, std::atomic<bool>& done) {
  Dispatcher& dispatcher = *context.dispatcher;
  try {
    members = co_await context.submit(batch);
    done = true;
    dispatcher.announce();
  } catch (...) {
    dispatcher.fail(std::current_exception());
  }
}

}  // namespace

Context Context::on_own_rank() const {
  const Hardware own{hardware.backend.on_own_rank(), Team::alone(), hardware.threads, hardware.tasks};
  return {{problem, problem.graph, options, own, last_stop}, last_stop};
}

Context Context::fork(Dispatcher& runner, std::uint64_t place) const {
  const Hardware own{hardware.backend, Team::alone(), hardware.threads, hardware.tasks};
  Context forked{{problem, graph, options, own, last_stop, parameters, policy}, runner.stop()};
  forked.dispatcher = &runner;
  forked.order = place;
  return forked;
}

Job<Members> Context::submit(const Batch& batch) {
  const std::span<const Batch> only(&batch, 1);
  co_return co_await submit(only);
}

Job<Members> Context::submit(std::span<const Batch> batches) {
  std::vector<Outcome> outcomes = co_await outcomes_of(batches);
  Members members;
  auto outcome = outcomes.begin();
  for (const Batch& batch : batches) {
    for (std::size_t task = 0; task < batch.tasks.size(); ++task) members.push_back(book(batch, *outcome++));
  }
  co_return members;
}

Member Context::book(const Batch& batch, Outcome& outcome) {
  record.evaluations += evaluations_of(batch.steps);
  record.work += work_of(*batch.graph, batch.steps, outcome);
  return {std::move(outcome.partition), outcome.score, false,
          outcome.handle ? outcome.handle : std::make_shared<char>()};
}

Job<std::vector<Outcome>> Context::outcomes_of(std::span<const Batch> batches) {
  Dispatcher::Request request(*dispatcher, order);
  request.batches = batches;
  // A V-cycle keeps to the limit on communities once it holds, and mends most of what merging overfills.
  const Mending::Mend merged = [this](const SearchGraph& own,
                                      const Outcome& outcome) -> std::optional<Partition> {
    if (outcome.partition.count <= most_communities(own)) return std::nullopt;
    return merge_down(own, outcome.partition, stop);
  };
  const Mending::Mend packed = [this](const SearchGraph& own,
                                      const Outcome& outcome) -> std::optional<Partition> {
    if (&own != &graph || keeps_constraints(own, outcome.partition, outcome.score)) return std::nullopt;
    return pack(own, outcome.partition);
  };
  std::optional<Mending> mending;
  try {
    co_await request;
    for (int stage = 0; stage < 2 && needs_mending(graph); ++stage) {
      Dispatcher::Request& again = mending.emplace(request, stage == 0 ? merged : packed).request;
      co_await again;
      mending->hand_back();
    }
  } catch (const Halt&) {
    if (mending) salvage_from(mending->request, *this);
    salvage_from(request, *this);
    throw;
  }
  std::vector<Outcome> all;
  for (std::vector<Outcome>& outcomes : request.outcomes)
    std::ranges::move(outcomes, std::back_inserter(all));
  co_return all;
}

Job<std::vector<Partition>> Context::make(std::size_t count,
                                          std::function<Partition(std::size_t, Context&)> call) {
  std::vector<Partition> partitions(count);
  std::vector<Record> records(count);
  Dispatcher::Request request(*dispatcher, order);
  request.calls = count;
  request.call = [&](std::size_t index) {
    Context own = fork(*dispatcher, order);
    partitions[index] = call(index, own);
    records[index] = own.record;
  };
  co_await request;
  for (const Record& part : records) record.add_cost_of(part);
  co_return partitions;
}

Members Context::run(const Batch& batch) {
  const bool first = record.best.empty() && batch.tasks.size() == 1;
  Members members;
  std::atomic<bool> done = false;
  std::optional<Context> own;
  try {
    Dispatcher runner(hardware, first ? last_stop : stop);
    own.emplace(fork(runner, 0));
    submit_and_tell(*own, batch, members, done);
    runner.work_until([&] { return done.load(); }, backend_seconds);
  } catch (const Halt&) {
    salvage = std::move(own->salvage);
    completed = std::move(own->completed);
    throw;
  }
  record.add_cost_of(own->record);
  if (!members.empty()) offer(*std::ranges::max_element(members, {}, &Member::score));
  return members;
}

Member Context::evaluate(Partition partition) {
  if (partition.count > most_communities(graph)) partition = pack(graph, merge_down(graph, partition, stop));
  const Score score = host_score(graph, partition);
  Member member{std::move(partition), score};
  ++record.evaluations;
  offer(member);
  return member;
}

bool Context::prefers(const Member& one, const Member& other) const {
  const auto rank = [&](const Member& member) {
    return std::tuple(!member.empty(), keeps_constraints(graph, member.partition, member.score),
                      member.score);
  };
  return rank(one) > rank(other);
}

void Context::offer(const Member& member) {
  if (!record.best.empty() && member.score <= record.best.score) return;
  record.best = member;
  record.work_to_best = record.work;
}

void Context::poll() {
  if (hardware.team.any(stop.requested())) throw Halt();
}

}  // namespace modcsa
