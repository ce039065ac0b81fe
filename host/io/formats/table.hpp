// The graph formats. Reading, detection, --format and its help all read this table.
#pragma once

#include "io/tables/listing.hpp"
#include "io/tables/sample.hpp"

namespace modcsa::io {

/// Takes decoded text, or the bytes of a binary format, and throws an Error that starts with the line.
using Reader = void(std::string_view text, Listing& listing);
/// Whether the content, or the file's name in lower case, leaves no doubt of the format.
using Announces = bool(std::string_view text, std::string_view path);
/// For the formats that are tables, and so must be told by their shape.
using Fits = Fit(const Sample& sample);

struct Format {
  std::string_view name;
  Reader* read;
  Announces* announces = nullptr;
  Fits* fit = nullptr;
  std::string_view reading{};  ///< What a table would be, if it fits.
  bool binary = false;
  bool has_columns = false;     ///< Takes --source and --destination.
  bool has_attributes = false;  ///< Takes --weight.
  std::vector<std::string_view> aliases{};
  std::vector<std::string_view> extensions{};  ///< Those that mark a file in an archive as a graph.
  /// A path of three nodes, unless the format is binary. The tests read it, and the fuzzer starts from it.
  std::string_view example{};
};

#define MODCSA_ROW(name) Format name##_format();
#include "io/formats/table.inc"
#undef MODCSA_ROW

const std::vector<Format>& all_formats();
/// Throws a UsageError that lists the valid names.
const Format& find_format(std::string_view name);
/// "mtx, edges, ..."
std::string format_names();

/// Reads a table that another format held, in the way that --format names or that its shape calls for.
void read_inner_table(std::string_view text, Listing& listing);

/// The first line that is neither blank nor a comment, in lower case and cut short.
inline std::string first_content(std::string_view text) {
  std::string_view line;
  return Lines(text).next_content(line) ? lower(line.substr(0, 200)) : "";
}

/// read_graph, given the file's bytes. `path` serves only as a hint to the format.
GraphFile parse_graph(std::string bytes, const std::string& path, const ReadOptions& options);

}  // namespace modcsa::io
