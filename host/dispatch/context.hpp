// What changes as a search goes on: what it has found, and the tasks that it waits for.
#pragma once

#include "dispatch/search_setup.hpp"
#include "kernels/member.hpp"
#include "support/job.hpp"

namespace modcsa {

using Members = std::vector<Member>;

/// What one run has found, and at what cost.
struct Record {
  Member best;
  std::uint64_t generation = 0;
  std::uint64_t evaluations = 0;
  std::uint64_t work = 0;  ///< Roughly, arcs read: the clock of the rules that end a run.
  std::uint64_t work_to_best = 0;

  void add_cost_of(const Record& part) {
    evaluations += part.evaluations;
    work += part.work;
  }
  void archive(Archive& archive) { archive(best, generation, evaluations, work, work_to_best); }
};

struct Context : SearchSetup {
  Stop stop{};
  Member init{};
  Record record{};
  Member salvage{};      ///< The best of a batch that was cut short. It is no part of a checkpoint.
  Members completed{};   ///< Those of its tasks that had ended.
  std::string source{};  ///< The operator behind the last gain, if the method has several.
  double backend_seconds = 0;
  std::vector<Member> seeds{};       ///< Good partitions besides `init`.
  Dispatcher* dispatcher = nullptr;  ///< That of the coroutine which owns this context, if one does.
  std::uint64_t order = 0;           ///< Its place among the dispatcher's.

  /// For the work after a search: on the problem's own graph, with no other rank, and until the last stop.
  [[nodiscard]] Context on_own_rank() const;
  /// For a coroutine of the dispatcher: the same search, with an empty record.
  [[nodiscard]] Context fork(Dispatcher& runner, std::uint64_t place) const;

  /// For such a context: the outcomes of all the tasks, in order, within the limit on communities. Their work
  /// is recorded. Throws Halt if they were cut short.
  Job<Members> submit(std::span<const Batch> batches);
  Job<Members> submit(const Batch& batch);
  /// Its two halves: running the tasks, and recording the work of one.
  Job<std::vector<Outcome>> outcomes_of(std::span<const Batch> batches);
  Member book(const Batch& batch, Outcome& outcome);
  /// For such a context: makes partitions on the host, side by side. Each call gets a fork.
  Job<std::vector<Partition>> make(std::size_t count, std::function<Partition(std::size_t, Context&)> call);
  /// For any other: submits a batch, waits for it, and records the best of it.
  Members run(const Batch& batch);

  /// Scores a partition made on the host, and records it.
  Member evaluate(Partition partition);
  /// One that keeps the constraints comes first, and then the higher score.
  [[nodiscard]] bool prefers(const Member& one, const Member& other) const;
  void offer(const Member& member);
  /// Throws Halt if the run should stop.
  void poll();
  /// For long work on the host, so that no GPU waits for its end.
  void serve_gpus() const {
    if (dispatcher != nullptr) dispatcher->serve_gpus();
  }
};

}  // namespace modcsa
