// What the host knows of GPUs. cuda/ defines it, or no_cuda.cpp where there is no nvcc.
#pragma once

#include "kernels/backend.hpp"
#include "modcsa/errors.hpp"

namespace modcsa {

/// cuSPARSE could not be loaded. The GPU still serves everything but mean field.
class MissingLibrary : public DeviceError {
 public:
  using DeviceError::DeviceError;
};

struct GpuInfo {
  int index = 0;
  std::string name;
  int capability = 0;  ///< 89 for 8.9.
  int multiprocessors = 0;
  std::uint64_t memory = 0;
  std::uint64_t shared_memory = 0;  ///< For one block.
};

/// Choices that change how the work is laid out, and never its result.
struct GpuTuning {
  enum class Spread : std::uint8_t { kBySize, kNever, kAlways };
  Spread several_blocks = Spread::kBySize;  ///< For one partition.
  bool shared_memory = true;
  std::uint64_t launch_work = 1U << 21U;  ///< A block hands back control after about this many arcs.
  std::size_t most_tasks = 16384;         ///< On the device at once.
};

/// The architectures that were compiled, or empty without CUDA.
std::string gpu_architectures();
/// Throws a DeviceError with the cause if there are none.
std::vector<GpuInfo> list_gpus();
/// Throws a DeviceError with the cause if that GPU cannot be used.
std::unique_ptr<Backend> make_gpu_backend(int index, const GpuTuning& tuning = {});

}  // namespace modcsa
