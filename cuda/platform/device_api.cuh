// The few things that only nvcc and a real GPU can do. The tests' emulator has a header of the same name.
#pragma once

#include <cuda_runtime.h>
#include <nvtx3/nvToolsExt.h>

#ifdef __CUDACC__
#include <cub/block/block_reduce.cuh>
#endif

namespace modcsa::gpu {

template <class... Arguments>
cudaError_t launch_kernel(void (*kernel)(Arguments...), dim3 grid, unsigned block, std::size_t shared,
                          cudaStream_t stream, Arguments... arguments) {
  void* addresses[] = {&arguments...};
  return cudaLaunchKernel(reinterpret_cast<const void*>(kernel), grid, dim3(block),
                          static_cast<void**>(addresses), shared, stream);
}

#ifdef __CUDACC__
__device__ inline unsigned char* shared_memory() {
  extern __shared__ __align__(16) unsigned char bytes[];
  return bytes;
}
#endif

/// A block of the pool is about to serve as a buffer of `used` bytes.
inline void on_buffer_reuse(void* /*block*/, std::size_t /*used*/, std::size_t /*capacity*/) {}

/// A named span on a profiler's time line.
struct ProfilerRange {
  explicit ProfilerRange(const char* name) { nvtxRangePushA(name); }
  ProfilerRange(const ProfilerRange&) = delete;
  ProfilerRange& operator=(const ProfilerRange&) = delete;
  ~ProfilerRange() { nvtxRangePop(); }
};

}  // namespace modcsa::gpu
