#include <cub/device/device_radix_sort.cuh>
#include <cub/device/device_reduce.cuh>
#include <cub/device/device_scan.cuh>
#include <cuda/std/functional>

#include "../device_wide.hpp"

namespace modcsa::gpu {
namespace {

/// CUB first says how much scratch it needs.
template <class Algorithm>
void with_scratch(Stream& stream, const Algorithm& algorithm) {
  std::size_t bytes = 0;
  check(algorithm(nullptr, bytes), "planning a sort or a sum");
  const Buffer<char> scratch(stream, bytes);
  check(algorithm(scratch.data(), bytes), "launching a sort or a sum");
}

template <class T>
void sum_in_place(Stream& stream, T* values, std::size_t count) {
  with_scratch(stream, [&](void* scratch, std::size_t& bytes) {
    return cub::DeviceScan::InclusiveSum(scratch, bytes, values, values, static_cast<int>(count),
                                         stream.handle());
  });
}

}  // namespace

void inclusive_sum(Stream& stream, std::uint32_t* values, std::size_t count) {
  sum_in_place(stream, values, count);
}

void inclusive_sum(Stream& stream, std::uint64_t* values, std::size_t count) {
  sum_in_place(stream, values, count);
}

void sum_by_key(Stream& stream, std::uint64_t* keys, std::uint64_t* values, std::size_t count, int bits,
                std::uint32_t* distinct) {
  const Buffer<std::uint64_t> sorted_keys(stream, count);
  const Buffer<std::uint64_t> sorted_values(stream, count);
  with_scratch(stream, [&](void* scratch, std::size_t& bytes) {
    return cub::DeviceRadixSort::SortPairs(scratch, bytes, keys, sorted_keys.data(), values,
                                           sorted_values.data(), static_cast<int>(count), 0, bits,
                                           stream.handle());
  });
  with_scratch(stream, [&](void* scratch, std::size_t& bytes) {
    return cub::DeviceReduce::ReduceByKey(scratch, bytes, sorted_keys.data(), keys, sorted_values.data(),
                                          values, distinct, cuda::std::plus<>(), static_cast<int>(count),
                                          stream.handle());
  });
}

}  // namespace modcsa::gpu
