// Tables whose rows and columns are two kinds of node, with or without names along the top and the side.
#include <algorithm>

#include "io/formats/edge_layout.hpp"
#include "io/formats/readers.hpp"
#include "io/text/rows.hpp"

namespace modcsa::io {
namespace {

bool is_cell(std::string_view text) {
  return text.empty() || to_real(text);
}

struct Margins {
  char separator;
  std::vector<std::string> top;
  std::size_t width = 0;  ///< Of the widest row below the top one.
  bool header = false;
  bool row_names = false;
  bool numeric = true;   ///< Whether all else is numbers.
  bool repeats = false;  ///< In the first column.

  explicit Margins(std::string_view text) : separator(detect_separator(text)) {
    Rows rows(text, separator);
    if (!rows.next_data()) return;
    top = rows.copy();
    NameTable side;
    for (std::size_t count = 0; rows.next_data(); ++count) {
      const auto& fields = rows.fields();
      width = std::max(width, fields.size());
      row_names = row_names || !is_cell(fields[0]);
      numeric = numeric && std::all_of(fields.begin() + 1, fields.end(), is_cell);
      repeats = repeats || side.intern(fields[0]) != count;
      if (!numeric) return;
    }
    const bool cornered = (top[0].empty() && !repeats) || (top.size() + 1 == width && !repeats);
    header = cornered || !std::all_of(top.begin() + (row_names ? 1 : 0), top.end(), is_cell);
    row_names = row_names || cornered;
  }
};

}  // namespace

bool is_two_mode_table(std::string_view text) {
  const Margins margins(text);
  if (!margins.numeric || margins.width < 3 || names_edge_ends(margins.top)) return false;
  if (margins.row_names) {
    if (margins.repeats) return false;
    if (margins.width > 3 || margins.top[0].empty() || margins.top.size() < margins.width) return true;
  }
  if (margins.width > 4) return true;
  if (margins.header && weight_rank(margins.top.back()) > 0) return false;
  bool zero_third = false;
  for (Rows rows(text, margins.separator); rows.next_data();)
    zero_third = zero_third || to_real(rows.field(2)) == 0.0;
  if (!zero_third && !margins.row_names && margins.width == 3) return false;
  throw Error("this table may be a two-mode matrix or an edge list; pass --format matrix or --format edges");
}

void read_two_mode_table(std::string_view text, Listing& listing) {
  Margins margins(text);
  margins.header = listing.options.header.value_or(margins.header);
  const std::size_t first = margins.row_names ? 1 : 0;
  const std::size_t named_columns = margins.top.size() - (margins.top.size() < margins.width ? 0 : first);
  const std::size_t columns =
      margins.header ? named_columns : std::max(margins.width, margins.top.size()) - first;
  NameTable names[2];
  for (std::size_t column = 0; margins.header && column < columns; ++column) {
    if (names[1].intern(margins.top[margins.top.size() - columns + column]) != column)
      throw Error("two columns have one name; give each node its own");
  }
  listing.weight_origin = "the cells";
  struct Cell {
    Edge place;
    double weight;
  };
  std::vector<Cell> cells;
  Rows rows(text, margins.separator);
  if (margins.header) rows.next_data();
  std::uint32_t row = 0;
  for (; rows.next_data(); ++row) {
    const std::size_t width = rows.fields().size();
    if (width > first + columns || (margins.separator == kBlanks && width < first + columns))
      fail_at(rows.line(), "the row has {} fields where others have {}; correct it", width, first + columns);
    if (margins.row_names && names[0].intern(rows.field(0)) != row)
      fail_at(rows.line(), "two rows have the name {}; give each node its own", shown(rows.field(0)));
    for (std::size_t column = first; column < width; ++column) {
      const double weight = rows.field(column).empty() ? 0 : listing.weight(rows.field(column), rows.line());
      if (weight != 0) cells.push_back({{row, static_cast<std::uint32_t>(column - first)}, weight});
    }
  }
  listing.declare_modes(row, columns, names[0].names, names[1].names);
  for (const auto& [place, weight] : cells)
    listing.add(place.source, row + place.target, weight, Direction::kTwoWay);
}

}  // namespace modcsa::io
