// A table of nodes and their attributes, which is no graph.
#include <unordered_set>

#include "io/tables/format.hpp"

namespace modcsa::io {

Fit fit_of_node_table(const Sample& sample) {
  if (sample.rows.size() < 3 || sample.has_named_ends() || sample.options.graph.bipartite) return Fit::kNo;
  const Row& header = sample.rows.front();
  const std::size_t key = header.size() > 2 && header[0].empty() ? 1 : 0;
  if (header.size() < key + 2 || !names_nodes(header[key])) return Fit::kNo;
  std::unordered_set<std::string_view> keys;
  for (std::size_t row = 1; row < sample.rows.size(); ++row) {
    if (!keys.insert(sample.cell(row, key)).second) return Fit::kNo;
  }
  // Any column of edges has ends that meet.
  const std::size_t width = std::min<std::size_t>(header.size(), key + 4);
  const auto is_attribute = [&](std::size_t column) { return describes_nodes(header[column]); };
  if (find_column(header, "interaction") != kNoColumn) return Fit::kNo;
  for (std::size_t column = key + 1; column < width; ++column) {
    if (!is_attribute(column) && !is_attribute(column - 1) && sample.overlap({column - 1, column}, 1) > 0)
      return Fit::kNo;
  }
  if (is_attribute(key + 1)) return Fit::kSure;
  return sample.overlap({key, key + 1}, 1) == 0 && weight_rank(header.back()) < 2 ? Fit::kLikely : Fit::kNo;
}

void refuse_node_table(const Table& /*table*/, Listing& /*listing*/) {
  throw Error(
      "this is a table of nodes, with one row for each, and no graph; export the table of edges instead, or "
      "pass --format edges if it is one");
}

Format node_table_format() {
  return {.name = "",
          .read_table = refuse_node_table,
          .fit = fit_of_node_table,
          .reading = "a table of nodes, which is no graph"};
}

}  // namespace modcsa::io
