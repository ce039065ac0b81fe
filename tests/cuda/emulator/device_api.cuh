// Stands in for cuda/platform/device_api.cuh, so that g++ compiles the real kernels and their launch code.
#pragma once

#include <cuda_runtime_api.h>

#include <numeric>
#include <utility>

#include "emulator.hpp"

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming): these are CUDA's names.
#undef __global__
#undef __device__
#undef __launch_bounds__
#define __global__
#define __device__
#define __launch_bounds__(...)
#define threadIdx (emulator::position().thread)
#define blockIdx (emulator::position().block)
#define gridDim (emulator::position().grid)
#define __syncthreads() emulator::sync_block(__LINE__)

inline void __syncwarp(unsigned mask = 0xFFFFFFFFU) {
  emulator::exchange(emulator::Collective::kSync, mask, 0);
}
inline unsigned __shfl_sync(unsigned mask, unsigned value, int source) {
  return emulator::exchange(emulator::Collective::kShuffle, mask, value)[source];
}
inline unsigned __ballot_sync(unsigned mask, bool flag) {
  const unsigned* const flags = emulator::exchange(emulator::Collective::kBallot, mask, flag ? 1 : 0);
  unsigned ballot = 0;
  for (unsigned lane = 0; lane < 32; ++lane) ballot |= flags[lane] << lane;
  return ballot;
}
inline int __ffs(int bits) {
  return __builtin_ffs(bits);
}

inline int __clz(int bits) {
  return __builtin_clz(bits);
}
inline long long clock64() {
  return emulator::position().clock;
}

// Only one kernel runs at a time, and its threads give way only at barriers.
template <class T>
T atomicAdd(T* to, T value) {
  using Bits = std::make_unsigned_t<T>;
  return std::exchange(*to, static_cast<T>(static_cast<Bits>(*to) + static_cast<Bits>(value)));
}
template <class T>
void atomicMin(T* to, T value) {
  *to = value < *to ? value : *to;
}
template <class T>
void atomicMax(T* to, T value) {
  *to = value > *to ? value : *to;
}
template <class T>
T atomicExch(T* to, T value) {
  return std::exchange(*to, value);
}
template <class T>
T atomicCAS(T* to, T expected, T value) {
  return std::exchange(*to, *to == expected ? value : *to);
}

namespace cub {

enum BlockScanAlgorithm : std::uint8_t { BLOCK_SCAN_WARP_SCANS };

/// As in CUB, the storage is busy until the next barrier.
template <class T, unsigned kThreads, BlockScanAlgorithm>
class BlockScan {
 public:
  struct TempStorage {
    T sums[kThreads + 1];
  };
  explicit BlockScan(TempStorage& storage) : sums_(storage.sums) {}

  void ExclusiveSum(T value, T& before, T& total) {
    sums_[threadIdx.x] = value;
    __syncthreads();
    if (threadIdx.x == 0) std::exclusive_scan(sums_, sums_ + kThreads + 1, sums_, T{0});
    __syncthreads();
    before = sums_[threadIdx.x];
    total = sums_[kThreads];
  }

 private:
  T* sums_;
};

}  // namespace cub
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)

namespace modcsa::gpu {

template <class... Arguments>
cudaError_t launch_kernel(void (*kernel)(Arguments...), dim3 grid, unsigned block, std::size_t shared,
                          bool cooperative, cudaStream_t /*stream*/, Arguments... arguments) {
  static_assert((sizeof(Arguments) + ... + 0) <= 4096 && (std::is_trivially_copyable_v<Arguments> && ...));
  return emulator::launch(reinterpret_cast<const void*>(kernel), grid, block, shared, cooperative,
                          [=] { kernel(arguments...); });
}

inline unsigned char* shared_memory() {
  return emulator::position().shared;
}
inline unsigned thread_index() {
  return threadIdx.x;
}
inline void sync_grid() {
  emulator::sync_grid();
}
inline bool has_context(int device) {
  return emulator::machine().contexts.contains(device);
}

struct ProfilerRange {
  explicit ProfilerRange(const char* /*name*/) {}
};

}  // namespace modcsa::gpu
