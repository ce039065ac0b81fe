#include "io/text/lines.hpp"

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

std::optional<double> to_real(std::string_view text) {
  if (const auto plain = parse_whole(text)) return plain;
  if (text.empty() || text.size() > 400) return std::nullopt;
  std::string copy(text.substr(text.front() == '+' ? 1 : 0));
  if (copy.starts_with("\u2212")) copy.replace(0, 3, "-");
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
