#pragma once

#include "kernels/backend.hpp"
#include "population/member.hpp"

namespace modcsa {

/// Makes every community connected and, if `quench`, leaves no node that a move would improve. After an
/// interrupt it spends at most half a second more on moves.
Member polish(const SearchGraph& graph, Partition partition, bool quench, Backend& backend,
              const std::atomic<bool>* interrupt);

}  // namespace modcsa
