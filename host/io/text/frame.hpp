// A data frame of Python or R, whose columns stay in the caller's memory.
#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace modcsa::io {

/// Integers, real numbers with NaN for a missing one, or texts.
struct FrameColumn {
  /// Beside texts, the index of each row's text, or -1. Without them, each row has a text of its own.
  std::span<const std::int64_t> integers{};
  std::span<const double> reals{};
  std::string_view texts{};  ///< One after another.
  std::span<const std::int64_t> offsets{};
  std::shared_ptr<const void> owner{};

  [[nodiscard]] bool is_numeric() const { return offsets.empty(); }
  [[nodiscard]] double number(std::size_t row) const {
    return reals.empty() ? static_cast<double>(integers[row]) : reals[row];
  }
  /// Nothing for a fraction or a missing value.
  [[nodiscard]] std::optional<std::int64_t> whole(std::size_t row) const {
    if (reals.empty()) return integers[row];
    const bool is_whole = std::abs(reals[row]) < 1e18 && reals[row] == std::floor(reals[row]);
    return is_whole ? std::optional(static_cast<std::int64_t>(reals[row])) : std::nullopt;
  }
  /// As a file would have it. A number is spelt in `buffer`.
  [[nodiscard]] std::string_view cell(std::size_t row, std::string& buffer) const;
};

class Frame {
 public:
  /// Gives that many rows from the top of a column. Most columns are never needed whole.
  using Fetch = std::function<FrameColumn(std::size_t column, std::size_t rows)>;
  Frame(std::vector<std::string> titles, std::size_t rows, Fetch fetch);

  std::vector<std::string> titles;
  std::size_t rows;

  /// With at least that many rows. Its texts last as long as the frame.
  const FrameColumn& column(std::size_t index, std::size_t least) const;

 private:
  Fetch fetch_;
  mutable std::vector<std::pair<std::size_t, FrameColumn>> fetched_;
  mutable std::vector<std::shared_ptr<const void>> outgrown_;
};

}  // namespace modcsa::io
