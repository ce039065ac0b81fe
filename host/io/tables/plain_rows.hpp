// The quick way through a large file: rows of two ends and perhaps a weight, read on all threads.
#pragma once

#include "io/tables/listing.hpp"
#include "io/text/frame.hpp"

namespace modcsa::io {

struct PlainRows {
  char separator;  ///< kBlanks for one space or tab.
  bool weighted;
  std::uint32_t least;  ///< It is taken off each number.
  Edge most;            ///< For each end.
};

/// Reads the numbers as the ends of edges, into a listing that has none. If any line is something else, it
/// returns false and leaves the listing as it was, so that the format's own reader judges the file.
bool read_plain_rows(std::string_view text, PlainRows rows, Listing& listing);

/// Names the nodes by those numbers, and numbers them in the order of their first appearance.
void name_by_numbers(Listing& listing);

/// Both of those, for names of any other kind. Returns where each node's name first stands in the text, or
/// nothing if a line is something else.
std::vector<std::string_view> read_named_rows(std::string_view text, PlainRows rows, Listing& listing);

/// The same for the ends in two whole columns of a frame. False unless all are whole numbers, or all are
/// names.
bool read_plain_columns(const std::array<FrameColumn, 2>& columns, std::size_t rows, Listing& listing);

}  // namespace modcsa::io
