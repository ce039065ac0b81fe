// Works out from its first rows how a table of edges is laid out.
#pragma once

#include "io/formats/listing.hpp"

namespace modcsa::io {

struct EdgeLayout {
  static constexpr std::size_t kNoColumn = SIZE_MAX;

  char separator = ' ';
  std::size_t first_line = 1;  ///< Of the data.
  std::size_t width = 0;
  std::size_t source = 0;
  std::size_t target = 1;
  std::size_t weight = kNoColumn;
  std::size_t layer = kNoColumn;
  std::size_t type = kNoColumn;  ///< Gephi's Directed or Undirected.
  bool has_header = false;
  bool dictionary = false;  ///< The weight column holds NetworkX dictionaries.
  bool two_mode = false;    ///< Sources and targets are numbered apart.
  bool hashtags = false;    ///< Names may begin as comments do.
  Direction direction = Direction::kUnstated;
};

EdgeLayout find_edge_layout(std::string_view text, Listing& listing);

/// Whether a row holds the usual names of the two ends of an edge.
bool names_edge_ends(const std::vector<std::string>& row);
/// Whether a comment, without its mark, is the one that opens KONECT's files, such as "sym unweighted".
bool is_konect_header(std::string_view comment);

}  // namespace modcsa::io
