#include "graph/pieces.hpp"

#include <utility>

namespace modcsa {

// A flood fill with no branch on labels, which would be mispredicted at every boundary.
Partition connected_pieces(const SearchGraph& graph, const Partition& partition) {
  Partition pieces{std::vector<Label>(graph.nodes()), 0};
  std::vector<Label> unreached = partition.labels;  // kNone once reached.
  std::vector<NodeId> queue(std::size_t{graph.nodes()} + 1);
  graph.visit([&](const auto& csr) {
    for (NodeId first = 0; first < csr.nodes(); ++first) {
      const Label own = std::exchange(unreached[first], kNone);
      if (own == kNone) continue;
      queue[0] = first;
      for (std::size_t next = 0, end = 1; next < end; ++next) {
        const NodeId node = queue[next];
        pieces.labels[node] = pieces.count;
        if (next + 4 < end) __builtin_prefetch(csr.neighbours(queue[next + 4]).data());
        for (const auto arc : csr.neighbours(node)) {
          const auto joins = static_cast<Label>(unreached[arc.head] == own);
          queue[end] = arc.head;
          end += joins;
          unreached[arc.head] |= -joins;
        }
      }
      ++pieces.count;
    }
  });
  return pieces;
}

}  // namespace modcsa
