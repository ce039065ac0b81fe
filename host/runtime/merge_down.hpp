// Brings a partition down to a number of communities.
#pragma once

#include "kernels/backend.hpp"

namespace modcsa {

/// The graph's limit on the number of communities, or kNone.
inline Label most_communities(const SearchGraph& graph) {
  return graph.general() != nullptr ? graph.general()->terms.most_labels : kNone;
}

/// Merges light communities wherever that loses least, until the graph's limit holds.
Partition merge_down(const SearchGraph& graph, const Partition& partition);

/// The outcomes of a batch that have too many communities, merged down and ready for a V-cycle, which keeps
/// to the limit.
class Surplus {
 public:
  Surplus(const Batch& batch, std::span<const Outcome> outcomes);

  [[nodiscard]] const Batch& batch() const { return batch_; }
  /// Puts the outcomes of that batch in their places.
  void replace(std::vector<Outcome>& outcomes, std::vector<Outcome> mended) const;

 private:
  std::vector<std::size_t> places_;
  std::vector<Partition> merged_;
  Batch batch_;
};

}  // namespace modcsa
