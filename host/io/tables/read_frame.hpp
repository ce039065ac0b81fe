// A data frame of Python or R, read by the rules for a table in a file.
#pragma once

#include "io/tables/listing.hpp"
#include "io/text/frame.hpp"

namespace modcsa::io {

struct FrameGraph {
  Graph graph;
  Listing::Columns columns;
};

/// Errors and notices count its rows from `first_row`.
FrameGraph read_frame(const Frame& frame, ReadOptions options, std::size_t first_row);

}  // namespace modcsa::io
