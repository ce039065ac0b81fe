#pragma once

#include <memory>

#include "kernels/gpu.hpp"
#include "stream.hpp"

namespace modcsa::gpu {

/// Runs batches on one stream, in parts that fit the memory, and keeps the last graph on the device.
class BatchRunner {
 public:
  BatchRunner(GpuInfo info, const GpuTuning& tuning);
  BatchRunner(const BatchRunner&) = delete;
  BatchRunner& operator=(const BatchRunner&) = delete;
  ~BatchRunner();

  /// Fills in an outcome for each of `tasks`, in at most about `share` of the free memory.
  void run(const Batch& batch, std::span<const Task> tasks, std::span<Outcome> outcomes, double share,
           const Stop& stop);
  SearchGraph contract(const SearchGraph& graph, const Partition& pieces);
  Stream& stream() { return stream_; }

 private:
  struct Resident;

  GpuInfo info_;
  GpuTuning tuning_;
  Stream stream_;
  std::unique_ptr<Resident> resident_;
};

}  // namespace modcsa::gpu
