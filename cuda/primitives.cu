#include <thrust/execution_policy.h>
#include <thrust/reduce.h>
#include <thrust/scan.h>
#include <thrust/sort.h>
#include <thrust/system/system_error.h>

#include "primitives.hpp"

namespace modcsa::gpu {
namespace {

/// Lends Thrust its scratch memory from the stream's pool.
struct PoolAllocator {
  using value_type = char;
  Stream* stream;

  [[nodiscard]] char* allocate(std::ptrdiff_t bytes) const {
    return static_cast<char*>(stream->allocate(bytes));
  }
  void deallocate(char* block, std::size_t /*bytes*/) const { stream->release(block); }
};

template <class Call>
auto with_policy(Stream& stream, const Call& call) {
  [[maybe_unused]] PoolAllocator allocator{&stream};
  try {
#if THRUST_DEVICE_SYSTEM == THRUST_DEVICE_SYSTEM_CUDA
    return call(thrust::cuda::par_nosync(allocator).on(stream.handle()));
#else
    return call(thrust::device);
#endif
  } catch (const thrust::system::system_error& error) {
    throw DeviceError(error.what());
  }
}

}  // namespace

void exclusive_scan(Stream& stream, const Buffer<std::uint32_t>& values) {
  with_policy(stream, [&](auto policy) {
    thrust::exclusive_scan(policy, values.data(), values.data() + values.size(), values.data());
  });
}

template <class Value>
std::size_t sum_by_key(Stream& stream, Buffer<std::uint64_t>& keys, Buffer<Value>& values) {
  return with_policy(stream, [&](auto policy) {
    thrust::sort_by_key(policy, keys.data(), keys.data() + keys.size(), values.data());
    const Buffer<std::uint64_t> sorted = std::exchange(keys, Buffer<std::uint64_t>(stream, keys.size()));
    const Buffer<Value> terms = std::exchange(values, Buffer<Value>(stream, values.size()));
    const auto ends = thrust::reduce_by_key(policy, sorted.data(), sorted.data() + sorted.size(),
                                            terms.data(), keys.data(), values.data());
    return static_cast<std::size_t>(ends.first - keys.data());
  });
}

template std::size_t sum_by_key(Stream&, Buffer<std::uint64_t>&, Buffer<std::int32_t>&);
template std::size_t sum_by_key(Stream&, Buffer<std::uint64_t>&, Buffer<std::int64_t>&);

}  // namespace modcsa::gpu
