// What the names of columns and attributes tell.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace modcsa::io {

using Row = std::vector<std::string>;
using Ends = std::pair<std::size_t, std::size_t>;
inline constexpr std::size_t kNoColumn = SIZE_MAX;

/// In any case, and with or without blanks, marks and underscores.
std::size_t find_column(const Row& header, std::string_view name);
/// The columns that have one of the usual pairs of names for an edge's ends.
std::optional<Ends> find_ends(const Row& header);
/// The pairs of names that differ only as "Gene A" and "Gene B" do.
std::vector<Ends> paired_columns(const Row& header);

/// How surely a column or attribute of this name holds weights: 0 for not at all.
int weight_rank(std::string_view name);
/// Whether it holds times, relations or the like, and hardly nodes.
bool describes_edges(std::string_view name);
/// Whether it is the key of a table of nodes.
bool names_nodes(std::string_view name);
/// Whether it is such a key, or a usual attribute of nodes.
bool describes_nodes(std::string_view name);
bool names_p_values(std::string_view name);
/// Whether it sounds like the name of a column at all.
bool sounds_like_column(std::string_view name);

}  // namespace modcsa::io
