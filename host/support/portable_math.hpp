// Logarithms and exponentials from IEEE basic operations alone. Those of a maths library differ in the last
// bit between machines, and a search that reads them would too. Build without contraction to fused
// multiply-add.
#pragma once

#include <cstdint>
#include <cstring>

#include "support/shared.hpp"

namespace modcsa {

inline constexpr double kLn2 = 0.6931471805599453;
inline constexpr double kLog2E = 1.4426950408889634;

template <class To, class From>
MODCSA_SHARED To reinterpret_bits(From from) {
  To to;
  std::memcpy(&to, &from, sizeof to);
  return to;
}

/// For bits that are not all zero.
MODCSA_SHARED unsigned trailing_zeros(std::uint32_t bits) {
#ifdef __CUDA_ARCH__
  return __ffs(static_cast<int>(bits)) - 1;
#else
  return __builtin_ctz(bits);
#endif
}

/// ln x for a positive normal x, to about 1e-15, by the series of artanh.
MODCSA_SHARED double portable_log(double x) {
  constexpr std::int64_t kRootHalf = 0x3FE6A09E667F3BCDLL;
  const auto bits = reinterpret_bits<std::int64_t>(x);
  const std::int64_t exponent = (bits - kRootHalf) >> 52;
  const auto mantissa = reinterpret_bits<double>(bits - exponent * (std::int64_t{1} << 52));
  const double z = (mantissa - 1) / (mantissa + 1);
  double series = 0;
  for (int odd = 19; odd > 0; odd -= 2) series = series * z * z + 1.0 / odd;
  return 2 * z * series + static_cast<double>(exponent) * kLn2;
}

/// log2 x for a positive normal x, to about 2e-4.
MODCSA_SHARED float quick_log2(float x) {
  const auto bits = reinterpret_bits<std::int32_t>(x);
  const float t = reinterpret_bits<float>((bits & 0x7FFFFF) | 0x3F800000) - 1;
  return static_cast<float>((bits >> 23) - 127) +
         t * (1.438070F + t * (-0.674770F + t * (0.317010F - t * 0.080310F)));
}

/// 2^x for x <= 0, to about 1e-5, and no less than 2^-60. It vectorises, since `choose` leaves no branch.
MODCSA_SHARED float quick_exp2(float x) {
  constexpr std::int32_t kFloor = 60;
  constexpr std::int32_t kFloorBits = 0x42700000;  // kFloor as a float.
  constexpr std::int32_t kLift = kFloor + 1;       // Makes x positive, so that truncation rounds down.
  constexpr std::int32_t kExponentBias = 127;
  // Among non-positive floats the bit pattern grows with the magnitude.
  const auto magnitude = reinterpret_bits<std::int32_t>(x) & 0x7FFFFFFF;
  const float raised = kLift - reinterpret_bits<float>(choose(magnitude < kFloorBits, magnitude, kFloorBits));
  const auto whole = static_cast<std::int32_t>(raised);
  const float t = raised - static_cast<float>(whole);
  const float fraction = 1 + t * (0.693019F + t * (0.241405F + t * (0.052064F + t * 0.013512F)));
  return fraction * reinterpret_bits<float>((whole - kLift + kExponentBias) << 23);
}

/// e^x, to about 1e-12, for |x| < 600.
MODCSA_SHARED double portable_exp(double x) {
  const auto whole = static_cast<std::int64_t>(x * kLog2E);
  const double rest = x - static_cast<double>(whole) * kLn2;
  double series = 1;
  for (int term = 15; term > 0; --term) series = 1 + series * rest / term;
  return series * reinterpret_bits<double>((whole + 1023) << 52);
}

}  // namespace modcsa
