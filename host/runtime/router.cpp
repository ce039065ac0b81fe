#include "runtime/router.hpp"

#include <bit>

#include "kernels/work.hpp"

namespace modcsa {
namespace {

/// A mean of about the last four values, since a GPU's time changes with its load.
void follow(double& mean, double value) {
  mean += (value - mean) / (mean == 0 ? 1 : 4);
}

}  // namespace

Router::Kind& Router::kind_of(const Batch& batch) {
  Key key = Key{0}[std::bit_width(batch.graph->arcs())][std::bit_width(batch.first_graph().arcs())];
  for (const Step& step : batch.steps) key = key[static_cast<std::uint64_t>(step.action)];
  return kinds_[key.bits];
}

double Router::seconds_on_cpu(const Kind& kind) const {
  if (kind.cpu_seconds > 0) return kind.cpu_seconds;
  return kind.work * (seconds_of_work_ > 0 ? seconds_of_work_ : 1 / kWorkOfSecond);
}

std::size_t Router::take_for_cpu(const Batch& batch) {
  const std::scoped_lock lock(guard_);
  Kind& kind = kind_of(batch);
  double backlog = 0;
  for (const auto& [key, other] : kinds_)
    backlog += static_cast<double>(other.on_cpu) * seconds_on_cpu(other);
  // A new kind has no time on the GPU, and so goes there: a lone task might take the CPU minutes.
  const double each = seconds_on_cpu(kind);
  std::size_t taken = 0;
  for (; taken < batch.tasks.size() && backlog / threads_ + each < kind.gpu_seconds; ++taken) backlog += each;
  kind.on_cpu += taken;
  // The GPU may have been slow only for a while, so it gets another chance in the end.
  constexpr double kForgiveness = 0.97;
  if (taken == batch.tasks.size()) kind.gpu_seconds *= kForgiveness;
  return taken;
}

void Router::note_cpu(const Batch& batch, const Outcome& outcome, double seconds) {
  const std::scoped_lock lock(guard_);
  Kind& kind = kind_of(batch);
  --kind.on_cpu;
  if (!outcome.complete) return;
  follow(kind.cpu_seconds, seconds);
  follow(seconds_of_work_, seconds / static_cast<double>(work_of(batch, outcome)));
}

void Router::note_gpu(const Batch& batch, const Outcome& outcome, double seconds) {
  const std::scoped_lock lock(guard_);
  Kind& kind = kind_of(batch);
  follow(kind.gpu_seconds, seconds);
  follow(kind.work, static_cast<double>(work_of(batch, outcome)));
}

}  // namespace modcsa
