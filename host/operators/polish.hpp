#pragma once

#include "kernels/backend.hpp"
#include "population/member.hpp"

namespace modcsa {

/// Makes every community connected and, if `quench`, leaves no node that a move would improve.
Member polish(const SearchGraph& graph, Partition partition, bool quench, Backend& backend);

}  // namespace modcsa
