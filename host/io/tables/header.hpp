// Where the data of a table of edges begins, and what its columns are called.
#pragma once

#include "io/tables/listing.hpp"
#include "io/tables/sample.hpp"

namespace modcsa::io {

struct Header {
  Row names;              ///< Empty if it has none.
  std::size_t line = 0;   ///< 0 also for one in a comment.
  std::size_t first = 0;  ///< The sample's first row of data.
};

/// The sample must have a row.
Header find_header(const Sample& sample, const Listing& listing);

/// Whether any of the row's words is an end from `first` on.
bool names_a_node(const Sample& sample, std::size_t row, std::size_t first);
/// How many of the sample's rows from `first` on have a number in the column.
std::size_t count_numbers(const Sample& sample, std::size_t column, std::size_t first);
/// Whether the column counts those rows, from 0 or 1.
bool is_serial(const Sample& sample, std::size_t column, std::size_t first);

}  // namespace modcsa::io
