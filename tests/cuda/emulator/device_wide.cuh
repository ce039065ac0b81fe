// Stands in for cuda/platform/device_wide.cuh.
#pragma once

#include <numeric>

#include "emulator.hpp"

namespace modcsa::gpu {

inline cudaError_t inclusive_sum(void* scratch, std::size_t& bytes, std::uint32_t* values, std::size_t count,
                                 cudaStream_t /*stream*/) {
  bytes = 1000;
  if (scratch == nullptr) return cudaSuccess;
  if (!emulator::on_device(scratch, bytes) || !emulator::on_device(values, count * sizeof *values)) {
    emulator::violate("a scan is outside any device buffer");
    return cudaErrorIllegalAddress;
  }
  std::partial_sum(values, values + count, values);
  return cudaSuccess;
}

}  // namespace modcsa::gpu
