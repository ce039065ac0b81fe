// Where an operator works: one strand of the dispatcher, with a count of its own work.
#pragma once

#include "operators/dispatcher.hpp"
#include "support/job.hpp"

namespace modcsa {

using Members = std::vector<Member>;

class Site {
 public:
  Site(const Context& shared, Dispatcher& dispatcher, std::uint64_t strand);
  Site(const Site&) = delete;
  Site& operator=(const Site&) = delete;

  Job<Members> run(const Batch& batch);
  /// The outcomes of all their tasks, in order.
  Job<Members> run(std::span<const Batch> batches);
  /// Makes partitions on the host, side by side. Each call gets a context of its own.
  Job<std::vector<Partition>> make(std::size_t count, std::function<Partition(std::size_t, Context&)> call);
  Contraction contract(const SearchGraph& graph, Partition pieces);

 private:
  Dispatcher& dispatcher_;
  std::uint64_t strand_;
  Team alone_;

 public:
  Context context;
};

/// A batch of `count` tasks that start from the parents in turn, or from singletons if there are none.
Batch batch_of(const SearchGraph& graph, std::vector<const Partition*> parents, std::vector<Step> steps,
               std::size_t count, Key key, MoveMix moves = {});

}  // namespace modcsa
