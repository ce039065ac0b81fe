// The few things that only nvcc and a real GPU can do. The tests' emulator has a header of the same name.
#pragma once

#include <cuda_runtime.h>
#include <dlfcn.h>
#include <nvtx3/nvToolsExt.h>

#ifdef __CUDACC__
#include <cooperative_groups.h>

#include <cub/block/block_scan.cuh>
#endif

namespace modcsa::gpu {

/// The blocks of a cooperative launch all run at once, and may call sync_grid.
template <class... Arguments>
cudaError_t launch_kernel(void (*kernel)(Arguments...), dim3 grid, unsigned block, std::size_t shared,
                          bool cooperative, cudaStream_t stream, Arguments... arguments) {
  void* addresses[] = {&arguments...};
  const auto* const function = reinterpret_cast<const void*>(kernel);
  return cooperative
             ? cudaLaunchCooperativeKernel(function, grid, dim3(block), static_cast<void**>(addresses),
                                           shared, stream)
             : cudaLaunchKernel(function, grid, dim3(block), static_cast<void**>(addresses), shared, stream);
}

#ifdef __CUDACC__
__device__ inline unsigned char* shared_memory() {
  extern __shared__ __align__(16) unsigned char bytes[];
  return bytes;
}
/// threadIdx.x, read afresh. The compiler would otherwise keep all that follows from it in registers, through
/// every phase of a large kernel.
__device__ inline unsigned thread_index() {
  unsigned index = 0;
  asm volatile("mov.u32 %0, %%tid.x;" : "=r"(index));
  return index;
}
/// Out of line, or the compiler would keep the block's place in the grid in registers throughout.
__device__ __noinline__ inline void sync_grid() {
  cooperative_groups::this_grid().sync();
}
#endif

/// Whether anything in this process uses the device. The runtime cannot tell without doing so itself.
inline bool has_context(int index) {
  static void* const kDriver = dlopen("libcuda.so.1", RTLD_LAZY | RTLD_NOLOAD);
  if (kDriver == nullptr) return true;
  static const auto kGet = reinterpret_cast<int (*)(int*, int)>(dlsym(kDriver, "cuDeviceGet"));
  static const auto kGetState =
      reinterpret_cast<int (*)(int, unsigned*, int*)>(dlsym(kDriver, "cuDevicePrimaryCtxGetState"));
  int device = 0;
  unsigned flags = 0;
  int active = 0;
  return kGet == nullptr || kGetState == nullptr || kGet(&device, index) != 0 ||
         kGetState(device, &flags, &active) != 0 || active != 0;
}

/// A named span on a profiler's time line.
struct ProfilerRange {
  explicit ProfilerRange(const char* name) { nvtxRangePushA(name); }
  ProfilerRange(const ProfilerRange&) = delete;
  ProfilerRange& operator=(const ProfilerRange&) = delete;
  ~ProfilerRange() { nvtxRangePop(); }
};

}  // namespace modcsa::gpu
