// Brings a partition within the constraints.
#pragma once

#include "kernels/backend.hpp"

namespace modcsa {

/// The graph's limit on the number of communities, or kNone.
inline Label most_communities(const SearchGraph& graph) {
  return graph.general() != nullptr ? graph.general()->most_labels : kNone;
}

/// Whether a V-cycle may end with a constraint broken, so that the host must mend its outcomes.
inline bool needs_mending(const SearchGraph& graph) {
  const GeneralTerms* const terms = graph.general();
  return terms != nullptr &&
         (terms->most_labels != kNone || (terms->min_size > 1 && terms->max_size != kNone));
}

inline bool keeps_constraints(const SearchGraph& graph, const Partition& partition, Score score) {
  return graph.general() == nullptr ||
         (partition.count <= most_communities(graph) && !General::breaks_constraints(score));
}

/// Merges light communities wherever that loses least, until the graph's limit holds or a stop comes. It may
/// overfill them.
Partition merge_down(const SearchGraph& graph, const Partition& partition, const Stop& stop);

/// Places what breaks a constraint directly, in near-linear time. On a problem's own graph it cannot fail. On
/// a contracted one, nodes may be too large for the room that is left.
Partition pack(const SearchGraph& graph, const Partition& partition);

}  // namespace modcsa
