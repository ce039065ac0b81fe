// The lockstep annealer (kernels/lane_rules.hpp) on the CPU.
#pragma once

#include <array>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "kernels/csr.hpp"
#include "kernels/lane_rules.hpp"
#include "kernels/partition.hpp"
#include "support/stop.hpp"

namespace modcsa::cpu {

/// The bytes of the widest vectors that this processor has. Any width gives the same labels.
int vector_bytes();

/// Thirty-two partitions of a graph of one term. A node without arcs takes no part, and is alone in each.
class Lanes {
 public:
  struct alignas(64) Row {
    LaneLabel lanes[kLanes];
  };

  /// The graph must outlive it.
  Lanes(const SearchGraph& graph, const LaneScale& scale, int threads);

  /// Gives the partition to the lanes whose bits are set. False if it has too many communities.
  bool put(const Partition& partition, std::uint32_t lanes);
  /// Each node takes the labels of its piece.
  void put_expanded(const Lanes& coarse, const Partition& pieces);
  /// Each node is a piece of the finer graph, and its lane i takes the labels of lane sources[i] there.
  void put_restricted(const Lanes& fine, const Partition& pieces, std::span<const int, kLanes> sources);
  [[nodiscard]] Partition get(int lane) const;
  /// Those that it may use, of which some are spare.
  [[nodiscard]] Label labels() const { return labels_for(labels_); }

  /// Returns the work, in arcs. After a stop, the remaining sweeps are left out.
  std::uint64_t anneal(const Cooling& cooling, const Stop& stop, int bytes = vector_bytes());
  /// After an anneal. See LaneScale::loss.
  [[nodiscard]] std::array<double, kLanes> losses() const;
  /// The sets of nodes that the partition and those lanes keep together. Empty if there are more than `most`.
  [[nodiscard]] Partition meet(const Partition& partition, const LaneSignature& lanes, Label most) const;

 private:
  friend struct Sweeper;

  /// The threads that may share a loop just now.
  [[nodiscard]] int shared() const;
  template <class Body>
  void for_each_node(const Body& body) const;
  template <class A>
  void round_graph(const Csr<A>& csr);
  void count_volumes();
  [[nodiscard]] bool is_isolated(NodeId node) const { return nodes_[node].begin == nodes_[node].end; }

  const SearchGraph& graph_;
  int threads_;
  LaneScale scale_;
  Scratch<LaneNode> nodes_;
  Scratch<NodeId> heads_;
  Scratch<std::uint16_t> weights_;
  Scratch<NodeId> by_weight_;  ///< Each row's heads, drawn again in proportion to their weights.
  Scratch<Row> rows_;
  Label labels_ = 0;
  Scratch<std::int32_t> volumes_;  ///< By label, then by lane, then by side. Empty if they must be counted.
};

/// The lanes in which two rows differ, as bits.
MODCSA_INLINE std::uint32_t differing(const Lanes::Row& one, const Lanes::Row& other) {
  std::uint32_t equal = 0;
#ifdef __SSE2__
  const auto* const left = reinterpret_cast<const __m128i*>(&one);
  const auto* const right = reinterpret_cast<const __m128i*>(&other);
  for (unsigned half = 0; half < 4; half += 2) {
    const __m128i bytes = _mm_packs_epi16(_mm_cmpeq_epi16(left[half], right[half]),
                                          _mm_cmpeq_epi16(left[half + 1], right[half + 1]));
    equal |= static_cast<std::uint32_t>(_mm_movemask_epi8(bytes)) << 8 * half;
  }
#else
  for (unsigned lane = 0; lane < kLanes; ++lane)
    equal |= static_cast<std::uint32_t>(one.lanes[lane] == other.lanes[lane]) << lane;
#endif
  return ~equal;
}

}  // namespace modcsa::cpu
