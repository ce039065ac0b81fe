#pragma once

#include <cstdint>
#include <string>

namespace modcsa {

/// The processors that this process may use, by its affinity mask and its cgroup quota.
int available_threads();

/// The same for one of `ranks` processes on this machine, which share its processors unless they are pinned
/// apart.
int threads_for_rank(int ranks);

/// Throws an Error that gives both sizes if `job` cannot fit in the memory that this process may use.
void require_memory(std::uint64_t bytes, const std::string& job);

}  // namespace modcsa
