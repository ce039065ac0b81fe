// One GPU as a back end. A large batch runs as two halves on two streams, so that one half's host work, such
// as copying and sizing the next level, overlaps the other's kernels.
#include <future>
#include <optional>

#include "batch_runner.hpp"
#include "field.hpp"

namespace modcsa {
namespace {

using gpu::check;

GpuInfo describe(int index) {
  cudaDeviceProp properties{};
  check(cudaGetDeviceProperties(&properties, index), "asking for its properties");
  return {index,
          properties.name,
          10 * properties.major + properties.minor,
          properties.multiProcessorCount,
          properties.totalGlobalMem,
          properties.sharedMemPerBlockOptin};
}

int count_gpus() {
  int count = 0;
  check(cudaGetDeviceCount(&count), "counting the GPUs");
  if (count == 0) check(cudaErrorNoDevice, "");
  return count;
}

class GpuBackend final : public Backend {
 public:
  GpuBackend(const GpuInfo& info, const GpuTuning& tuning)
      : info_(info), tuning_(tuning), first_(info, tuning) {}

  [[nodiscard]] std::string name() const override { return std::to_string(info_.index); }

  std::vector<Outcome> run(const Batch& batch, const Stop& stop) override {
    std::vector<Outcome> outcomes(batch.tasks.size());
    const std::span<const Task> tasks = batch.tasks;
    if (overlaps_ && tasks.size() >= static_cast<std::size_t>(info_.multiprocessors)) {
      try {
        const std::size_t half = tasks.size() / 2;
        if (!second_) second_.emplace(info_, tuning_);
        auto other = std::async(std::launch::async, [&] {
          second_->run(batch, tasks.subspan(half), std::span(outcomes).subspan(half), 0.4, stop);
        });
        first_.run(batch, tasks.first(half), outcomes, 0.4, stop);
        other.get();
        return outcomes;
      } catch (const gpu::OutOfMemory&) {
        overlaps_ = false;
        second_.reset();
      }
    }
    first_.run(batch, tasks, outcomes, 0.8, stop);
    return outcomes;
  }

  SearchGraph contract(const SearchGraph& graph, const Partition& pieces) override {
    return first_.contract(graph, pieces);
  }
  std::vector<double> multiply(const FieldGraph& graph, const std::vector<std::int32_t>& vector) override {
    return field(graph).multiply(vector);
  }
  void anneal(const FieldGraph& graph, const std::vector<FieldSweep>& sweeps, Means& means) override {
    field(graph).anneal(graph, sweeps, means);
  }

 private:
  gpu::DeviceField& field(const FieldGraph& graph) {
    first_.stream().select();
    return field_ && field_->identity() == graph.identity ? *field_ : field_.emplace(first_.stream(), graph);
  }

  GpuInfo info_;
  GpuTuning tuning_;
  gpu::BatchRunner first_;
  std::optional<gpu::BatchRunner> second_;
  std::optional<gpu::DeviceField> field_;
  bool overlaps_ = true;
};

}  // namespace

std::string gpu_architectures() {
  return MODCSA_CUDA_ARCHITECTURES;
}

std::vector<GpuInfo> list_gpus() {
  std::vector<GpuInfo> gpus(count_gpus());
  for (std::size_t index = 0; index < gpus.size(); ++index) gpus[index] = describe(static_cast<int>(index));
  return gpus;
}

std::unique_ptr<Backend> make_gpu_backend(int index, const GpuTuning& tuning) {
  if (const int count = count_gpus(); index >= count) {
    throw DeviceError("there is no GPU " + std::to_string(index) + "; the indices run from 0 to " +
                      std::to_string(count - 1));
  }
  return std::make_unique<GpuBackend>(describe(index), tuning);
}

}  // namespace modcsa
