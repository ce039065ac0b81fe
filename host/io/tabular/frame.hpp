// A data frame of Python or R, read by the rules for a table in a file.
#pragma once

#include "io/tables/listing.hpp"

namespace modcsa::io {

struct Frame {
  Graph graph;
  Listing::Columns columns;
};

/// `text` is the frame as CSV with a header, its text quoted. Errors and notices count its lines.
Frame read_frame(std::string_view text, ReadOptions options);

}  // namespace modcsa::io
