// Shares tasks between a GPU and the CPU's threads, by what each has been measured to do sooner. A task's
// outcome is the same on both, so the clock has no bearing on the answer.
#pragma once

#include <map>
#include <mutex>

#include "kernels/backend.hpp"

namespace modcsa {

class Router {
 public:
  /// `threads` are those that may take tasks.
  explicit Router(int threads) : threads_(threads) {}

  /// How many of the batch's tasks the CPU would end before the GPU did. They count as its backlog.
  std::size_t take_for_cpu(const Batch& batch);
  /// One of those has ended.
  void note_cpu(const Batch& batch, const Outcome& outcome, double seconds);
  /// A batch has come back, that long after it was handed in.
  void note_gpu(const Batch& batch, const Outcome& outcome, double seconds);

 private:
  /// What is known of the batches with the same actions on graphs of about the same size.
  struct Kind {
    double work = 0;  ///< Of a task.
    double cpu_seconds = 0;
    double gpu_seconds = 0;
    std::size_t on_cpu = 0;  ///< Tasks that have not ended.
  };
  Kind& kind_of(const Batch& batch);
  [[nodiscard]] double seconds_on_cpu(const Kind& kind) const;

  int threads_;
  std::mutex guard_;
  std::map<std::uint64_t, Kind> kinds_;
  double seconds_of_work_ = 0;  ///< On the CPU, over all kinds.
};

}  // namespace modcsa
