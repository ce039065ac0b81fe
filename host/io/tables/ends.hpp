// Which two columns of a table are the ends of its edges.
#pragma once

#include "io/tables/edge_layout.hpp"
#include "io/tables/header.hpp"

namespace modcsa::io {

/// The column that an option names, by name or by number.
std::size_t chosen_column(const Sample& sample, const Header& header, std::size_t width,
                          const std::string& choice, const char* option);

/// Sets `source`, `target` and `joined`. Throws where another pair of columns looks more like the ends.
void choose_ends(const Sample& sample, const Header& header, const Listing& listing, EdgeLayout& layout);

/// The two ends in a cell such as "a (interacts with) b".
std::optional<std::pair<std::string_view, std::string_view>> split_joined(std::string_view cell);

}  // namespace modcsa::io
