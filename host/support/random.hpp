// Counter-based random numbers: a draw is a pure function of the path (seed, run, generation, task, ...)
// that leads to it. The mixer is the finaliser of Steele, Lea and Flood's SplitMix64.
#pragma once

#include <cstddef>
#include <cstdint>

#include "support/shared.hpp"

namespace modcsa {

struct Key {
  std::uint64_t bits;

  /// The independent key at position `counter` below this one.
  MODCSA_SHARED Key operator[](std::uint64_t counter) const {
    std::uint64_t mixed = bits + (counter + 1) * 0x9E3779B97F4A7C15ULL;
    mixed = (mixed ^ (mixed >> 30U)) * 0xBF58476D1CE4E5B9ULL;
    mixed = (mixed ^ (mixed >> 27U)) * 0x94D049BB133111EBULL;
    return {mixed ^ (mixed >> 31U)};
  }
  [[nodiscard]] MODCSA_SHARED std::uint32_t word() const { return static_cast<std::uint32_t>(bits >> 32U); }
  [[nodiscard]] MODCSA_SHARED std::uint32_t below(std::uint32_t bound) const {
    return static_cast<std::uint32_t>((std::uint64_t{word()} * bound) >> 32U);
  }
  /// Uniform in (0, 1).
  [[nodiscard]] MODCSA_SHARED double unit() const {
    return (static_cast<double>(bits >> 12U) + 0.5) * 0x1p-52;
  }
};

/// A cheap bijection of `value`, for ranking in inner loops.
MODCSA_SHARED std::uint32_t scramble(std::uint32_t value, std::uint32_t salt) {
  value = (value ^ salt) * 0x9E3779B1U;
  return (value ^ (value >> 15U)) * 0x85EBCA6BU;
}

/// Successive draws below one key, for sequential host code.
class Draws {
 public:
  explicit Draws(Key key) : key_(key) {}
  Key next() { return key_[counter_++]; }
  std::uint32_t below(std::size_t bound) { return next().below(static_cast<std::uint32_t>(bound)); }
  double unit() { return next().unit(); }

  template <class Sequence>
  void shuffle(Sequence& items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      const std::uint32_t chosen = below(left);
      const auto last = items[left - 1];
      items[left - 1] = items[chosen];
      items[chosen] = last;
    }
  }

 private:
  Key key_;
  std::uint64_t counter_ = 0;
};

}  // namespace modcsa
