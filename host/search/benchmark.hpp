// What a GPU does on one graph, beside the CPU.
#pragma once

#include <optional>

#include "kernels/gpu.hpp"
#include "modcsa/search.hpp"

namespace modcsa {

struct Timing {
  /// What one kind of processor did.
  struct Side {
    double seconds;
    double arcs = 0;  ///< Read in that time, or 0 for a search, whose sides are timed over the same work.

    [[nodiscard]] double speed() const { return (arcs > 0 ? arcs : 1) / seconds; }
  };

  std::string name;
  std::size_t tasks;  ///< Side by side.
  Side cpu;
  std::optional<Side> gpu{};
  std::optional<bool> equal{};  ///< Of the answers that both sides had time for, if there are any.
  bool cut_short = false;       ///< Whether the time ran out before all the work was done.
  // These are of searches.
  std::optional<Side> one_thread{};
  std::optional<GpuTimes> gpu_times{};
};

/// Both functions keep to about the seconds given, and throw DeviceError if the GPU fails.
struct Benchmark {
  Options options;  ///< Its threads are set.
  std::optional<GpuInfo> gpu;
  std::function<void(const std::string&)> begin;  ///< Told what is timed next.
  std::function<void(const Timing&)> report;

  /// Each on a batch that fills the machine.
  void time_kernels(const Graph& graph, double seconds) const;
  /// One Leiden run, and a search with the options.
  void time_searches(const Graph& graph, double seconds) const;
};

}  // namespace modcsa
