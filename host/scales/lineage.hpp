// What the clusters of a hierarchy take over from a previous one.
#pragma once

#include "modcsa/scales.hpp"
#include "support/stop.hpp"

namespace modcsa {

/// Gives the clusters their ids, and beside a previous hierarchy says what has changed.
void give_ids(Hierarchy& hierarchy, std::uint32_t nodes, const Previous& previous, const Stop& stop);

}  // namespace modcsa
