// What this process may use of the machine.
#include "support/machine.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "modcsa/errors.hpp"
#include "support/strings.hpp"
#include "support/system.hpp"

namespace modcsa {

int available_threads() {
  return threads_for_rank(Team::alone());
}

int threads_for_rank(Team& team) {
  const std::string own = os::host_name() + '\n' + os::allowed_processors();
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
  const double quota = std::ceil(os::processor_quota() / static_cast<double>(neighbours.size()));
  return std::clamp(static_cast<int>(std::min(share + 1e-6, quota)), 1, kMostThreads);
}

std::uint64_t usable_memory() {
  return os::memory_limit();
}

void require_memory(std::uint64_t bytes, const std::string& job) {
  if (bytes <= kAlwaysFits) return;
  if (const std::uint64_t usable = usable_memory(); bytes > usable) {
    throw Error(fmt::format("{} needs about {:.2f} GB of memory, and this process may use {:.2f} GB", job,
                            static_cast<double>(bytes) / 1e9, static_cast<double>(usable) / 1e9));
  }
}

}  // namespace modcsa
