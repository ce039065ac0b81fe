#pragma once

#include <cstdint>
#include <string>

namespace modcsa {

/// The processors that this process may use, by its affinity mask and its cgroup quota.
int available_threads();

/// Throws an Error that gives both sizes if `job` cannot fit in the memory that this process may use.
void require_memory(std::uint64_t bytes, const std::string& job);

}  // namespace modcsa
