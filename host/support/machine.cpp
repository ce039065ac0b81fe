// What this process may use of the machine.
#include "support/machine.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <thread>

#include "modcsa/errors.hpp"
#include "support/cgroup.hpp"
#include "support/strings.hpp"

namespace modcsa {
namespace {

/// The host's name, a line end, and '1' or '0' for whether this process may use each processor.
std::string own_placement() {
  char host[256] = {};
  gethostname(host, sizeof host - 1);
  std::string placement = std::string(host) + '\n';
  cpu_set_t mask;
  if (sched_getaffinity(0, sizeof mask, &mask) != 0)
    return placement.append(std::thread::hardware_concurrency(), '1');
  for (int processor = 0; processor < CPU_SETSIZE; ++processor)
    placement += CPU_ISSET(processor, &mask) ? '1' : '0';
  return placement;
}

}  // namespace

int available_threads() {
  return threads_for_rank(Team::alone());
}

int threads_for_rank(Team& team) {
  const std::string own = own_placement();
  const std::size_t first = own.find('\n') + 1;
  std::vector<std::string> neighbours = team.all_gather(own);
  std::erase_if(neighbours, [&](const std::string& other) {
    return other.size() != own.size() || !other.starts_with(own.substr(0, first));
  });
  if (const char* const setting = std::getenv("OMP_NUM_THREADS")) {
    const std::string_view levels = setting;
    const auto count = to_count(trim(levels.substr(0, levels.find(',')))).value_or(0);
    if (count > 0) return static_cast<int>(std::min<std::uint64_t>(count, kMostThreads));
  }
  double share = 0;
  for (std::size_t at = first; at < own.size(); ++at) {
    if (own[at] == '1')
      share += 1.0 / static_cast<double>(std::ranges::count(
                         neighbours, '1', [&](const std::string& other) { return other[at]; }));
  }
  const double quota = std::ceil(read_cgroup_limits().processors / static_cast<double>(neighbours.size()));
  return std::clamp(static_cast<int>(std::min(share + 1e-6, quota)), 1, kMostThreads);
}

std::uint64_t usable_memory() {
  auto bytes = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  bytes = std::min(bytes, read_cgroup_limits().bytes);
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0)
      bytes = std::min<std::uint64_t>(bytes, limit.rlim_cur);
  }
  return bytes;
}

void require_memory(std::uint64_t bytes, const std::string& job) {
  if (bytes <= kAlwaysFits) return;
  if (const std::uint64_t usable = usable_memory(); bytes > usable) {
    throw Error(fmt::format("{} needs about {:.2f} GB of memory, and this process may use {:.2f} GB", job,
                            static_cast<double>(bytes) / 1e9, static_cast<double>(usable) / 1e9));
  }
}

}  // namespace modcsa
