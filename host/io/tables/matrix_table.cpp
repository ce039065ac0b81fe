// Adjacency matrices saved as tables.
#include "io/tables/format.hpp"
#include "io/tables/grid.hpp"

namespace modcsa::io {

Fit fit_of_matrix_table(const Sample& sample) {
  if (sample.options.graph.bipartite) return Fit::kNo;
  const Grid grid(sample.table, sample.options, false);
  if (!grid.numeric || grid.rows < 2 || grid.columns < 2 ||
      (sample.has_named_ends() && grid.shared_names() < 2))
    return Fit::kNo;
  if (!grid.heads.empty() && !grid.side.empty()) {
    if (grid.rows == grid.columns &&
        (grid.shared_names() == grid.rows || (grid.columns > 3 && grid.is_square_by_position())))
      return Fit::kSure;
    return grid.looks_like_cells() && (grid.shared_names() > 0 || grid.is_symmetric()) ? Fit::kSure
                                                                                       : Fit::kNo;
  }
  if (grid.rows != grid.columns || grid.columns < 3) return Fit::kNo;
  if (grid.columns > 5 || !grid.side.empty()) return Fit::kSure;
  // A small square of numbers could as well be an edge list with extra columns.
  const bool regular = grid.is_hollow() || grid.is_symmetric();
  if (!grid.heads.empty() && !to_real(grid.heads[0]))
    return grid.columns > 3 ? Fit::kSure : regular ? Fit::kLikely : Fit::kNo;
  if (grid.columns == 3)
    return grid.is_hollow() || (grid.sparse && regular) || grid.fractional ? Fit::kLikely : Fit::kNo;
  return regular ? Fit::kSure : grid.heads.empty() || grid.sparse ? Fit::kLikely : Fit::kNo;
}

void read_matrix_table(const Table& table, Listing& listing) {
  if (listing.options.graph.bipartite) return two_mode_table_format().read_table(table, listing);
  const Grid grid(table, listing.options, true);
  const bool by_name = !grid.heads.empty() && !grid.side.empty() && !grid.is_square_by_position();
  if (by_name && grid.shared_names() == 0)
    fail_at(grid.first_line,
            "no row has the name of a column; export the matrix with both spelled alike, or pass --format "
            "two-mode if they are two kinds of node");
  if (!by_name && grid.rows != grid.columns)
    fail_at(grid.first_line,
            "the table is not square; pass --format two-mode if its rows and columns are two kinds of node");
  const std::vector<Grid::Cell> cells = grid.read(listing);
  NameTable names;
  // The names along the side are as they were where R has mangled those along the top.
  const bool mangled = !by_name && !grid.side.empty() && (grid.heads.empty() || !to_count(grid.side[0]));
  for (const std::string& name : mangled ? grid.side : grid.heads) names.intern(name);
  std::vector<std::uint32_t> nodes(grid.rows);
  for (std::uint32_t row = 0; row < grid.rows; ++row)
    nodes[row] = by_name ? names.intern(grid.side[row]) : row;
  for (const auto& [place, weight] : cells)
    listing.add(nodes[place.source], place.target, weight, Direction::kOneWay);
  listing.list.nodes = static_cast<std::uint32_t>(std::max(grid.rows, names.names.size()));
  listing.list.names = std::move(names.names);
}

Format matrix_table_format() {
  return {.name = "matrix",
          .read_table = read_matrix_table,
          .fit = fit_of_matrix_table,
          .reading = "a matrix whose rows and columns are the same nodes",
          .example = ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n"};
}

}  // namespace modcsa::io
