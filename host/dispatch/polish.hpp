#pragma once

#include "dispatch/context.hpp"

namespace modcsa {

/// Makes an answer of any partition of the problem's graph. It keeps the constraints, and its communities are
/// connected. If `quench`, no node can gain by a move, unless the context's last stop comes first:
/// `cut_short` then says so. It involves no other rank.
Member polish(const Context& context, Partition partition, bool quench, bool& cut_short);

}  // namespace modcsa
