// A table of cells: delimited text, whose separator is decided here and once, or a data frame.
#pragma once

#include "io/text/rows.hpp"
#include "modcsa/io.hpp"

namespace modcsa::io {

struct Table {
  /// By the option, or else by which separator makes edges of the first rows. Throws where that is in doubt.
  Table(std::string_view text, const ReadOptions& options);
  Table(std::string_view text, char separator) : text(text), separator(separator) {}
  explicit Table(const Frame& frame) : frame(&frame) {}

  [[nodiscard]] Rows rows() const { return frame != nullptr ? Rows(*frame) : Rows(text, separator); }
  /// The error, and then the row that it is about.
  [[nodiscard]] std::string with_row(const LineError& error) const;

  std::string_view text;  ///< Empty for a frame.
  char separator = ',';
  const Frame* frame = nullptr;
};

/// The one that parts most of the first rows, whatever they hold.
char usual_separator(std::string_view text);

/// Throws UsageError for a --separator, --decimal or --split that means nothing.
void check_table_options(const ReadOptions& options);

}  // namespace modcsa::io
