// The calls into Thrust, in one file because it is slow to compile.
#pragma once

#include <cstdint>

#include "stream.hpp"

namespace modcsa::gpu {

void exclusive_scan(Stream& stream, const Buffer<std::uint32_t>& values);

/// Sorts by key and adds the values of equal keys, into the front of new buffers. Returns how many are left.
template <class Value>
std::size_t sum_by_key(Stream& stream, Buffer<std::uint64_t>& keys, Buffer<Value>& values);

}  // namespace modcsa::gpu
