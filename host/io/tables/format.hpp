// What a format is, and those that are tables of cells: a data frame can hold them too.
#pragma once

#include "io/tables/listing.hpp"
#include "io/tables/sample.hpp"

namespace modcsa::io {

/// Takes decoded text, or the bytes of a binary format, and throws an Error that starts with the line.
using Reader = void(std::string_view text, Listing& listing);
using TableReader = void(const Table& table, Listing& listing);
/// Whether the content, or the file's name in lower case, leaves no doubt of the format.
using Announces = bool(std::string_view text, std::string_view path);
/// For the formats that are tables, and so must be told by their shape.
using Fits = Fit(const Sample& sample);

struct Format {
  std::string_view name;
  Reader* read = nullptr;
  TableReader* read_table = nullptr;  ///< A format has either or both.
  Announces* announces = nullptr;
  Fits* fit = nullptr;
  std::string_view reading{};  ///< What a table would be, if it fits.
  bool binary = false;
  bool has_columns = false;                    ///< Takes --source and --destination.
  bool has_attributes = false;                 ///< Takes --weight.
  std::vector<std::string_view> extensions{};  ///< Those that mark a file in an archive as a graph.
  /// A path of three nodes, unless the format is binary. The tests read it, and the fuzzer starts from it.
  std::string_view example{};
};

Format edge_table_format(), matrix_table_format(), two_mode_table_format(), node_table_format(),
    adjacency_list_format();

/// The format of that name or alias. Throws a UsageError that lists the valid names.
const Format& find_format(std::string_view name, std::span<const Format> formats);
/// "mtx, edges, ..."
std::string format_names(std::span<const Format> formats);

/// The reading of a table that clearly fits best. Throws, with the options that choose, where none leads.
const Format& detect_table(const Table& table, const ReadOptions& options, std::span<const Format> formats);

/// Throws UsageError for options that choose columns or attributes where the format has none.
void check_options(const Format& format, ReadOptions& options);
/// The graph of what the format's reader has listed.
GraphFile make_graph(Listing& listing, const Format& format);

}  // namespace modcsa::io
