#include "io/text.hpp"

#include <algorithm>

namespace modcsa::io {
namespace {

std::optional<double> parse_whole(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace

std::string shown(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 40);
  while (length < text.size() && length > 0 && (text[length] & 0xC0) == 0x80) --length;
  std::string result(text.substr(0, length));
  std::replace_if(
      result.begin(), result.end(), [](unsigned char c) { return c < ' ' || c == 127; }, ' ');
  return "'" + result + (length < text.size() ? "...'" : "'");
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

std::optional<double> to_real(std::string_view text) {
  if (const auto plain = parse_whole(text)) return plain;
  if (text.empty() || text.size() > 400) return std::nullopt;
  std::string copy(text.substr(text.front() == '+' ? 1 : 0));
  for (char& c : copy) {
    if (c == ',') c = '.';
    if (c == 'D' || c == 'd') c = 'e';
  }
  return parse_whole(copy);
}

std::size_t Lines::most_left() const {
  return std::count(rest_.begin(), rest_.end(), '\n') + 1;
}

}  // namespace modcsa::io
