// What this process may use of the machine.
#include "support/machine.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <thread>

#include "modcsa/errors.hpp"

namespace modcsa {
namespace {

std::uint64_t usable_memory() {
  auto bytes = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  for (const char* path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (std::uint64_t limit = 0; std::ifstream(path) >> limit) bytes = std::min(bytes, limit);
  }
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0)
    bytes = std::min<std::uint64_t>(bytes, limit.rlim_cur);
  return bytes;
}

}  // namespace

int available_threads() {
  cpu_set_t mask;
  int count = sched_getaffinity(0, sizeof mask, &mask) == 0
                  ? CPU_COUNT(&mask)
                  : static_cast<int>(std::thread::hardware_concurrency());
  long quota = 0;
  long period = 0;
  if (std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period && period > 0) {
    count = std::min(count, static_cast<int>((quota + period - 1) / period));
  }
  return std::max(count, 1);
}

int threads_for_rank(int ranks) {
  return std::clamp(static_cast<int>(std::thread::hardware_concurrency()) / ranks, 1, available_threads());
}

void require_memory(std::uint64_t bytes, const std::string& job) {
  constexpr std::uint64_t kAlwaysFits = 16U << 20U;
  if (bytes <= kAlwaysFits) return;
  if (const std::uint64_t usable = usable_memory(); bytes > usable) {
    throw Error(fmt::format("{} needs about {:.2f} GB of memory, and this process may use {:.2f} GB", job,
                            static_cast<double>(bytes) / 1e9, static_cast<double>(usable) / 1e9));
  }
}

}  // namespace modcsa
