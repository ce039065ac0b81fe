// The cost of a move as part of a graph. Each old community has an anchor: a further node, without mass, that
// is tied to each of its old nodes. The community that holds the anchor has the id, so a node that changes
// its id cuts its tie. Anchors repel each other, since a community has one id.
#pragma once

#include "kernels/partition.hpp"
#include "modcsa/graph.hpp"
#include "support/stop.hpp"

namespace modcsa {

struct Anchors {
  std::vector<Label> of_node{};  ///< Empty, or each node's anchor or kNone.
  Label count = 0;
};

/// Those of the largest old communities, up to `most`. Nodes that are `exempt`, unless that is empty, have
/// none.
Anchors anchors_of(const Membership& old_ids, const std::vector<bool>& exempt, Label most);

/// The community of each anchor, such that the fewest nodes move. One that is left over takes a new label,
/// or, if labels are scarce, any community that has no anchor.
std::vector<Label> place_anchors(const Anchors& anchors, const Partition& of_nodes, bool scarce,
                                 const Stop& stop);

}  // namespace modcsa
