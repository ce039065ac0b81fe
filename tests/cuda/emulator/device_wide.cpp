// Stands in for cuda/platform/device_wide.cu.
#include "device_wide.hpp"

#include <numeric>

#include "emulator.hpp"

namespace modcsa::gpu {
namespace {

template <class T>
std::span<T> on_device(T* values, std::size_t count) {
  if (emulator::on_device(values, count * sizeof(T))) return {values, count};
  emulator::violate("a sort or a sum is outside any device buffer");
  throw DeviceError("an illegal access");
}

}  // namespace

void inclusive_sum(Stream& /*stream*/, std::uint32_t* values, std::size_t count) {
  const auto all = on_device(values, count);
  std::partial_sum(all.begin(), all.end(), values);
}

void inclusive_sum(Stream& /*stream*/, std::uint64_t* values, std::size_t count) {
  const auto all = on_device(values, count);
  std::partial_sum(all.begin(), all.end(), values);
}

void sum_by_key(Stream& /*stream*/, std::uint64_t* keys, std::uint64_t* values, std::size_t count, int bits,
                std::uint32_t* distinct) {
  std::map<std::uint64_t, std::uint64_t> sums;
  const std::uint64_t* value = on_device(values, count).data();
  for (const std::uint64_t key : on_device(keys, count)) sums[key] += *value++;
  if (sums.rbegin()->first >> bits != 0) emulator::violate("a key has more bits than are sorted");
  on_device(distinct, 1).front() = sums.size();
  for (const auto& [key, sum] : sums) std::tie(*keys++, *values++) = std::pair(key, sum);
}

}  // namespace modcsa::gpu
