#include "io/text/frame.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "io/text/shared_names.hpp"
#include "support/parallel.hpp"

namespace modcsa::io {
namespace {

/// pandas and R leave a byte order mark in a cell, where files were joined end to end.
std::string_view without_mark(std::string_view text) {
  return text.substr(text.starts_with("\xEF\xBB\xBF") ? 3 : 0);
}

bool is_whole(double value) {
  return std::abs(value) < 1e18 && value == std::floor(value);
}

/// The codes are slots of a hash table. Returns their bound, or 0 if the table cannot hold the texts.
std::size_t hash_texts(const FrameColumn& column, std::span<std::uint32_t> codes, int threads) {
  std::atomic<bool> odd = false;
  // Most networks have several edges a node. The table grows for the others.
  for (std::size_t slots = std::bit_ceil(codes.size() / 4 + 1); slots <= UINT32_MAX && !odd; slots *= 4) {
    SharedNames table(column.texts, slots, threads);
    std::atomic<bool> full = false;
    parallel_ranges(threads, codes.size(), kLightGrain, [&](std::size_t begin, std::size_t end, int) {
      std::vector<std::string_view> names;
      std::string unused;
      for (std::size_t row = begin; row < end; ++row) {
        const std::size_t size = names.emplace_back(column.cell(row, unused)).size();
        if (size == 0 || size > SharedNames::kLongestName) odd = true;
      }
      if (!odd && !full && !table.add(names, &codes[begin])) full = true;
    });
    if (!full && !odd) return slots;
  }
  return 0;
}

}  // namespace

std::string_view FrameColumn::cell(std::size_t row, std::string& buffer) const {
  if (!is_numeric()) {
    const auto index = integers.empty() ? static_cast<std::int64_t>(row) : integers[row];
    return index < 0 ? "" : without_mark(texts.substr(offsets[index], offsets[index + 1] - offsets[index]));
  }
  // A column of whole numbers turns to reals once a value is missing.
  if (reals.empty() || is_whole(reals[row]))
    return buffer = fmt::format_int(reals.empty() ? integers[row] : std::llround(reals[row])).c_str();
  return buffer = std::isnan(reals[row]) ? "" : fmt::format("{}", reals[row]);
}

Frame::Frame(std::vector<std::string> given, std::size_t rows, Fetch fetch)
    : titles(std::move(given)), rows(rows), fetch_(std::move(fetch)), fetched_(titles.size()) {
  for (std::string& title : titles) title = std::string(without_mark(title));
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

CellCodes::CellCodes(const FrameColumn& column, std::size_t rows, int threads) : codes(rows) {
  if (column.integers.empty() && column.reals.empty()) {
    bound = hash_texts(column, codes, threads);
    if (bound == 0) std::iota(codes.begin(), codes.begin() + static_cast<std::ptrdiff_t>(bound = rows), 0);
    return;
  }
  // A small whole number is its own code. The others are numbered on from there.
  const std::size_t small = 2 * rows;
  std::unordered_map<std::uint64_t, std::uint32_t> others;
  for (std::size_t row = 0; row < rows; ++row) {
    const double value = column.number(row);
    if (value >= 0 && value < static_cast<double>(small) && (column.reals.empty() || is_whole(value))) {
      codes[row] = static_cast<std::uint32_t>(value);
    } else {
      const std::uint64_t bits =
          column.reals.empty() ? column.integers[row] : std::bit_cast<std::uint64_t>(value);
      codes[row] = others.try_emplace(bits, small + others.size()).first->second;
    }
    bound = std::max(bound, codes[row] + std::size_t{1});
  }
}

}  // namespace modcsa::io
