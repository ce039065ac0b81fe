#include "io/text/lines.hpp"

#include <algorithm>

namespace modcsa::io {

std::optional<double> to_real(std::string_view text) {
  if (const auto plain = to_double(text)) return plain;
  if (text.empty() || text.size() > 400) return std::nullopt;
  std::string copy(text.substr(text.front() == '+' ? 1 : 0));
  if (copy.starts_with("\u2212")) copy.replace(0, 3, "-");
  std::ranges::replace(copy, ',', '.');
  return to_double(copy);
}

std::optional<double> to_truth(std::string_view text) {
  if (text == "TRUE" || text == "True" || text == "true") return 1;
  if (text == "FALSE" || text == "False" || text == "false") return 0;
  return std::nullopt;
}

std::size_t Lines::most_left() const {
  // A byte's counter lets the compiler compare many characters at once.
  constexpr std::size_t kBlock = 240;
  std::size_t lines = 1;
  for (std::size_t first = 0; first < rest_.size(); first += kBlock) {
    std::uint8_t ends = 0;
    for (const char c : rest_.substr(first, kBlock)) ends += c == '\n' ? 1 : 0;
    lines += ends;
  }
  return lines;
}

}  // namespace modcsa::io
