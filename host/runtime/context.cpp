#include "runtime/context.hpp"

#include "kernels/contract.hpp"
#include "kernels/score.hpp"
#include "runtime/merge_down.hpp"
#include "runtime/work.hpp"

namespace modcsa {

namespace {

/// Keeps the best of what a batch had reached when it was cut short.
void salvage_from(std::vector<std::vector<Outcome>>& batches, Context& context) {
  for (std::vector<Outcome>& outcomes : batches) {
    for (Outcome& outcome : outcomes) {
      if (outcome.partition.labels.size() == context.graph.nodes() &&
          outcome.partition.count <= most_communities(context.graph) &&
          (context.salvage.empty() || outcome.score > context.salvage.score))
        context.salvage = {std::move(outcome.partition), outcome.score};
    }
  }
}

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

Context Context::fork(Dispatcher& runner, std::uint64_t place) const {
  return {.problem = problem,
          .graph = graph,
          .options = options,
          .hardware = {hardware.backend, Team::alone(), hardware.threads, hardware.tasks},
          .parameters = parameters,
          .stop = runner.stop(),
          .dispatcher = &runner,
          .order = place};
}

Job<Members> Context::submit(const Batch& batch) {
  const std::span<const Batch> only(&batch, 1);
  co_return co_await submit(only);
}

Job<Members> Context::submit(std::span<const Batch> batches) {
  Dispatcher::Request request(*dispatcher, order);
  Dispatcher::Request mending(*dispatcher, order);
  request.batches = batches;
  try {
    co_await request;
    if (most_communities(graph) != kNone) {
      std::deque<Surplus> surpluses;
      std::vector<Batch> again;
      again.reserve(batches.size());
      for (std::size_t index = 0; index < batches.size(); ++index)
        again.push_back(surpluses.emplace_back(batches[index], request.outcomes[index]).batch());
      mending.batches = again;
      co_await mending;
      for (std::size_t index = 0; index < batches.size(); ++index)
        surpluses[index].replace(request.outcomes[index], std::move(mending.outcomes[index]));
    }
  } catch (const Halt&) {
    salvage_from(request.outcomes, *this);
    salvage_from(mending.outcomes, *this);
    throw;
  }
  Members members;
  for (std::size_t index = 0; index < batches.size(); ++index) {
    for (Outcome& outcome : request.outcomes[index]) {
      record.evaluations += evaluations_of(batches[index]);
      record.work += work_of(batches[index], outcome);
      members.push_back({std::move(outcome.partition), outcome.score});
    }
  }
  co_return members;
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
  // The clock waits for a first partition.
  const bool first = record.best.empty() && batch.tasks.size() == 1;
  Members members;
  std::atomic<bool> done = false;
  std::optional<Context> own;
  try {
    Dispatcher runner(hardware, first ? Stop{stop.interrupt} : stop);
    own.emplace(fork(runner, 0));
    submit_and_tell(*own, batch, members, done);
    runner.work_until([&] { return done.load(); }, backend_seconds);
  } catch (const Halt&) {
    salvage = std::move(own->salvage);
    throw;
  }
  record.add_cost_of(own->record);
  if (!members.empty()) offer(*std::ranges::max_element(members, {}, &Member::score));
  return members;
}

Contraction Context::contract(const SearchGraph& fine, Partition pieces) {
  record.work += pass_over(fine);
  SearchGraph coarse = modcsa::contract(fine, pieces, hardware.threads);
  return {std::move(pieces), std::move(coarse)};
}

Member Context::evaluate(Partition partition) {
  if (partition.count > most_communities(graph)) partition = merge_down(graph, partition);
  const Score score = host_score(graph, partition);
  Member member{std::move(partition), score};
  ++record.evaluations;
  offer(member);
  return member;
}

void Context::offer(const Member& member) {
  if (!record.best.empty() && member.score <= record.best.score) return;
  record.best = member;
  record.work_to_best = record.work;
}

void Context::poll() {
  if (hardware.team.any(stop.requested())) throw Halt();
}

Batch batch_of(const SearchGraph& graph, std::vector<const Partition*> parents, std::vector<Step> steps,
               std::size_t count, Key key, MoveMix moves) {
  Batch batch{.graph = &graph, .parents = std::move(parents), .steps = std::move(steps)};
  const auto starts = static_cast<std::uint32_t>(batch.parents.size());
  for (std::uint32_t task = 0; task < count; ++task)
    batch.tasks.push_back({key[task], starts == 0 ? kFromSingletons : task % starts, moves});
  return batch;
}

}  // namespace modcsa
