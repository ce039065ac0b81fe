#include "io/text/rows.hpp"

#include <algorithm>

namespace modcsa::io {
namespace {

/// As Python prints one.
bool is_dictionary(std::string_view text) {
  return text == "{}" || (text.starts_with("{'") && text.ends_with('}'));
}

/// Of the field at the start, if it is a tuple as Python prints one, and otherwise 0.
std::size_t tuple_length(std::string_view text, char separator) {
  constexpr std::size_t kLongest = 400;
  int depth = 0;
  for (std::size_t at = 0; at < std::min(text.size(), kLongest); ++at) {
    depth += text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0;
    if (depth > 0) continue;
    if (text.substr(0, at).find(", ") == std::string::npos || (separator != kBlanks && separator != ','))
      return 0;
    const char next = at + 1 < text.size() ? text[at + 1] : separator;
    // Tuples that blanks part have no comma between them.
    if (separator == ',' && text.substr(at + 1).starts_with(" (")) return text.size();
    return next == separator || (separator == kBlanks && is_blank(next)) ? at + 1 : 0;
  }
  return 0;
}

}  // namespace

void Rows::go_to(std::size_t row, std::span<const std::size_t> columns) {
  line_ = row + 2;
  fields_.assign(cells_ = frame_->titles.size(), {});
  unquoted_.resize(cells_);
  for (std::size_t place = 0; place < (columns.empty() ? cells_ : columns.size()); ++place) {
    const std::size_t column = columns.empty() ? place : columns[place];
    fields_[column] = frame_->column(column, row + 1).cell(row, unquoted_[column]);
  }
  while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
}

bool Rows::next_of_frame() {
  fields_.clear();
  if (line_ == 0) {
    line_ = 1;
    cells_ = frame_->titles.size();
    fields_.assign(frame_->titles.begin(), frame_->titles.end());
    while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
  }
  while (fields_.empty() && line_ <= frame_->rows) go_to(line_ - 1);
  return !fields_.empty();
}

bool Rows::next() {
  if (frame_ != nullptr) return next_of_frame();
  for (std::string_view line; lines_.next(line);) {
    line_ = lines_.number();
    raw_ = trim(line);
    fields_.clear();
    if (comment()) return true;
    if (line_ == 1 && line.size() == 5 && line.starts_with("sep=")) continue;
    split(line);
    if (!fields_.empty()) return true;
  }
  return false;
}

bool Rows::split_hashtags() {
  if (raw_.size() < 2 || (raw_[0] != '#' && raw_[0] != '%') || is_blank(raw_[1]) || raw_[1] == raw_[0] ||
      raw_.find('"') != std::string::npos)
    return false;
  split_comment();
  return true;
}

bool Rows::next_data() {
  while (next()) {
    if (!comment()) return true;
  }
  return false;
}

std::string_view Rows::take_quoted(std::string_view& rest) {
  std::string& value = unquoted_.emplace_back();
  rest.remove_prefix(1);
  while (true) {
    const std::size_t quote = rest.find('"');
    value += rest.substr(0, quote);
    if (quote == std::string::npos) {
      if (!lines_.next(rest))
        fail_at(line_, "a closing quote is missing; add it, or double a quote that is part of a name");
      value += '\n';
      continue;
    }
    rest.remove_prefix(quote + 1);
    if (!rest.starts_with('"')) return value;
    value += '"';
    rest.remove_prefix(1);
  }
}

void Rows::split(std::string_view rest) {
  fields_.clear();
  if (!unquoted_.empty()) unquoted_.clear();
  const bool blanks = separator_ == kBlanks;
  const bool ends_empty = !blanks && rest.ends_with(separator_);
  const auto skip_padding = [&] {
    while (!rest.empty() && is_blank(rest.front()) && (blanks || rest.front() != separator_))
      rest.remove_prefix(1);
  };
  for (skip_padding(); !rest.empty(); skip_padding()) {
    if (rest.front() == '"') {
      fields_.push_back(take_quoted(rest));
      const bool padded = rest.starts_with(' ') || rest.starts_with('\t');
      skip_padding();
      if (!rest.empty() && (blanks ? !padded : rest.front() != separator_)) {
        fail_at(lines_.number(), "text follows a closing quote; double a quote that is part of a name");
      }
    } else if (fields_.size() >= 2 && rest.front() == '{' && (blanks || is_dictionary(trim(rest)))) {
      fields_.push_back(trim(rest));
      break;
    } else if (const std::size_t length = rest.front() == '(' ? tuple_length(rest, separator_) : 0;
               length > 0) {
      fields_.push_back(rest.substr(0, length));
      rest.remove_prefix(length);
    } else if (!blanks) {
      const std::string_view field = rest.substr(0, rest.find(separator_));
      fields_.push_back(trim(field));
      rest.remove_prefix(field.size());
    } else if (fields_.size() >= 2 && rest.front() == '#' && ends_at_comment_) {
      break;
    } else {
      fields_.push_back(take_word(rest));
    }
    if (!blanks && !rest.empty()) rest.remove_prefix(1);
  }
  cells_ = fields_.size() + (ends_empty ? 1 : 0);
  while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
}

}  // namespace modcsa::io
