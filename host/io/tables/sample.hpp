// The first rows of a table, on whose evidence it is read.
#pragma once

#include <span>

#include "io/tables/column_names.hpp"
#include "io/tables/table.hpp"

namespace modcsa::io {

/// How well a sample fits one way of reading it.
enum class Fit : std::uint8_t { kNo, kPossible, kLikely, kSure };

struct Sample {
  Sample(const Table& table, const ReadOptions& options, std::size_t most_rows = 1000);

  Table table;
  const ReadOptions& options;
  bool whole = false;     ///< Whether the table has no further row.
  std::vector<Row> rows;  ///< Without comments, and without repeats of a first row of words.
  std::vector<std::size_t> lines;
  std::vector<std::string_view> head_comments;
  std::vector<std::size_t> cells;  ///< In each row, with the empty ones at its end.

  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    return column < rows[row].size() ? std::string_view(rows[row][column]) : std::string_view();
  }
  /// Of most rows from `first` on, of which there must be one.
  [[nodiscard]] std::size_t usual_width(std::size_t first = 0) const;
  /// Whether all rows below any titles could be edges of one width.
  [[nodiscard]] bool is_even() const;
  [[nodiscard]] bool has_named_ends() const;
  /// The values that two columns have in common, as a part of those that either has. The ends of a graph's
  /// edges have many.
  [[nodiscard]] double overlap(Ends columns, std::size_t first = 0) const;
  // These look at the rows from `first` on, too.
  [[nodiscard]] std::size_t numbers(std::size_t column, std::size_t first) const;
  [[nodiscard]] std::size_t distinct(std::size_t column, std::size_t first) const;
  /// Since 1970, in anything from seconds to nanoseconds, or as dates of eight digits.
  [[nodiscard]] bool holds_times(std::size_t column, std::size_t first) const;
  /// Whether the column counts the rows, from 0 or 1.
  [[nodiscard]] bool is_serial(std::size_t column, std::size_t first) const;
  /// Whether any of the row's words is in the first two columns.
  [[nodiscard]] bool names_a_node(std::size_t row, std::size_t first) const;
};

}  // namespace modcsa::io
