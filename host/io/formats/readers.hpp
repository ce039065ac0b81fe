// One reader a format. Each takes decoded text, or the bytes of a binary format, and throws an Error that
// starts with the line.
#pragma once

#include "io/tables/listing.hpp"
#include "io/tables/sample.hpp"

namespace modcsa::io {

using Reader = void(std::string_view text, Listing& listing);
Reader read_matrix_market, read_edge_table, read_matrix_table, read_two_mode_table, refuse_node_table,
    read_adjacency_list, read_metis, read_pajek, read_gml, read_graphml, read_gexf, read_sif, read_dimacs,
    read_lgl, read_tgf, read_node_link, read_dot, read_dl, read_npy, read_npz, read_xlsx;

/// Whether the content, or the file's name in lower case, leaves no doubt of the format.
using Announces = bool(std::string_view text, std::string_view path);
Announces announces_matrix_market, announces_edge_table, announces_adjacency_list, announces_metis,
    announces_pajek, announces_gml, announces_graphml, announces_gexf, announces_sif, announces_dimacs,
    announces_lgl, announces_node_link, announces_dot, announces_dl, announces_npy, announces_npz,
    announces_xlsx;

/// For the formats that are tables, and so must be told by their shape.
using Fits = Fit(const Sample& sample);
Fits fit_of_bare_matrix_market, fit_of_edge_table, fit_of_matrix_table, fit_of_two_mode_table,
    fit_of_node_table, fit_of_adjacency_list, fit_of_metis, fit_of_sif, fit_of_lgl, fit_of_tgf;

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
