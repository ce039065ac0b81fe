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

/// It leaves room for more new ids than there can be nodes.
inline constexpr std::uint64_t kMostId = UINT64_MAX - UINT32_MAX;
/// The label of each id. It sets what `previous` needs to give the ids back, and to give out none below
/// `next`.
Membership label_ids(const std::vector<std::uint64_t>& ids, std::uint64_t next, Previous& previous);

std::uint32_t first_new_id(const Previous& previous);

/// Gives communities the old ids, so that as many nodes as possible keep theirs. The others, in the order of
/// their labels, take ids from `next` on. A node labelled Constraints::kFree stays so.
Membership inherit_ids(Membership membership, const Membership& old_ids, std::uint32_t& next,
                       const Stop& stop);

/// For a result whose labels end at `highest`, once those below `next` have been given out.
Ids ids_after(const Previous& previous, std::uint32_t next, std::uint32_t highest);

Changes changes_since(const Previous& previous, const Membership& ids);

}  // namespace modcsa
