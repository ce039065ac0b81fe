// Adjacency matrices saved as tables, with or without names along the top and the side.
#include <algorithm>

#include "io/formats/edge_layout.hpp"
#include "io/formats/readers.hpp"
#include "io/text/rows.hpp"

namespace modcsa::io {
namespace {

struct Shape {
  char separator = kBlanks;
  std::size_t first_line = 0;  ///< Of the first row below any title.
  std::vector<std::string> top;
  std::size_t rows = 0;   ///< The top one included.
  std::size_t width = 0;  ///< Of the widest row.
  bool header = false;
  bool row_names = false;

  [[nodiscard]] std::size_t nodes() const { return rows - (header ? 1 : 0); }
};

bool all_numbers(const std::vector<std::string>& row) {
  return std::ranges::all_of(row, [](const std::string& text) { return to_real(text).has_value(); });
}

/// Gives up, with no rows, once the table is far longer than it is wide.
Shape measure(std::string_view text) {
  Shape shape;
  shape.separator = detect_separator(text);
  Rows rows(text, shape.separator);
  while (rows.next_data()) {
    if (shape.rows == 0 && rows.fields().size() == 1 && !to_real(rows.field(0))) continue;
    if (shape.rows++ == 0) {
      shape.top = rows.copy();
      shape.first_line = rows.line();
    }
    shape.width = std::max(shape.width, rows.fields().size());
    if (shape.rows > 2 * shape.width + 8) return {};
  }
  shape.header = !all_numbers(shape.top) || shape.rows == shape.top.size() + 1;
  shape.row_names = shape.header && shape.width > shape.nodes();
  return shape;
}

/// A small square of numbers could as well be an edge list with extra columns.
bool judge_small_square(std::string_view text, const Shape& shape) {
  Rows rows(text, shape.separator);
  std::vector<std::vector<std::string>> cells;
  while (rows.next_data()) {
    if (rows.line() < shape.first_line) continue;
    if (rows.fields().size() != shape.width || !all_numbers(rows.copy())) return false;
    cells.push_back(rows.copy());
  }
  bool symmetric = true;
  bool hollow = true;
  for (std::size_t row = 0; row < cells.size(); ++row) {
    hollow = hollow && to_real(cells[row][row]) == 0.0;
    for (std::size_t column = 0; column < row; ++column)
      symmetric = symmetric && cells[row][column] == cells[column][row];
  }
  if (shape.width == 3 ? !hollow : hollow || symmetric) return shape.width > 3;
  fail_at(shape.first_line,
          "this square of numbers may be a matrix or an edge list; pass --format matrix or --format edges");
}

}  // namespace

bool is_matrix_table(std::string_view text) {
  const Shape shape = measure(text);
  if (shape.width < 3 || shape.nodes() < 2 || names_edge_ends(shape.top)) return false;
  if (!shape.header) return shape.rows == shape.width && (shape.width > 5 || judge_small_square(text, shape));
  if (!shape.row_names) return shape.width == shape.nodes() && shape.width > (all_numbers(shape.top) ? 5 : 3);
  if (shape.width != shape.nodes() + 1 || shape.top.size() < shape.nodes()) return false;
  Rows rows(text, shape.separator);
  std::vector<std::string> side;
  while (rows.next_data()) {
    if (rows.line() > shape.first_line) side.emplace_back(rows.field(0));
  }
  std::vector<std::string> top(shape.top.end() - static_cast<std::ptrdiff_t>(shape.nodes()), shape.top.end());
  std::ranges::sort(side);
  std::ranges::sort(top);
  return side == top || (shape.width > 4 && (shape.top.size() < shape.width || shape.top[0].empty()));
}

void read_matrix_table(std::string_view text, Listing& listing) {
  if (listing.options.graph.bipartite) return read_two_mode_table(text, listing);
  const Shape shape = measure(text);
  const std::size_t nodes = shape.nodes();
  const std::size_t first = shape.row_names ? 1 : 0;
  if (shape.rows == 0 || shape.width != nodes + first || (shape.header && shape.top.size() < nodes)) {
    fail_at(std::max<std::size_t>(shape.first_line, 1),
            "the table is not square; pass --bipartite if its rows and columns are two kinds of node");
  }
  listing.list.nodes = static_cast<std::uint32_t>(nodes);
  listing.weight_origin = "the cells";
  NameTable names;
  for (std::size_t column = shape.top.size() - nodes; shape.header && column < shape.top.size(); ++column)
    names.intern(shape.top[column]);
  if (shape.header && names.names.size() < nodes)
    fail_at(shape.first_line, "two columns have one name; give each node its own");

  std::vector<bool> seen(nodes);
  Rows rows(text, shape.separator);
  for (std::uint32_t position = 0; rows.next_data();) {
    if (rows.line() < shape.first_line + (shape.header ? 1 : 0)) continue;
    // Row names that only count the rows say nothing of their order.
    std::uint32_t row = shape.row_names ? names.intern(rows.field(0)) : position;
    if (row >= nodes && to_count(rows.field(0)).value_or(UINT64_MAX) - position <= 1) row = position;
    if (row >= nodes || seen[row])
      fail_at(rows.line(), "the row {} has no column of its own; rows and columns must name the same nodes",
              shown(rows.field(0)));
    if (shape.separator == kBlanks && rows.fields().size() != shape.width) {
      fail_at(rows.line(), "the row has {} fields where others have {}; complete it", rows.fields().size(),
              shape.width);
    }
    seen[row] = true;
    ++position;
    for (std::size_t column = first; column < rows.fields().size(); ++column) {
      const double weight = rows.field(column).empty() ? 0 : listing.weight(rows.field(column), rows.line());
      if (weight != 0)
        listing.add(row, static_cast<std::uint32_t>(column - first), weight, Direction::kOneWay);
    }
  }
  if (shape.header)
    listing.list.names.assign(names.names.begin(), names.names.begin() + static_cast<std::ptrdiff_t>(nodes));
}

}  // namespace modcsa::io
