// Stands in for cuda/platform/device_api.cuh, so that g++ compiles the real kernels and their launch code.
#pragma once

#include <cuda_runtime_api.h>

#include <atomic>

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

template <class T>
T atomicAdd(T* to, T value) {
  return std::atomic_ref(*to).fetch_add(value, std::memory_order_relaxed);
}
template <class T>
void atomicMin(T* to, T value) {
  *to = value < *to ? value : *to;
}

namespace cub {

/// As in CUB, only thread 0 gets the result, and the storage is busy until the next barrier.
template <class T, unsigned kThreads>
class BlockReduce {
 public:
  struct TempStorage {
    T total;
    bool started;
  };
  explicit BlockReduce(TempStorage& storage) : storage_(storage) {}

  template <class Combine>
  T Reduce(T value, Combine combine) {
    if (threadIdx.x == 0) storage_.started = false;
    __syncthreads();
    storage_.total = storage_.started ? combine(storage_.total, value) : value;
    storage_.started = true;
    __syncthreads();
    return threadIdx.x == 0 ? storage_.total : value;
  }

 private:
  TempStorage& storage_;
};

}  // namespace cub
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)

namespace modcsa::gpu {

template <class... Arguments>
cudaError_t launch_kernel(void (*kernel)(Arguments...), dim3 grid, unsigned block, std::size_t shared,
                          cudaStream_t /*stream*/, Arguments... arguments) {
  static_assert((sizeof(Arguments) + ... + 0) <= 4096 && (std::is_trivially_copyable_v<Arguments> && ...));
  return emulator::launch(reinterpret_cast<const void*>(kernel), grid, block, shared,
                          [&] { kernel(arguments...); });
}

inline unsigned char* shared_memory() {
  return emulator::position().shared;
}
inline void on_buffer_reuse(void* block, std::size_t used, std::size_t capacity) {
  emulator::poison(block, used, capacity);
}

struct ProfilerRange {
  explicit ProfilerRange(const char* /*name*/) {}
};

}  // namespace modcsa::gpu
