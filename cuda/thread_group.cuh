// The threads that work on one task: one block, or a whole grid.
#pragma once

#include "collectives.cuh"

namespace modcsa::gpu {

/// Half of a multiprocessor's threads, which leaves each of them 80 registers.
inline constexpr unsigned kTaskBlock = 768;
inline constexpr unsigned kTaskWarps = kTaskBlock / kWarp;

struct ThreadGroup {
  unsigned block = 0;
  unsigned blocks = 1;

  [[nodiscard]] __device__ unsigned thread() const { return block * kTaskBlock + thread_index(); }
  [[nodiscard]] __device__ unsigned threads() const { return blocks * kTaskBlock; }
  /// Neighbouring numbers are on different blocks, so that a short list spreads over all of them.
  [[nodiscard]] __device__ unsigned warp() const { return thread_index() / kWarp * blocks + block; }
  [[nodiscard]] __device__ unsigned warps() const { return blocks * kTaskWarps; }
  __device__ void sync() const {
    if (blocks > 1) {
      sync_grid();
    } else {
      __syncthreads();
    }
  }

  template <class Index, class Body>
  __device__ void for_each(Index count, const Body& body) const {
    for (Index index = thread(); index < count; index += threads()) body(index);
  }

  /// Calls visit(row, width) on each row that open(index) gives, with a team of `width` lanes. Short rows
  /// share a warp, and a long one gets all of it. Whole warps call `visit`: a team with nothing to do gets an
  /// empty row.
  template <class Open, class Visit>
  __device__ void for_each_row(std::uint32_t count, const Open& open, const Visit& visit) const {
    using Row = decltype(open(0U));
    const unsigned shift = count <= warps() ? 5 : 2;
    const unsigned teams = kWarp >> shift;
    for (std::uint32_t first = warp() * teams; first < count; first += warps() * teams) {
      const std::uint32_t index = first + (lane() >> shift);
      Row row = index < count ? open(index) : Row{};
      const bool is_long = teams > 1 && row.end - row.begin > kWarp;
      unsigned long_rows = __ballot_sync(kAllLanes, is_long && lane() % 4 == 0);
      if (is_long) row = Row{};
      for (unsigned width = 1U << shift;; width = kWarp, long_rows &= long_rows - 1) {
        visit(row, width);
        if (long_rows == 0) break;
        row = open(first + lowest_bit(long_rows) / 4);
      }
    }
  }

  /// The same where a team needs no whole row: in a grid with few rows, each is cut up among several warps.
  template <class Open, class Visit>
  __device__ void for_each_part(std::uint32_t count, const Open& open, const Visit& visit) const {
    const bool few = blocks > 1 && 2 * count < warps();
    const unsigned shift = few ? highest_bit(warps()) - highest_bit(2 * count + 1) : 0;
    const auto open_part = [&](std::uint32_t index) {
      auto row = open(index >> shift);
      const ArcIndex size = ((row.end - row.begin) >> shift) + kWarp;
      const ArcIndex begin = row.begin + (index & ((1U << shift) - 1)) * size;
      row.begin = begin < row.end ? begin : row.end;
      row.end = begin + size < row.end ? begin + size : row.end;
      return row;
    };
    for_each_row(count << shift, open_part, visit);
  }
};

/// The arcs of one node.
struct Row {
  ArcIndex begin = 0;
  ArcIndex end = 0;
  NodeId node = kNone;
  Label label = 0;

  /// This lane's share of them.
  template <class Body>
  __device__ void for_each_arc(unsigned width, const Body& body) const {
    for (ArcIndex arc = begin + (lane() & (width - 1)); arc < end; arc += width) body(arc);
  }
  /// Calls body(label at the head, weight) on this lane's share. Several loads are in flight at once.
  template <class Weight, class Body>
  __device__ void for_each_link(const WeightedArc<Weight>* arcs, const Label* labels, unsigned width,
                                const Body& body) const {
    constexpr unsigned kAtOnce = 16 / sizeof(Weight);
    for (ArcIndex first = begin + (lane() & (width - 1)); first < end; first += kAtOnce * width) {
      WeightedArc<Weight> links[kAtOnce];
      for (unsigned item = 0; item < kAtOnce; ++item)
        links[item] = first + item * width < end ? arcs[first + item * width] : WeightedArc<Weight>{0, 0};
      for (WeightedArc<Weight>& link : links) link.head = labels[link.head];
      for (unsigned item = 0; item < kAtOnce; ++item) {
        if (first + item * width < end) body(links[item].head, links[item].weight);
      }
    }
  }
  [[nodiscard]] __device__ bool leads(unsigned width) const {
    return node != kNone && (lane() & (width - 1)) == 0;
  }
};

/// Changes what the whole block reads.
template <class Change>
__device__ void update(const Change& change) {
  __syncthreads();
  if (thread_index() == 0) change();
  __syncthreads();
}

/// Copies a struct with all the threads of a block.
template <class T>
__device__ void copy_together(T& to, const T& from) {
  static_assert(sizeof(T) % 4 == 0 && sizeof(T) / 4 <= kTaskBlock);
  if (const unsigned word = thread_index(); word < sizeof(T) / 4)
    reinterpret_cast<std::uint32_t*>(&to)[word] = reinterpret_cast<const std::uint32_t*>(&from)[word];
}

}  // namespace modcsa::gpu
