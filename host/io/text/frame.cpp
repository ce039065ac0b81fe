#include "io/text/frame.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace modcsa::io {
namespace {

/// pandas and R leave a byte order mark in a cell, where files were joined end to end.
std::string_view without_mark(std::string_view text) {
  return text.substr(text.starts_with("\xEF\xBB\xBF") ? 3 : 0);
}

}  // namespace

std::string_view FrameColumn::cell(std::size_t row, std::string& buffer) const {
  if (!is_numeric()) {
    const auto index = integers.empty() ? static_cast<std::int64_t>(row) : integers[row];
    return index < 0 ? "" : without_mark(texts.substr(offsets[index], offsets[index + 1] - offsets[index]));
  }
  // A column of whole numbers turns to reals once a value is missing.
  if (const auto value = whole(row)) return buffer = fmt::format_int(*value).c_str();
  return buffer = std::isnan(reals[row]) ? "" : fmt::format("{}", reals[row]);
}

Frame::Frame(std::vector<std::string> titles, std::size_t rows, Fetch fetch)
    : titles(std::move(titles)), rows(rows), fetch_(std::move(fetch)), fetched_(this->titles.size()) {
  for (std::string& title : this->titles) title = std::string(without_mark(title));
}

const FrameColumn& Frame::column(std::size_t index, std::size_t least) const {
  auto& [length, held] = fetched_[index];
  if (length < least) {
    constexpr std::size_t kHead = 4096;  // More than any rule looks at first.
    length = std::min(rows, std::max({least, kHead, 16 * length}));
    outgrown_.push_back(held.owner);
    held = fetch_(index, length);
  }
  return held;
}

}  // namespace modcsa::io
