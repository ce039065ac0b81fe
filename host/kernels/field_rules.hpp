// Lehmann and Hansen's mean-field update, with B = A - r (out in' + in out') never formed:
//
//   mean(i, .) = softmax(beta ((A mean)(i, .) - out(i) r (in' mean) - in(i) r (out' mean)))
//
// Weights, masses and means are small integers, so every sum is exact in any order, in a 32-bit integer on
// the CPU or in a double in cuSPARSE. Means are rounded with keyed dither, which keeps them unbiased.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "kernels/arithmetic.hpp"
#include "kernels/csr.hpp"
#include "support/portable_math.hpp"
#include "support/random.hpp"

namespace modcsa {

inline constexpr std::uint32_t kMostStates = 1024;

struct FieldMass {
  std::int32_t out;
  std::int32_t in;
};

/// The rows of the nodes that update together.
struct FieldSlice {
  std::vector<std::int32_t> nodes;
  std::vector<std::int32_t> offsets{0};
  std::vector<std::int32_t> columns;
  std::vector<std::int32_t> weights;
};

struct FieldGraph {
  std::array<FieldSlice, 5> slices;
  std::vector<FieldMass> masses;
  double repulsion = 0;        ///< r.
  double worth_of_unit = 0;    ///< What a weight of 1 is worth in the exact objective.
  std::int32_t full_mean = 0;  ///< The integer that stands for a mean of 1.
  std::uint64_t identity = new_identity();
};

struct Means {
  std::uint32_t states = 0;
  std::vector<std::uint16_t> values;  ///< One row for each node.
  bool operator==(const Means&) const = default;
};

struct FieldSweep {
  float sharpness;  ///< beta / (full_mean ln 2).
  std::uint32_t salt;
};

/// r times a state's total mass.
MODCSA_SHARED float field_pressure(double repulsion, std::int64_t volume) {
  return static_cast<float>(repulsion * static_cast<double>(volume));
}

MODCSA_SHARED float local_field(std::int32_t link, FieldMass mass, float out_pressure, float in_pressure) {
  return static_cast<float>(link) -
         (static_cast<float>(mass.out) * in_pressure + static_cast<float>(mass.in) * out_pressure);
}

/// The Boltzmann factor, relative to the strongest state's, in 20 bits.
MODCSA_SHARED std::int32_t field_factor(float field, float strongest, float sharpness) {
  return static_cast<std::int32_t>(quick_exp2((field - strongest) * sharpness) * 0x1p20F);
}

/// `share` is full_mean over the sum of the factors. The dither stays clear of 0 and 1, so no mean passes
/// `full_mean`.
MODCSA_SHARED std::int32_t rounded_mean(std::int32_t factor, float share, std::uint32_t state,
                                        std::uint32_t node_salt) {
  const auto dither =
      static_cast<float>(static_cast<std::int32_t>(scramble(state, node_salt) >> 24U) * 2 + 1) * 0x1p-9F;
  return static_cast<std::int32_t>(static_cast<float>(factor) * share + dither);
}

/// What the calling thread is to do between sweeps, or while a GPU makes them.
using Meanwhile = std::function<void()>;

}  // namespace modcsa
