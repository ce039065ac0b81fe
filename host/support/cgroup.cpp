#include "support/cgroup.hpp"

#include <algorithm>
#include <fstream>
#include <set>
#include <sstream>
#include <string>

namespace modcsa {
namespace {

/// No limit is written as "max" or -1.
void tighten(CgroupLimits& limits, const std::filesystem::path& group) {
  for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
    if (std::uint64_t bytes = 0; std::ifstream(group / name) >> bytes)
      limits.bytes = std::min(limits.bytes, bytes);
  }
  double quota = 0;
  double period = 0;
  const bool read = std::ifstream(group / "cpu.max") >> quota >> period ||
                    (std::ifstream(group / "cpu.cfs_quota_us") >> quota &&
                     std::ifstream(group / "cpu.cfs_period_us") >> period);
  if (read && quota > 0 && period > 0) limits.processors = std::min(limits.processors, quota / period);
}

std::set<std::string> controllers_in(const std::string& list) {
  std::istringstream names(list);
  std::set<std::string> controllers;
  for (std::string name; std::getline(names, name, ',');) controllers.insert(name);
  return controllers;
}

/// Version 2 names no controllers. Version 1 mounts each set apart, and may list it there in another order.
std::filesystem::path mount_of(const std::filesystem::path& mounts, const std::string& controllers) {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(mounts, ignored)) {
    if (controllers_in(entry.path().filename().string()) == controllers_in(controllers)) return entry.path();
  }
  return mounts / controllers;
}

}  // namespace

CgroupLimits read_cgroup_limits(const std::filesystem::path& root) {
  CgroupLimits limits;
  const std::filesystem::path mounts = root / "sys/fs/cgroup";
  tighten(limits, mounts);
  std::ifstream memberships(root / "proc/self/cgroup");
  // A line is "number:controllers:path".
  for (std::string number, controllers, path; std::getline(memberships, number, ':') &&
                                              std::getline(memberships, controllers, ':') &&
                                              std::getline(memberships, path);) {
    std::filesystem::path group = mount_of(mounts, controllers);
    tighten(limits, group);
    for (const auto& part : std::filesystem::path(path).relative_path()) {
      group /= part;
      tighten(limits, group);
    }
  }
  return limits;
}

}  // namespace modcsa
