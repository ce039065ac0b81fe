#include "io/formats/table.hpp"

#include <algorithm>

namespace modcsa::io {

const std::vector<Format>& all_formats() {
  static const std::vector<Format> kFormats{
      {.name = "mtx",
       .read = read_matrix_market,
       .announces = announces_matrix_market,
       .fit = fit_of_bare_matrix_market,
       .reading = "a size line and entries"},
      {.name = "edges",
       .read = read_edge_table,
       .announces = announces_edge_table,
       .fit = fit_of_edge_table,
       .reading = "an edge list",
       .has_columns = true,
       .has_attributes = true,
       .aliases = {"csv", "tsv", "edgelist"}},
      {.name = "matrix",
       .read = read_matrix_table,
       .fit = fit_of_matrix_table,
       .reading = "a matrix whose rows and columns are the same nodes"},
      {.name = "two-mode",
       .read = read_two_mode_table,
       .fit = fit_of_two_mode_table,
       .reading = "a table whose rows and columns are two kinds of node"},
      {.name = "",
       .read = refuse_node_table,
       .fit = fit_of_node_table,
       .reading = "a table of nodes, which is no graph"},
      {.name = "graphml", .read = read_graphml, .announces = announces_graphml, .has_attributes = true},
      {.name = "gexf", .read = read_gexf, .announces = announces_gexf, .has_attributes = true},
      {.name = "pajek", .read = read_pajek, .announces = announces_pajek},
      {.name = "gml", .read = read_gml, .announces = announces_gml, .has_attributes = true},
      {.name = "json", .read = read_node_link, .announces = announces_node_link, .has_attributes = true},
      {.name = "dot", .read = read_dot, .announces = announces_dot, .has_attributes = true},
      {.name = "dl", .read = read_dl, .announces = announces_dl},
      {.name = "dimacs", .read = read_dimacs, .announces = announces_dimacs},
      {.name = "adjlist",
       .read = read_adjacency_list,
       .announces = announces_adjacency_list,
       .fit = fit_of_adjacency_list,
       .reading = "an adjacency list",
       .has_attributes = true},
      {.name = "metis",
       .read = read_metis,
       .announces = announces_metis,
       .fit = fit_of_metis,
       .reading = "METIS"},
      {.name = "sif",
       .read = read_sif,
       .announces = announces_sif,
       .fit = fit_of_sif,
       .reading = "SIF, with a relation between the ends"},
      {.name = "lgl", .read = read_lgl, .announces = announces_lgl, .fit = fit_of_lgl, .reading = "LGL"},
      {.name = "tgf", .read = read_tgf, .fit = fit_of_tgf, .reading = "TGF", .has_attributes = true},
      {.name = "npy",
       .read = read_npy,
       .announces = announces_npy,
       .binary = true,
       .has_columns = true,
       .has_attributes = true},
      {.name = "npz",
       .read = read_npz,
       .announces = announces_npz,
       .binary = true,
       .has_columns = true,
       .has_attributes = true},
      {.name = "xlsx",
       .read = read_xlsx,
       .announces = announces_xlsx,
       .binary = true,
       .has_columns = true,
       .has_attributes = true},
  };
  return kFormats;
}

const Format& find_format(std::string_view name) {
  for (const Format& format : all_formats()) {
    if (format.name == name || std::ranges::count(format.aliases, name) > 0) return format;
  }
  throw UsageError(fmt::format("{} is not a format; choose from {}", shown(name), format_names()));
}

std::string format_names() {
  std::string names;
  for (const Format& format : all_formats()) {
    if (!format.name.empty()) (names += names.empty() ? "" : ", ") += format.name;
  }
  return names;
}

}  // namespace modcsa::io
