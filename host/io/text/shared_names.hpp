// A hash table of the names in one text, which many threads fill at once.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace modcsa::io {

class SharedNames {
 public:
  static constexpr std::size_t kLongestName = 255;

  /// `slots` is a power of two.
  SharedNames(std::string_view text, std::size_t slots, int threads);

  /// Finds the slot of each name, which is a part of the text. False if the table is too full.
  bool add(std::span<const std::string_view> names, std::uint32_t* slots);

  /// Where the slot's name first stands in the text.
  [[nodiscard]] std::string_view name(std::size_t slot) const { return name_in(entries_[slot]); }

 private:
  [[nodiscard]] std::string_view name_in(std::uint64_t entry) const;

  std::string_view text_;
  std::vector<std::uint64_t> entries_;  ///< From the top: 40 bits of offset, 16 of hash, 8 of length. Or 0.
};

}  // namespace modcsa::io
