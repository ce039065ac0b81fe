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

class OutOfMemory : public DeviceError {
 public:
  using DeviceError::DeviceError;
};

/// From this many arcs a lone task takes the whole device.
inline constexpr std::uint32_t kWorthAGrid = 1U << 15U;

/// Where a GPU's seconds went. The first two are by its own clock, and run beside the host's.
struct GpuTimes {
  double kernels = 0;
  double transfers = 0;
  double waiting = 0;  ///< The host, for those.
};

struct GpuInfo {
  int index = 0;
  std::string name;
  int capability = 0;  ///< 89 for 8.9.
  int multiprocessors = 0;
  std::uint64_t memory = 0;
  bool cooperative = false;  ///< Whether the blocks of a grid can wait for each other.
  int kilohertz = 0;
};

/// Choices that change how the work is laid out, and never its result.
struct GpuTuning {
  enum class Spread : std::uint8_t { kBySize, kNever, kAlways };
  Spread spread = Spread::kBySize;          ///< Whether one task takes all the multiprocessors.
  int most_blocks = 2048;                   ///< Of any launch that does.
  std::int64_t launch_cycles = 2'500'000;   ///< A block hands back control after about this long.
  std::size_t tasks_of_multiprocessor = 2;  ///< On the device at once.
  /// Times the usual memory. A task that needs more begins again, and later ones get as much.
  double room_for_levels = 1;
  /// A pass over a level is not interrupted. Among any number of other tasks, a level of this many arcs takes
  /// the whole device, where it would hold a block for some tens of milliseconds.
  std::uint32_t grid_level = 1U << 22U;
  std::uint32_t hub_arcs =
      1024;  ///< A longer row would hold a round of the lockstep annealer up, and takes a block.
  GpuTimes* times = nullptr;  ///< If they are to be measured.
};

/// The architectures that were compiled, or empty without CUDA.
std::string gpu_architectures();
/// Whether there is a GPU to speak of, usable or not.
bool has_gpu_driver();
/// Throws a DeviceError with the cause if there are none.
std::vector<GpuInfo> list_gpus();
/// Throws a DeviceError with the cause if that GPU cannot be used.
std::unique_ptr<Backend> make_gpu_backend(int index, const GpuTuning& tuning = {});

}  // namespace modcsa
