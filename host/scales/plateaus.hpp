#pragma once

#include "modcsa/scales.hpp"

namespace modcsa {

/// Of partitions by rising resolution.
std::vector<Plateau> plateaus_of(const std::vector<SweptPartition>& partitions, std::uint32_t isolated);

}  // namespace modcsa
