// One reader a format. Each takes decoded text, and throws an Error that starts with the line.
#pragma once

#include "io/listing.hpp"

namespace modcsa::io {

void read_matrix_market(std::string_view text, Listing& listing);
void read_edge_table(std::string_view text, Listing& listing);
void read_matrix_table(std::string_view text, Listing& listing);
void read_metis(std::string_view text, Listing& listing);
void read_pajek(std::string_view text, Listing& listing);
void read_gml(std::string_view text, Listing& listing);
void read_graphml(std::string_view text, Listing& listing);
void read_gexf(std::string_view text, Listing& listing);

/// Whether the text is pairs of node numbers under a line that counts them, without a banner.
bool is_bare_matrix_market(std::string_view text);
bool is_matrix_table(std::string_view text);
bool is_metis(std::string_view text);

/// read_graph, given the file's bytes. `path` serves only as a hint to the format.
GraphFile parse_graph(std::string bytes, const std::string& path, const ReadOptions& options);

}  // namespace modcsa::io
