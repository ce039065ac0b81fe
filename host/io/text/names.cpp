#include "io/text/names.hpp"

#include <fmt/format.h>

#include <bit>

#include "support/strings.hpp"

namespace modcsa::io {

std::string with_plain_spaces(std::string_view name) {
  std::string plain;
  for (const char c : name) {
    plain += c;
    for (const std::string_view space : {"\u00A0", "\u202F"}) {
      if (plain.ends_with(space)) plain.replace(plain.size() - space.size(), space.size(), " ");
    }
  }
  return std::string(trim(plain));
}

std::uint32_t NameTable::add_number(std::uint32_t number) {
  if (number >= by_number_.size()) by_number_.resize(std::bit_ceil(number + 1));
  names.emplace_back(fmt::format_int(number).c_str());
  by_number_[number] = static_cast<std::uint32_t>(names.size());
  return by_number_[number] - 1;
}

std::uint32_t NameTable::intern(std::string_view name) {
  if (const std::uint32_t number = small_number(name); number != 0) return intern(number);
  const auto next = static_cast<std::uint32_t>(names.size());
  if (const auto found = by_text_.find(name); found != by_text_.end()) return found->second;
  by_text_.emplace(name, next);
  names.emplace_back(name);
  return next;
}

}  // namespace modcsa::io
