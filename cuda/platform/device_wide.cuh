// CUB's device-wide algorithms, which are slow to compile. The tests' emulator has a header of the same name.
#pragma once

#include <cub/device/device_scan.cuh>

namespace modcsa::gpu {

/// In place. Without `scratch` it only says how many bytes that must have.
inline cudaError_t inclusive_sum(void* scratch, std::size_t& bytes, std::uint32_t* values, std::size_t count,
                                 cudaStream_t stream) {
  return cub::DeviceScan::InclusiveSum(scratch, bytes, values, values, static_cast<int>(count), stream);
}

}  // namespace modcsa::gpu
