#include "io/formats/table.hpp"

#include <algorithm>

namespace modcsa::io {
namespace {

const std::vector<Format>& all_formats() {
  static const std::vector<Format> kFormats{
      {.name = "mtx", .read = read_matrix_market},
      {.name = "edges",
       .read = read_edge_table,
       .has_columns = true,
       .has_attributes = true,
       .aliases = {"csv", "tsv", "edgelist"}},
      {.name = "matrix", .read = read_matrix_table},
      {.name = "metis", .read = read_metis},
      {.name = "pajek", .read = read_pajek},
      {.name = "gml", .read = read_gml, .has_attributes = true},
      {.name = "graphml", .read = read_graphml, .has_attributes = true},
      {.name = "gexf", .read = read_gexf, .has_attributes = true},
  };
  return kFormats;
}

}  // namespace

const Format& find_format(std::string_view name) {
  for (const Format& format : all_formats()) {
    if (format.name == name || std::ranges::count(format.aliases, name) > 0) return format;
  }
  throw UsageError(fmt::format("{} is not a format; choose from {}", shown(name), format_names()));
}

std::string format_names() {
  std::string names;
  for (const Format& format : all_formats()) (names += names.empty() ? "" : ", ") += format.name;
  return names;
}

}  // namespace modcsa::io
