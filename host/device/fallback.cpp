#include <fmt/format.h>

#include <mutex>

#include "cpu/backend.hpp"
#include "device/select.hpp"
#include "kernels/gpu.hpp"
#include "kernels/score.hpp"

namespace modcsa {
namespace {

bool is_canonical(const Partition& partition, NodeId nodes) {
  Label count = 0;
  for (const Label label : partition.labels) {
    if (label > count) return false;
    count += label == count ? 1 : 0;
  }
  return count == partition.count && partition.labels.size() == nodes;
}

/// The best of every batch is scored again, so no result rests on the device's word.
void verify(const Batch& batch, const std::vector<Outcome>& outcomes) {
  const bool expands = std::ranges::count(batch.steps, Action::kExpand, &Step::action) > 0;
  const SearchGraph& graph = expands ? *batch.graph : batch.first_graph();
  const Outcome* best = nullptr;
  for (const Outcome& outcome : outcomes) {
    if (outcome.partition.labels.empty() && !outcome.complete) continue;
    if (!is_canonical(outcome.partition, graph.nodes()))
      throw DeviceError("it returned labels that are not a partition");
    if (best == nullptr || outcome.score > best->score) best = &outcome;
  }
  if (best != nullptr && host_score(graph, best->partition) != best->score)
    throw DeviceError("its modularity does not match the host's");
}

class Fallback final : public Backend {
 public:
  Fallback(std::unique_ptr<Backend> gpu, int threads, bool required, Notify notify)
      : gpu_(std::move(gpu)),
        cpu_(make_cpu_backend(threads)),
        required_(required),
        notify_(std::move(notify)) {}

  [[nodiscard]] std::string name() const override { return (gpu_ ? gpu_ : cpu_)->name(); }

  std::vector<Outcome> run(const Batch& batch, const Stop& stop) override {
    const Batch* const only = &batch;
    return std::move(run_all({&only, 1}, stop).front());
  }
  std::vector<std::vector<Outcome>> run_all(std::span<const Batch* const> batches,
                                            const Stop& stop) override {
    return attempt([&](Backend& backend) {
      std::vector<std::vector<Outcome>> outcomes = backend.run_all(batches, stop);
      for (std::size_t index = 0; gpu_ && index < batches.size(); ++index)
        verify(*batches[index], outcomes[index]);
      return outcomes;
    });
  }
  SearchGraph contract(const SearchGraph& graph, const Partition& pieces) override {
    return attempt([&](Backend& backend) { return backend.contract(graph, pieces); });
  }
  std::vector<double> multiply(const FieldGraph& graph, const std::vector<std::int32_t>& vector) override {
    return attempt([&](Backend& backend) { return backend.multiply(graph, vector); }, true);
  }
  void anneal(const FieldGraph& graph, const std::vector<FieldSweep>& sweeps, Means& means) override {
    attempt([&](Backend& backend) { backend.anneal(graph, sweeps, means); }, true);
  }

 private:
  template <class Call>
  std::invoke_result_t<Call, Backend&> attempt(const Call& call, bool field = false) {
    std::unique_lock lock(guard_);
    try {
      if (gpu_ && (!field || field_on_gpu_)) return call(*gpu_);
    } catch (const DeviceError& error) {
      const std::string cause = fmt::format("GPU {} failed: {}", gpu_->name(), error.what());
      if (required_) throw DeviceError(cause);
      field_on_gpu_ = false;
      if (dynamic_cast<const MissingLibrary*>(&error) != nullptr) {
        if (notify_) notify_(fmt::format("{}, so mean field runs on the CPU", error.what()));
      } else {
        if (notify_) notify_(fmt::format("warning: {}. Going on on the CPU, to the same result.", cause));
        gpu_.reset();
      }
    }
    lock.unlock();
    return call(*cpu_);
  }

  std::mutex guard_;
  std::unique_ptr<Backend> gpu_;
  std::unique_ptr<Backend> cpu_;
  bool required_;
  Notify notify_;
  bool field_on_gpu_ = true;
};

}  // namespace

std::unique_ptr<Backend> with_cpu_fallback(std::unique_ptr<Backend> gpu, int threads, bool required,
                                           Notify notify) {
  return std::make_unique<Fallback>(std::move(gpu), threads, required, std::move(notify));
}

}  // namespace modcsa
