// What a one-thread search spent its time on, and what each part waited for. `bench/run width` replays it.
#pragma once

#include <cstdint>
#include <vector>

#include "support/pool.hpp"

namespace modcsa {

struct Timeline {
  /// A task, or the host's work after the coroutine's tasks before it. Tasks in a row are independent.
  struct Span {
    std::uint64_t order;  ///< Of the coroutine.
    bool task;
    double seconds;
    std::vector<std::vector<double>> loops;  ///< Within it.
  };
  std::vector<Span> spans;
  std::vector<std::vector<std::uint64_t>> waits;  ///< For each colony, those that must end before it begins.
  LoopTimes since_last_span;
};

}  // namespace modcsa
