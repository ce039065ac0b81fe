// CUB's device-wide algorithms, which are slow to compile. platform/ has them, and the tests' emulator has
// stand-ins.
#pragma once

#include "stream.hpp"

namespace modcsa::gpu {

/// In place.
void inclusive_sum(Stream& stream, std::uint32_t* values, std::size_t count);
void inclusive_sum(Stream& stream, std::uint64_t* values, std::size_t count);

/// Leaves each key once, in order, with the sum of its values, and their number in `distinct`. Only the
/// lowest `bits` of a key may be set.
void sum_by_key(Stream& stream, std::uint64_t* keys, std::uint64_t* values, std::size_t count, int bits,
                std::uint32_t* distinct);

}  // namespace modcsa::gpu
