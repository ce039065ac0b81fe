// Lines, words and numbers: what every reader of text shares.
#pragma once

#include <fmt/format.h>

#include <optional>
#include <string>
#include <string_view>

#include "modcsa/errors.hpp"
#include "support/strings.hpp"

namespace modcsa::io {

inline constexpr std::size_t kMaxLineBytes = 256U << 20U;
inline constexpr std::size_t kMaxNesting = 200;

/// It starts "line N: ". The callers of the reader add the file, and a table's row.
struct LineError : Error {
  LineError(std::size_t line, const std::string& cause)
      : Error(fmt::format("line {}: {}", line, cause)), line(line) {}
  std::size_t line;
};

template <class... Arguments>
[[noreturn]] void fail_at(std::size_t line, fmt::format_string<Arguments...> cause,
                          Arguments&&... arguments) {
  throw LineError(line, fmt::format(cause, std::forward<Arguments>(arguments)...));
}

/// Removes the next word from `rest`. Empty at the end.
inline std::string_view take_word(std::string_view& rest) {
  std::size_t begin = 0;
  while (begin < rest.size() && is_blank(rest[begin])) ++begin;
  std::size_t end = begin;
  while (end < rest.size() && !is_blank(rest[end])) ++end;
  const std::string_view word(rest.data() + begin, end - begin);
  rest.remove_prefix(end);
  return word;
}

/// Accepts a decimal point or a decimal comma, a plus sign, and Unicode's minus.
std::optional<double> to_real(std::string_view text);
/// 1 for true and 0 for false, as R, pandas and spreadsheets write them.
std::optional<double> to_truth(std::string_view text);
/// Either of those.
inline std::optional<double> to_number(std::string_view text) {
  const std::optional<double> real = to_real(text);
  return real ? real : to_truth(text);
}

/// The lines of decoded text, whose line ends are all '\n'.
class Lines {
 public:
  explicit Lines(std::string_view text, std::size_t before = 0) : rest_(text), number_(before) {}

  bool next(std::string_view& line) {
    if (rest_.empty()) return false;
    ++number_;
    const std::size_t end = std::min(rest_.find('\n'), rest_.size());
    if (end > kMaxLineBytes)
      fail_at(number_, "the line is longer than the limit of {} MiB", kMaxLineBytes >> 20U);
    line = rest_.substr(0, end);
    rest_.remove_prefix(std::min(end + 1, rest_.size()));
    return true;
  }
  /// Trims, and skips blank lines and comments.
  bool next_content(std::string_view& line) {
    while (next(line)) {
      line = trim(line);
      if (!line.empty() && line.front() != '%' && line.front() != '#') return true;
    }
    return false;
  }
  [[nodiscard]] std::size_t number() const { return number_; }
  [[nodiscard]] std::string_view rest() const { return rest_; }
  /// At least the number of lines that are left.
  [[nodiscard]] std::size_t most_left() const;

 private:
  std::string_view rest_;
  std::size_t number_;
};

}  // namespace modcsa::io
