// What a partition takes over from a previous one.
#pragma once

#include "modcsa/search.hpp"
#include "support/stop.hpp"

namespace modcsa {

/// Whether moves are a term of the objective.
bool has_move_cost(const Previous& previous);

/// Throws UsageError unless it fits a graph of that many nodes.
void check_previous(const Previous& previous, std::uint32_t nodes);

/// The old communities, and each new node alone.
Membership start_from(const Previous& previous);

std::uint32_t first_new_id(const Previous& previous);

/// Gives communities the old ids, so that as many nodes as possible keep theirs. The others, in the order of
/// their labels, take ids from `next` on. A node labelled Constraints::kFree stays so.
Membership inherit_ids(Membership membership, const Membership& old_ids, std::uint32_t& next,
                       const Stop& stop);

Changes changes_since(const Previous& previous, const Membership& ids);

}  // namespace modcsa
