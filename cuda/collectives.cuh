// Launches, and what the threads of a warp or a block do together.
#pragma once

#include <algorithm>
#include <device_api.cuh>
#include <type_traits>

#include "kernels/arithmetic.hpp"
#include "stream.hpp"
#include "support/portable_math.hpp"

namespace modcsa::gpu {

inline constexpr unsigned kWarp = 32;
inline constexpr unsigned kBlock = 256;
inline constexpr unsigned kAllLanes = 0xFFFFFFFFU;

template <class... Arguments>
void launch(Stream& stream, void (*kernel)(Arguments...), dim3 grid, std::size_t shared,
            std::type_identity_t<Arguments>... arguments) {
  if (grid.x > 0 && grid.y > 0)
    check(launch_kernel(kernel, grid, kBlock, shared, false, stream.handle(), arguments...),
          "launching a kernel");
}

inline unsigned blocks_for(std::size_t threads) {
  return static_cast<unsigned>((threads + kBlock - 1) / kBlock);
}

/// A thread owns one index.
template <class Body>
__global__ void __launch_bounds__(kBlock) index_kernel(std::size_t count, Body body) {
  const std::size_t index = std::size_t{blockIdx.x} * kBlock + thread_index();
  if (index < count) body(index);
}

template <class Body>
void for_each_index(Stream& stream, std::size_t count, const Body& body) {
  launch(stream, index_kernel<Body>, dim3(blocks_for(count)), 0, count, body);
}

__device__ inline unsigned lane() {
  return thread_index() % kWarp;
}

__device__ inline unsigned lowest_bit(unsigned bits) {
  return __ffs(static_cast<int>(bits)) - 1;
}

__device__ inline unsigned highest_bit(unsigned bits) {
  return 31 - __clz(static_cast<int>(bits));
}

/// Any value, from another lane.
template <class T>
__device__ T shuffle(const T& value, unsigned source) {
  struct Words {
    unsigned words[sizeof(T) / 4];
  };
  auto bits = reinterpret_bits<Words>(value);
  for (unsigned& word : bits.words) word = __shfl_sync(kAllLanes, word, static_cast<int>(source));
  return reinterpret_bits<T>(bits);
}

/// Over each team of `width` neighbouring lanes, all of which get the result. `combine` must be associative
/// and commutative.
template <class T, class Combine>
__device__ T warp_reduce(T value, const Combine& combine, unsigned width = kWarp) {
  for (unsigned distance = width / 2; distance > 0; distance /= 2)
    value = combine(value, shuffle(value, lane() ^ distance));
  return value;
}

/// Calls visit(lane) on the whole warp for each lane whose flag is set, in order.
template <class Visit>
__device__ void for_each_flagged_lane(bool flag, const Visit& visit) {
  for (unsigned lanes = __ballot_sync(kAllLanes, flag); lanes != 0; lanes &= lanes - 1)
    visit(lowest_bit(lanes));
}

struct Sum {
  template <class T>
  __device__ T operator()(const T& a, const T& b) const {
    return a + b;
  }
};
struct Largest {
  template <class T>
  __device__ T operator()(const T& a, const T& b) const {
    return a > b ? a : b;
  }
};

__device__ inline void atomic_add(std::int32_t& to, std::int32_t value) {
  atomicAdd(&to, value);
}
__device__ inline void atomic_add(std::int64_t& to, std::int64_t value) {
  atomicAdd(reinterpret_cast<unsigned long long*>(&to), static_cast<unsigned long long>(value));
}
/// Each word is added on its own, so the sum is whole only after a barrier.
__device__ inline void atomic_add(Score& to, Score value) {
  auto* const words = reinterpret_cast<unsigned long long*>(&to);
  const auto low = static_cast<unsigned long long>(value);
  const unsigned long long carry = atomicAdd(words, low) + low < low ? 1 : 0;
  atomicAdd(words + 1, static_cast<unsigned long long>(value >> 64U) + carry);
}
__device__ inline void atomic_add(DirectedMass& to, DirectedMass value) {
  atomic_add(to.out, value.out);
  atomic_add(to.in, value.in);
}

}  // namespace modcsa::gpu
