// Tables whose rows and columns are two kinds of node.
#include "io/tables/format.hpp"
#include "io/tables/grid.hpp"

namespace modcsa::io {

Fit fit_of_two_mode_table(const Sample& sample) {
  if (sample.has_named_ends()) return Fit::kNo;
  const Grid grid(sample.table, sample.options, false);
  if (!grid.looks_like_cells()) return Fit::kNo;
  if (sample.options.graph.bipartite) return Fit::kSure;
  if (grid.heads.empty() || grid.side.empty()) return grid.rows == grid.columns ? Fit::kNo : Fit::kLikely;
  if (grid.rows == grid.columns &&
      (grid.shared_names() == grid.rows || (grid.columns > 3 && grid.is_square_by_position())))
    return Fit::kNo;
  // Without zeros it may as well be a table of the nodes' attributes.
  return grid.sparse || grid.shared_names() > 0 ? Fit::kSure : Fit::kLikely;
}

void read_two_mode_table(const Table& table, Listing& listing) {
  const Grid grid(table, listing.options, true);
  const std::vector<Grid::Cell> cells = grid.read(listing);
  listing.declare_modes(grid.rows, grid.columns, grid.side, grid.heads);
  for (const auto& [place, weight] : cells)
    listing.add(place.source, static_cast<std::uint32_t>(grid.rows) + place.target, weight,
                Direction::kTwoWay);
}

Format two_mode_table_format() {
  return {.name = "two-mode",
          .read_table = read_two_mode_table,
          .fit = fit_of_two_mode_table,
          .reading = "a table whose rows and columns are two kinds of node",
          .example = ",a,c\nb,1,1\n"};
}

}  // namespace modcsa::io
