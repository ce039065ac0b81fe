#include "graph/anchors.hpp"

#include "graph/overlaps.hpp"

#include <unordered_map>

namespace modcsa {

Anchors anchors_of(const Membership& old_ids, const std::vector<bool>& exempt, Label most) {
  Anchors anchors{old_ids};
  for (std::size_t node = 0; node < exempt.size(); ++node) {
    if (exempt[node]) anchors.of_node[node] = kNone;
  }
  std::unordered_map<Label, Label> by_id;
  for (const Overlap& community : overlaps_of(anchors.of_node, anchors.of_node)) {
    if (anchors.count < most) by_id[community.one] = anchors.count++;
  }
  for (Label& anchor : anchors.of_node) anchor = by_id.contains(anchor) ? by_id[anchor] : kNone;
  return anchors;
}

std::vector<Label> place_anchors(const Anchors& anchors, const Partition& of_nodes, bool scarce,
                                 const Stop& stop) {
  std::vector<Label> labels(anchors.count, kNone);
  std::vector<bool> taken(of_nodes.count);
  for (const Overlap& match : best_matching(overlaps_of(anchors.of_node, of_nodes.labels), stop)) {
    labels[match.one] = match.other;
    taken[match.other] = true;
  }
  Label next = scarce ? 0 : of_nodes.count;
  for (Label& label : labels) {
    while (next < of_nodes.count && taken[next]) ++next;
    if (label == kNone) label = next++;
  }
  return labels;
}

}  // namespace modcsa
