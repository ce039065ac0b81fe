// What a GPU does on one graph, beside the CPU.
#pragma once

#include <optional>

#include "kernels/gpu.hpp"
#include "modcsa/search.hpp"

namespace modcsa {

struct Timing {
  std::string name;
  std::size_t tasks;  ///< Side by side.
  double arcs;        ///< Read in all, or 0 for a whole search.
  double cpu_seconds;
  std::optional<double> gpu_seconds{};
  bool equal = true;  ///< Whether the GPU's answers are the CPU's.
  // These two are of whole searches.
  std::optional<double> one_thread_seconds{};
  std::optional<GpuTimes> gpu_times{};
};

/// Times each kernel, one Leiden run, and a search with these options. Throws DeviceError if the GPU fails.
void benchmark(const Graph& graph, Options options, std::optional<int> gpu,
               const std::function<void(const Timing&)>& report);

}  // namespace modcsa
