// A table that was misread leaves a graph of a tell-tale shape.
#pragma once

#include "io/tables/edge_layout.hpp"

namespace modcsa::io {

/// Throws where the listing looks like a header taken for an edge, several targets taken for one, or all the
/// pairs of a melted matrix taken for links. It also notices two modes.
void check_tell_tales(const EdgeLayout& layout, Listing& listing);

/// The names in a cell such as "a; b" or "['a', 'b']".
std::vector<std::string_view> split_cell(std::string_view cell, char separator);

}  // namespace modcsa::io
