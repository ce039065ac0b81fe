#include "graph/inheritance.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_set>

#include "graph/overlaps.hpp"

namespace modcsa {
namespace {

bool is_old(std::uint32_t id) {
  return id != Constraints::kFree;
}

}  // namespace

bool has_move_cost(const Previous& previous) {
  return previous.move_cost > 0 && std::ranges::any_of(previous.membership, is_old);
}

void check_previous(const Previous& previous, std::uint32_t nodes) {
  const auto fits = [&](const Membership& ids) { return ids.size() == nodes; };
  if (previous.membership.empty()) return;
  if (!fits(previous.membership) || !std::ranges::all_of(previous.lower_levels, fits))
    throw UsageError("the previous partition must have one entry for each node");
  // This leaves a new id for every node.
  if (first_new_id(previous) > INT32_MAX) throw UsageError("the previous ids must be below 2147483647");
}

Membership start_from(const Previous& previous) {
  Membership start = previous.membership;
  std::uint32_t next = first_new_id(previous);
  for (std::uint32_t& id : start) id = is_old(id) ? id : next++;
  return start;
}

Membership label_ids(const std::vector<std::uint64_t>& ids, std::uint64_t next, Previous& previous) {
  for (const std::uint64_t id : ids) next = std::max(next, id + 1);
  if (next <= INT32_MAX) {
    previous.first_new_id = static_cast<std::uint32_t>(next);
    return {ids.begin(), ids.end()};
  }
  const std::set<std::uint64_t> distinct(ids.begin(), ids.end());
  previous.ids = {{distinct.begin(), distinct.end()}, next};
  previous.first_new_id = static_cast<std::uint32_t>(distinct.size());
  const std::vector<std::uint64_t>& sorted = previous.ids.long_ids;
  Membership labels;
  for (const std::uint64_t id : ids) labels.push_back(std::ranges::lower_bound(sorted, id) - sorted.begin());
  return labels;
}

std::uint32_t first_new_id(const Previous& previous) {
  std::uint32_t first = previous.first_new_id;
  const auto pass = [&](const Membership& ids) {
    for (const std::uint32_t id : ids) first = is_old(id) ? std::max(first, id + 1) : first;
  };
  pass(previous.membership);
  pass(previous.gone);
  pass(previous.gone_below);
  std::ranges::for_each(previous.lower_levels, pass);
  return first;
}

Membership inherit_ids(Membership membership, const Membership& old_ids, std::uint32_t& next,
                       const Stop& stop) {
  std::map<std::uint32_t, std::uint32_t> ids;
  for (const std::uint32_t label : membership) ids.try_emplace(label, Constraints::kFree);
  for (const Overlap& match : best_matching(overlaps_of(membership, old_ids), stop))
    ids[match.one] = match.other;
  for (auto& [label, id] : ids) {
    if (label != Constraints::kFree && !is_old(id)) id = next++;
  }
  for (std::uint32_t& label : membership) label = ids[label];
  return membership;
}

Ids ids_after(const Previous& previous, std::uint32_t next, std::uint32_t highest) {
  Ids ids = previous.ids;
  ids.next = ids(next) == ids(highest) + 1 ? 0 : next;
  return ids;
}

Changes changes_since(const Previous& previous, const Membership& ids) {
  Changes changes{.removed = static_cast<std::uint32_t>(previous.gone.size())};
  std::unordered_set<std::uint32_t> before(previous.gone.begin(), previous.gone.end());
  for (std::size_t node = 0; node < ids.size(); ++node) {
    const std::uint32_t old = previous.membership[node];
    changes.added += is_old(old) ? 0 : 1;
    changes.moved += is_old(old) && old != ids[node] ? 1 : 0;
    before.insert(old);
  }
  before.erase(Constraints::kFree);
  for (const std::uint32_t id : std::unordered_set(ids.begin(), ids.end()))
    changes.born += before.erase(id) == 0 ? 1 : 0;
  changes.ended = static_cast<std::uint32_t>(before.size());
  return changes;
}

}  // namespace modcsa
