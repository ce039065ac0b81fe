// Launches, and what the threads of a warp or a block do together.
#pragma once

#include <algorithm>
#include <device_api.cuh>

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
    check(launch_kernel(kernel, grid, kBlock, shared, stream.handle(), arguments...), "launching a kernel");
}

inline unsigned blocks_for(std::size_t threads) {
  return static_cast<unsigned>((threads + kBlock - 1) / kBlock);
}

/// A thread owns one index.
template <class Body>
__global__ void __launch_bounds__(kBlock) index_kernel(std::size_t count, Body body) {
  const std::size_t index = std::size_t{blockIdx.x} * kBlock + threadIdx.x;
  if (index < count) body(index);
}

template <class Body>
void for_each_index(Stream& stream, std::size_t count, const Body& body) {
  launch(stream, index_kernel<Body>, dim3(blocks_for(count)), 0, count, body);
}

__device__ inline unsigned lane() {
  return threadIdx.x % kWarp;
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

/// Every lane gets the result. `combine` must be associative and commutative.
template <class T, class Combine>
__device__ T warp_reduce(T value, const Combine& combine) {
  for (unsigned distance = kWarp / 2; distance > 0; distance /= 2)
    value = combine(value, shuffle(value, lane() ^ distance));
  return value;
}

/// Calls visit(lane) on the whole warp for each lane whose flag is set, in order.
template <class Visit>
__device__ void for_each_flagged_lane(bool flag, const Visit& visit) {
  for (unsigned lanes = __ballot_sync(kAllLanes, flag); lanes != 0; lanes &= lanes - 1)
    visit(static_cast<unsigned>(__ffs(static_cast<int>(lanes)) - 1));
}

/// The start of a block's shared memory, in any kernel that calls block_reduce.
struct alignas(16) ReduceScratch {
  unsigned char storage[640];
  unsigned char result[64];
};

/// Every thread gets the result. It is a barrier too.
template <class T, class Combine>
__device__ T block_reduce(T value, const Combine& combine) {
  using Reduce = cub::BlockReduce<T, kBlock>;
  static_assert(sizeof(typename Reduce::TempStorage) <= sizeof(ReduceScratch::storage) &&
                sizeof(T) <= sizeof(ReduceScratch::result));
  auto& scratch = *reinterpret_cast<ReduceScratch*>(shared_memory());
  value = Reduce(*reinterpret_cast<typename Reduce::TempStorage*>(scratch.storage)).Reduce(value, combine);
  if (threadIdx.x == 0) *reinterpret_cast<T*>(scratch.result) = value;
  __syncthreads();
  value = *reinterpret_cast<const T*>(scratch.result);
  __syncthreads();
  return value;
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
__device__ inline void atomic_add(DirectedMass& to, DirectedMass value) {
  atomic_add(to.out, value.out);
  atomic_add(to.in, value.in);
}

}  // namespace modcsa::gpu
