// Work on a level, as a list of phases that each see all that the earlier ones wrote. On a large level a
// phase is a kernel on the whole device. On a small one, where launches would be the cost, one block takes
// them all.
#pragma once

#include "collectives.cuh"
#include "device_wide.hpp"

namespace modcsa::gpu {

inline constexpr unsigned kPhaseBlock = 512;

/// This thread among those that share a phase.
struct Threads {
  std::size_t own;
  std::size_t count;
};

template <class Body>
struct Each {
  std::size_t size;
  Body body;

  __device__ void run(Threads threads) const {
    for (std::size_t index = threads.own; index < size; index += threads.count) body(index);
  }
};
/// A thread calls body(index).
template <class Body>
Each<Body> each(std::size_t count, const Body& body) {
  return {count, body};
}

template <class T>
struct Fill {
  std::size_t size;
  T* values;
  T value;

  __device__ void run(Threads threads) const {
    for (std::size_t index = threads.own; index < size; index += threads.count) values[index] = value;
  }
};
template <class T>
Fill<T> fill(std::size_t count, T* values, std::type_identity_t<T> value = {}) {
  return {count, values, value};
}

template <class T, class Body, bool kByLane>
struct Total {
  std::size_t size;
  T* totals;
  Body body;

  __device__ void run(Threads threads) const {
    T sum = 0;
    for (std::size_t index = threads.own; index < size; index += threads.count) sum += body(index);
    if (!kByLane) sum = warp_reduce(sum, Sum());
    if (sum != 0 && (kByLane || lane() == 0)) atomic_add(totals[lane()], sum);
  }
};
/// Adds every body(index) to the total.
template <class T, class Body>
Total<T, Body, false> total(std::size_t count, T* total, const Body& body) {
  return {count, total, body};
}
/// The same with a total for each remainder of the index by 32, which is the thread's lane.
template <class T, class Body>
Total<T, Body, true> totals_by_lane(std::size_t count, T* totals, const Body& body) {
  return {count, totals, body};
}

template <class T>
struct RunningSums {
  using Scan = cub::BlockScan<T, kPhaseBlock, cub::BLOCK_SCAN_WARP_SCANS>;
  std::size_t size;
  T* values;

  __device__ void run(Threads threads) const {
    const std::size_t share = (size + kPhaseBlock - 1) / kPhaseBlock;
    const std::size_t begin = threads.own * share;
    const std::size_t end = begin + share < size ? begin + share : size;
    T sum = 0;
    for (std::size_t index = begin; index < end; ++index) sum += values[index];
    T all = 0;
    Scan(*reinterpret_cast<typename Scan::TempStorage*>(shared_memory())).ExclusiveSum(sum, sum, all);
    for (std::size_t index = begin; index < end; ++index) values[index] = sum += values[index];
  }
};
/// Inclusive, and in place.
template <class T>
RunningSums<T> running_sums(std::size_t count, T* values) {
  return {count, values};
}

template <class Body>
struct Together {
  std::size_t size;
  Body body;

  __device__ void run(Threads /*threads*/) const { body(); }
};
/// All the threads of one block call body().
template <class Body>
Together<Body> together(const Body& body) {
  return {kPhaseBlock, body};
}

template <class... Phases>
__global__ void __launch_bounds__(kPhaseBlock, 2) phase_kernel(Phases... phases) {
  const Threads threads{std::size_t{blockIdx.x} * kPhaseBlock + thread_index(),
                        std::size_t{gridDim.x} * kPhaseBlock};
  ((phases.run(threads), sizeof...(Phases) > 1 ? __syncthreads() : void()), ...);
}

/// Enough to fill the card, if there is work for that many threads.
inline unsigned blocks_on(const Card& card, std::size_t threads, unsigned block) {
  constexpr unsigned kThreadsOfMultiprocessor = 2048;
  const std::size_t most = std::min<std::size_t>(
      card.tuning.most_blocks, card.info.multiprocessors * kThreadsOfMultiprocessor / block);
  return static_cast<unsigned>(std::clamp<std::size_t>((threads + block - 1) / block, 1, most));
}

template <class... Phases>
void launch_phases(Stream& stream, unsigned blocks, const Phases&... phases) {
  constexpr std::size_t kShared = sizeof(RunningSums<std::uint64_t>::Scan::TempStorage);
  check(launch_kernel(phase_kernel<Phases...>, dim3(blocks), kPhaseBlock, kShared, false, stream.handle(),
                      phases...),
        "launching a kernel");
}

template <class Phase>
void run_on_device(Stream& stream, const Phase& phase) {
  if (phase.size > 0) launch_phases(stream, blocks_on(stream.card(), phase.size, kPhaseBlock), phase);
}
template <class T>
void run_on_device(Stream& stream, const RunningSums<T>& phase) {
  if (phase.size > 0) inclusive_sum(stream, phase.values, phase.size);
}

template <class... Phases>
void run_phases(Stream& stream, const Phases&... phases) {
  constexpr std::size_t kMostOfBlock = 8 * kPhaseBlock;  // A phase then takes about as long as a launch.
  if (stream.card().takes_one_block(std::max({phases.size...}), kMostOfBlock))
    return launch_phases(stream, 1, phases...);
  (run_on_device(stream, phases), ...);
}

/// How many of the indices below `count` have the property, which all earlier ones must then have too.
template <class Property>
__device__ std::uint32_t count_leading(std::uint32_t count, const Property& has) {
  std::uint32_t low = 0;
  while (low < count) {
    const std::uint32_t middle = low + (count - low) / 2;
    if (has(middle)) {
      low = middle + 1;
    } else {
      count = middle;
    }
  }
  return low;
}

}  // namespace modcsa::gpu
