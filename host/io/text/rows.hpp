// The rows of a table in turn: of delimited text, split into fields as RFC 4180 does, or of a data frame.
#pragma once

#include <algorithm>
#include <deque>
#include <vector>

#include "io/text/frame.hpp"
#include "io/text/lines.hpp"

namespace modcsa::io {

/// A header is looked for within this many rows of the top.
inline constexpr std::size_t kMostTitleRows = 10;

/// Stands for any run of spaces and tabs.
inline constexpr char kBlanks = ' ';

/// Between quotes, with those inside doubled.
inline std::string quoted_field(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

class Rows {
 public:
  Rows(std::string_view text, char separator) : lines_(text), separator_(separator) {}
  /// Its titles are the first row. It has no comments.
  explicit Rows(const Frame& frame) : lines_(""), frame_(&frame) {}

  /// Moves to a row of the frame, below its titles, and leaves all but those columns empty, if any are named.
  void go_to(std::size_t row, std::span<const std::size_t> columns = {});

  /// Moves to the next row that has any content. Comments are the caller's to judge: they come unsplit.
  bool next();
  /// The same, past any comment.
  bool next_data();
  /// Splits a line that begins like a comment after all.
  void split_comment() { split(raw_); }
  /// The same, but false for one that cannot be a row.
  bool try_comment() { return raw_.find('"') == std::string::npos && (split(raw_), true); }
  /// From now on, a word that begins with # is a field wherever it stands.
  void keep_marks() { ends_at_comment_ = false; }
  /// Splits a comment that may be a row whose first name begins with # or %. False for any other.
  bool split_hashtags();

  [[nodiscard]] bool comment() const {
    return raw_.starts_with('#') || raw_.starts_with('%') ||
           (raw_.starts_with('/') && raw_.starts_with("// "));
  }
  [[nodiscard]] std::string_view raw() const { return raw_; }
  /// Trimmed and unquoted, without empty fields at the end. Valid until the next row.
  [[nodiscard]] const std::vector<std::string_view>& fields() const { return fields_; }
  [[nodiscard]] std::string_view field(std::size_t column) const {
    return column < fields_.size() ? fields_[column] : std::string_view();
  }
  /// The number of fields, with the empty ones at the end.
  [[nodiscard]] std::size_t cells() const { return cells_; }
  [[nodiscard]] bool was_quoted(std::size_t column) const {
    return frame_ == nullptr && std::ranges::any_of(unquoted_, [&](const std::string& text) {
             return text.data() == field(column).data();
           });
  }
  [[nodiscard]] std::vector<std::string> copy() const { return {fields_.begin(), fields_.end()}; }
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] bool spans_lines() const {
    const auto has_line_end = [](std::string_view text) { return text.find('\n') != std::string::npos; };
    return frame_ == nullptr ? lines_.number() > line_ : std::ranges::any_of(fields_, has_line_end);
  }

 private:
  bool next_of_frame();
  void split(std::string_view rest);
  std::string_view take_quoted(std::string_view& rest);

  Lines lines_;
  const Frame* frame_ = nullptr;
  char separator_ = 0;
  bool ends_at_comment_ = true;
  std::size_t line_ = 0;
  std::size_t cells_ = 0;
  std::string_view raw_;
  std::vector<std::string_view> fields_;
  std::deque<std::string> unquoted_;
};

}  // namespace modcsa::io
