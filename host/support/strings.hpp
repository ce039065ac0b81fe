#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace modcsa {

/// Quotes a piece of input for a one-line message.
std::string shown(std::string_view text);
std::string lower(std::string_view text);
/// With a picture in the place of each control character but tabs and line feeds, lest a terminal obey it.
std::string visible(std::string_view text);
/// Whether the path ends so, in any case.
bool has_extension(std::string_view path, std::string_view extension);
/// The choice that the word is a slip of the pen from, or begins. Empty if there is none.
std::string likely_choice(std::string_view word, const std::vector<std::string>& choices);
/// "did you mean 'that'? Or ", or nothing.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& choices);

inline bool is_blank(char c) {
  return c == ' ' || c == '\t';
}

// Those of <cctype> depend on the locale.
inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}
inline bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

inline std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

/// A number as C writes it, in any locale.
std::optional<double> to_double(std::string_view text);

inline std::optional<std::uint64_t> to_count(std::string_view text) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace modcsa
