// One reader a format. Each takes decoded text, and throws an Error that starts with the line.
#pragma once

#include "io/formats/listing.hpp"

namespace modcsa::io {

using Reader = void(std::string_view text, Listing& listing);
Reader read_matrix_market, read_edge_table, read_matrix_table, read_metis, read_pajek, read_gml, read_graphml,
    read_gexf, read_two_mode_table;

/// Whether the text is pairs of node numbers under a line that counts them, without a banner.
bool is_bare_matrix_market(std::string_view text);
bool is_matrix_table(std::string_view text);
bool is_two_mode_table(std::string_view text);
bool is_metis(std::string_view text);

/// read_graph, given the file's bytes. `path` serves only as a hint to the format.
GraphFile parse_graph(std::string bytes, const std::string& path, const ReadOptions& options);

}  // namespace modcsa::io
