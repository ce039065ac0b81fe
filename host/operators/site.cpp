#include "operators/site.hpp"

#include <deque>

#include "operators/merge_down.hpp"
#include "operators/work.hpp"

namespace modcsa {

Site::Site(const Context& shared, Dispatcher& dispatcher, std::uint64_t strand)
    : dispatcher_(dispatcher), strand_(strand), context{shared.problem,    shared.graph,     shared.options,
                                                        shared.backend,    alone_,           shared.threads,
                                                        shared.parameters, dispatcher.stop()} {}

Job<Members> Site::run(const Batch& batch) {
  const std::span<const Batch> only(&batch, 1);
  co_return co_await run(only);
}

Job<Members> Site::run(std::span<const Batch> batches) {
  Dispatcher::Request request(dispatcher_, strand_);
  request.batches = batches;
  co_await request;
  if (most_communities(context.graph) != kNone) {
    std::deque<Surplus> surpluses;
    std::vector<Batch> again;
    again.reserve(batches.size());
    for (std::size_t index = 0; index < batches.size(); ++index)
      again.push_back(
          surpluses.emplace_back(batches[index], request.outcomes[index], context.backend).batch());
    Dispatcher::Request second(dispatcher_, strand_);
    second.batches = again;
    co_await second;
    for (std::size_t index = 0; index < batches.size(); ++index)
      surpluses[index].replace(request.outcomes[index], std::move(second.outcomes[index]));
  }
  Members members;
  for (std::size_t index = 0; index < batches.size(); ++index)
    append(members, context.count(batches[index], std::move(request.outcomes[index])));
  co_return members;
}

Job<std::vector<Partition>> Site::make(std::size_t count,
                                       std::function<Partition(std::size_t, Context&)> call) {
  std::vector<Partition> partitions(count);
  std::vector<Record> records(count);
  Dispatcher::Request request(dispatcher_, strand_);
  request.calls = count;
  request.call = [&](std::size_t index) {
    Site own(context, dispatcher_, strand_);
    partitions[index] = call(index, own.context);
    records[index] = own.context.record;
  };
  co_await request;
  for (const Record& record : records) {
    context.record.work += record.work;
    context.record.evaluations += record.evaluations;
  }
  co_return partitions;
}

Contraction Site::contract(const SearchGraph& graph, Partition pieces) {
  context.record.work += pass_over(graph);
  SearchGraph coarse = context.backend.contract(graph, pieces);
  return {std::move(pieces), std::move(coarse)};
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
