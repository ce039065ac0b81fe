#pragma once

#include <cstdint>
#include <string>

#include "support/team.hpp"

namespace modcsa {

inline constexpr int kMostThreads = 1024;

/// The default number of threads: OMP_NUM_THREADS, or else the processors that this process may use, by its
/// affinity mask and its cgroup quota.
int available_threads();

inline int threads_or_all(int threads) {
  return threads > 0 ? threads : available_threads();
}

/// The default for one rank. Ranks divide the processors that their masks have in common. All must call it.
int threads_for_rank(Team& team);

/// So few bytes are not worth asking the system about.
inline constexpr std::uint64_t kAlwaysFits = 16U << 20U;
std::uint64_t usable_memory();

/// Throws an Error that gives both sizes if `job` cannot fit in the memory that this process may use.
void require_memory(std::uint64_t bytes, const std::string& job);

}  // namespace modcsa
