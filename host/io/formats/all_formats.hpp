// The graph formats. Reading, detection, --format and its help all read this table.
#pragma once

#include "io/tables/format.hpp"

namespace modcsa::io {

#define MODCSA_ROW(name) Format name##_format();  // NOLINT(readability-redundant-declaration): of the tables.
#include "io/formats/all_formats.inc"
#undef MODCSA_ROW

const std::vector<Format>& all_formats();

/// The first line that is neither blank nor a comment, in lower case and cut short.
inline std::string first_content(std::string_view text) {
  std::string_view line;
  return Lines(text).next_content(line) ? lower(line.substr(0, 200)) : "";
}

/// read_graph, given the file's bytes. `path` serves only as a hint to the format.
GraphFile parse_graph(std::string bytes, const std::string& path, const ReadOptions& options);

}  // namespace modcsa::io
