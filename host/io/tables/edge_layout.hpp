// How a table of edges is laid out.
#pragma once

#include "io/tables/listing.hpp"

namespace modcsa::io {

struct EdgeLayout {
  char separator = ' ';
  std::size_t first_line = 1;  ///< Of the data.
  std::size_t width = 0;
  std::size_t source = 0;
  std::size_t target = 1;
  std::size_t weight = kNoColumn;
  std::size_t layer = kNoColumn;
  std::size_t type = kNoColumn;  ///< Gephi's Directed or Undirected.
  /// A column of numbers that is not read, and might be what tells links from other pairs.
  std::string unread_numbers;
  /// Whether a later row with the header's names for the ends is that header again, and no edge.
  bool header_may_repeat = false;
  bool joined = false;  ///< The source column holds both ends, as Cytoscape's "a (relation) b".
  bool has_header = false;
  bool dictionary = false;  ///< The weight column holds NetworkX dictionaries.
  bool two_mode = false;    ///< Sources and targets are numbered apart.
  std::string name_marks;   ///< The marks of comments with which some names begin.
  Direction direction = Direction::kUnstated;
};

/// The two ends in a cell such as "a (interacts with) b".
std::optional<std::pair<std::string_view, std::string_view>> split_joined(std::string_view cell);
/// The names in a cell such as "a; b" or "['a', 'b']".
std::vector<std::string_view> split_cell(std::string_view cell, char separator);

/// Whether a comment, without its mark, is the one that opens KONECT's files, such as "sym unweighted".
bool is_konect_header(std::string_view comment);

}  // namespace modcsa::io
