// How the communities of two partitions of the same nodes answer to each other.
#pragma once

#include "modcsa/graph.hpp"
#include "support/stop.hpp"

namespace modcsa {

struct Overlap {
  std::uint32_t one;
  std::uint32_t other;
  std::uint32_t nodes;
};

/// Largest first, and then by the labels. A node with Constraints::kFree on either side is in none.
std::vector<Overlap> overlaps_of(const Membership& one, const Membership& other);

/// Overlaps of which no two share a community, with the most nodes in all. After a stop, each community that
/// is left takes the largest overlap that is still free.
std::vector<Overlap> best_matching(const std::vector<Overlap>& overlaps, const Stop& stop = {});

}  // namespace modcsa
