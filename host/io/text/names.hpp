#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

namespace modcsa::io {

/// With plain spaces for no-break ones, and none at its ends.
std::string with_plain_spaces(std::string_view name);
inline bool has_no_break_space(std::string_view name) {
  return name.find("\u00A0") != std::string::npos || name.find("\u202F") != std::string::npos;
}

/// Numbers names in the order of their first appearance.
class NameTable {
 public:
  /// The value of a name of up to seven digits with no leading zero, and otherwise 0. Such names are looked
  /// up in an array, of at most 64 MB.
  static std::uint32_t small_number(std::string_view name) {
    if (name.size() > 7 || name.starts_with('0')) return 0;
    std::uint32_t number = 0;
    for (const char digit : name) {
      if (digit < '0' || digit > '9') return 0;
      number = 10 * number + (digit - '0');
    }
    return number;
  }
  std::uint32_t intern(std::string_view name);
  [[nodiscard]] bool contains(std::string_view name) const {
    const std::uint32_t number = small_number(name);
    return number != 0 ? number < by_number_.size() && by_number_[number] != 0 : by_text_.contains(name);
  }
  std::uint32_t intern(std::uint32_t number) {
    return number < by_number_.size() && by_number_[number] != 0 ? by_number_[number] - 1
                                                                 : add_number(number);
  }
  void prefetch(std::uint32_t number) const {
    if (number < by_number_.size()) __builtin_prefetch(&by_number_[number]);
  }
  std::vector<std::string> names;

 private:
  std::uint32_t add_number(std::uint32_t number);

  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };
  std::vector<std::uint32_t> by_number_;  ///< One more than the index, for names that are small numbers.
  std::unordered_map<std::string, std::uint32_t, Hash, std::equal_to<>> by_text_;
};

}  // namespace modcsa::io
