// Back ends made of other back ends, and the choice among them.
#pragma once

#include "kernels/gpu.hpp"
#include "modcsa/search.hpp"
#include "support/team.hpp"

namespace modcsa {

/// The GPU indices in a --device value; none for "auto" and "cpu". Throws UsageError.
std::vector<int> parse_devices(const std::string& device);

/// `worth_a_gpu` decides for --device auto.
std::unique_ptr<Backend> select_backend(const Options& options, bool worth_a_gpu, bool sequential,
                                        int threads, const Team& team, GpuTimes* times = nullptr);

/// Checks what the GPU returns. After a fault it repeats the call on the CPU and stays there, or throws if
/// `required`.
std::unique_ptr<Backend> with_cpu_fallback(std::unique_ptr<Backend> gpu, int threads, bool required,
                                           Notify notify);

/// Each deals the tasks of a batch out in turn.
std::unique_ptr<Backend> share_among_devices(std::vector<std::unique_ptr<Backend>> devices);
std::unique_ptr<Backend> share_among_ranks(Backend& own, Team& team);

}  // namespace modcsa
