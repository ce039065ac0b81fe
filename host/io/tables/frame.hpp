// A data frame of Python or R, read by the rules for a table in a file.
#pragma once

#include "io/tables/listing.hpp"

namespace modcsa::io {

struct Frame {
  Graph graph;
  Listing::Columns columns;
};

/// `text` is the frame as CSV with a header, its text quoted. Errors and notices count its lines. With the
/// `whole` list of a long frame's edges it is only the first rows, and an Error means that all must come as
/// text.
Frame read_frame(std::string_view cells, ReadOptions options, std::optional<EdgeList> whole = {});

}  // namespace modcsa::io
