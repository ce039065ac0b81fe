// A cluster with the members of an old one has its id, at any level. The others inherit from their own level.
#include "scales/lineage.hpp"

#include <set>
#include <span>

#include "graph/inheritance.hpp"

namespace modcsa {
namespace {

constexpr std::uint32_t kNoId = Constraints::kFree;

class Lineage {
 public:
  Lineage(Hierarchy& hierarchy, std::uint32_t nodes, const Previous& previous)
      : hierarchy_(hierarchy),
        clusters_(hierarchy.clusters),
        nodes_(nodes),
        previous_(previous),
        next_(first_new_id(previous)) {
    for (std::uint32_t level = 0; level <= previous.lower_levels.size(); ++level) {
      const Membership ids = old_level(level);
      for (std::uint32_t node = 0; node < nodes; ++node) {
        if (ids[node] != kNoId) members_[ids[node]].push_back(node);
      }
    }
    for (const Membership* gone : {&previous.gone, &previous.gone_below})
      shrunk_.insert(gone->begin(), gone->end());
  }

  void match_equals() {
    std::map<std::vector<std::uint32_t>, std::uint32_t> ids;
    // A cluster that has lost nodes may be left with those of a child.
    for (const bool whole : {true, false}) {
      for (const auto& [id, members] : members_) {
        if (shrunk_.contains(id) != whole) ids.emplace(members, id);
      }
    }
    for (Cluster& cluster : clusters_) {
      const auto found = ids.find(cluster.nodes);
      cluster.id = found == ids.end() ? kNoId : found->second;
      taken_.insert(cluster.id);
    }
  }

  void match_the_rest(const Stop& stop) {
    for (std::uint32_t first = 0, end = 0; first < clusters_.size(); first = end) {
      Membership indices(nodes_, kNoId);
      for (; end < clusters_.size() && clusters_[end].level == clusters_[first].level; ++end) {
        for (const std::uint32_t node : clusters_[end].nodes)
          indices[node] = clusters_[end].id == kNoId ? end : kNoId;
      }
      Membership old = old_level(clusters_[first].level);
      std::ranges::replace_if(
          old, [&](std::uint32_t id) { return taken_.contains(id); }, kNoId);
      const Membership ids = inherit_ids(std::move(indices), old, next_, stop);
      for (Cluster& cluster : std::span(clusters_).subspan(first, end - first))
        cluster.id = cluster.id == kNoId ? ids[cluster.nodes.front()] : cluster.id;
    }
  }

  void tell_changes() {
    Changes& changes =
        hierarchy_.changes.emplace(Changes{.removed = static_cast<std::uint32_t>(previous_.gone.size())});
    std::set<std::uint32_t> ended = shrunk_;
    for (const auto& [id, members] : members_) ended.insert(id);
    // A node has stayed if its final cluster, and all above that, are those that it had.
    std::vector<int> unmatched(nodes_);
    std::vector<bool> moved(nodes_);
    for (const auto& [id, members] : members_) {
      for (const std::uint32_t node : members) ++unmatched[node];
    }
    for (Cluster& cluster : clusters_) {
      const std::vector<std::uint32_t>& before = members_[cluster.id];
      const bool born = ended.erase(cluster.id) == 0;
      cluster.status = born                                                       ? "born"
                       : before == cluster.nodes && !shrunk_.contains(cluster.id) ? "same"
                                                                                  : "changed";
      changes.born += born ? 1 : 0;
      for (const std::uint32_t node : cluster.nodes) {
        moved[node] = moved[node] || !std::ranges::binary_search(before, node);
        --unmatched[node];
      }
    }
    for (std::uint32_t node = 0; node < nodes_; ++node) {
      const bool added = previous_.membership[node] == kNoId;
      changes.added += added ? 1 : 0;
      changes.moved += !added && (moved[node] || unmatched[node] != 0) ? 1 : 0;
    }
    hierarchy_.ended.assign(ended.begin(), ended.end());
    changes.ended = static_cast<std::uint32_t>(ended.size());
    hierarchy_.ids = ids_after(previous_, next_, std::ranges::max(clusters_, {}, &Cluster::id).id);
  }

 private:
  [[nodiscard]] Membership old_level(std::uint32_t level) const {
    return level == 0                               ? previous_.membership
           : level <= previous_.lower_levels.size() ? previous_.lower_levels[level - 1]
                                                    : Membership(nodes_, kNoId);
  }

  Hierarchy& hierarchy_;
  std::vector<Cluster>& clusters_;
  std::uint32_t nodes_;
  const Previous& previous_;
  std::uint32_t next_;
  std::map<std::uint32_t, std::vector<std::uint32_t>>
      members_;                     ///< Of each old id, those that are still there.
  std::set<std::uint32_t> shrunk_;  ///< The old ids of nodes that are not.
  std::set<std::uint32_t> taken_;
};

}  // namespace

void give_ids(Hierarchy& hierarchy, std::uint32_t nodes, const Previous& previous, const Stop& stop) {
  for (std::uint32_t id = first_new_id(previous); Cluster & cluster : hierarchy.clusters) cluster.id = id++;
  if (previous.membership.empty()) return;
  Lineage lineage(hierarchy, nodes, previous);
  lineage.match_equals();
  lineage.match_the_rest(stop);
  lineage.tell_changes();
}

}  // namespace modcsa
