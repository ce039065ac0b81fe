// The limits that control groups, of version 1 or 2, set on this process. Slurm and containers use them.
#pragma once

#include <cstdint>
#include <filesystem>
#include <limits>

namespace modcsa {

struct CgroupLimits {
  std::uint64_t bytes = UINT64_MAX;
  double processors = std::numeric_limits<double>::infinity();
};

/// The tightest of the process's own group and of all above it. `root` holds proc/ and sys/.
CgroupLimits read_cgroup_limits(const std::filesystem::path& root = "/");

}  // namespace modcsa
