// A crossover of whole groups of communities. Where two partitions part the same nodes in different ways, the
// better way can be taken group by group, since the score is a sum over communities. Copies of single
// communities seldom find that: every step of the way loses.
#pragma once

#include "kernels/csr.hpp"
#include "kernels/member.hpp"

namespace modcsa {

/// Two communities are of one group if they share more than the lighter one's weight over this.
inline constexpr std::int64_t kSharedPart = 4;

/// Takes into `stock` each group of the donor's communities that gains. Returns the work, in arcs.
std::uint64_t graft(const SearchGraph& graph, Member& stock, const Partition& donor);

}  // namespace modcsa
