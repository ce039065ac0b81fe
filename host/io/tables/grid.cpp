#include <cmath>
#include <unordered_set>

#include "io/tables/grid.hpp"

namespace modcsa::io {
namespace {

constexpr std::size_t kColumnsToJudge = 200;

bool is_cell(std::string_view text) {
  return text.empty() || to_number(text) || marks_a_gap(text);
}

double value_of(std::string_view cell) {
  return to_number(cell).value_or(0);
}

bool repeats(const Row& names) {
  return std::unordered_set<std::string_view>(names.begin(), names.end()).size() < names.size();
}

bool counts(const Row& names, std::uint64_t from) {
  return std::ranges::all_of(names, [&](const std::string& name) { return to_count(name) == from++; });
}

/// R puts dots in a column's name and an X before it, and other programs change its case.
std::string unmangled(const std::string& name) {
  std::string letters = lower(name);
  std::erase_if(letters, [](char c) { return !is_letter(c) && !is_digit(c); });
  return letters.substr(std::min(letters.find_first_not_of('x'), letters.size()));
}

/// Gives the columns the names of the rows, if they are all the same but for such changes.
void respell(Row& heads, const Row& side) {
  std::unordered_map<std::string, const std::string*> spellings;
  for (const std::string& name : side) spellings.emplace(unmangled(name), &name);
  Row respelled;
  for (const std::string& name : heads) {
    if (const auto found = spellings.extract(unmangled(name))) respelled.push_back(*found.mapped());
  }
  if (respelled.size() == heads.size() && heads.size() == side.size()) heads = std::move(respelled);
}

/// Words that the separator happens to part, above a far longer row.
bool is_title(const Row& row, std::size_t next_width) {
  return next_width > row.size() + 2 && std::ranges::none_of(row, is_cell);
}

/// A program whose matrices hold only numbers puts the nodes' numbers along both edges, and 0 or NaN between.
bool is_frame(const Row& top, const Row& side) {
  constexpr std::size_t kNoAccident = 8;
  const auto falls = [](const std::string& one, const std::string& next) {
    return !(value_of(one) < value_of(next));
  };
  const auto is_whole = [](const std::string& name) { return value_of(name) == std::floor(value_of(name)); };
  return side.size() >= kNoAccident && is_cell(top[0]) && !(std::abs(value_of(top[0])) > 0) &&
         std::ranges::equal(std::span(top).subspan(1), side) && std::ranges::all_of(side, is_whole) &&
         std::ranges::adjacent_find(side, falls) == side.end();
}

bool holds_totals(const Row& names, const std::vector<Grid::Cell>& cells, bool by_row) {
  const std::string name = lower(names.back());
  if (name != "all" && name != "sum" && name.find("total") == std::string::npos) return false;
  double sums[2] = {};
  for (const auto& [place, weight] : cells)
    sums[(by_row ? place.source : place.target) + 1 == names.size() ? 1 : 0] += weight;
  return std::abs(sums[0] - sums[1]) <= 1e-3 * std::abs(sums[0]);
}

/// A comment that is a name and then numbers, below the top row, is a row whose name begins so.
bool is_marked_row(Rows& rows, std::size_t width) {
  if (width < 3 || !rows.split_hashtags()) return false;
  const auto& fields = rows.fields();
  return fields.size() + 1 >= width && fields.size() <= width + 1 && !to_real(fields[0].substr(1)) &&
         std::all_of(fields.begin() + 1, fields.end(), is_cell);
}

/// So is one that has a word for each column of numbers below it.
bool is_marked_top(Rows& rows, Rows below) {
  if (!rows.split_hashtags() || !below.next() ||
      std::ranges::any_of(rows.fields(), [](auto word) { return to_real(word).has_value(); }))
    return false;
  const std::size_t width = rows.fields().size();
  if (below.comment()) return is_marked_row(below, width);
  return (width > 5 || (width > 2 && to_real(below.field(0)) == 0.0)) && below.fields().size() - width <= 1 &&
         std::all_of(below.fields().begin() + 1, below.fields().end(), is_cell);
}

/// `width` is 0 until the top row has come.
bool next_row(Rows& rows, std::size_t width) {
  while (rows.next()) {
    if (!rows.comment() || (width == 0 ? is_marked_top(rows, rows) : is_marked_row(rows, width))) return true;
  }
  return false;
}

}  // namespace

template <class Body>
void Grid::for_each_row(const Body& body) const {
  std::uint32_t row = 0;
  for (Rows all = table_.rows(); row < rows && next_row(all, side.empty() ? 1 : columns + 1);) {
    if (all.line() >= first_line + (heads.empty() ? 0 : 1)) body(row++, all, side.empty() ? 0 : 1);
  }
}

Grid::Grid(const Table& table, const ReadOptions& options, bool whole) : table_(table) {
  Rows all = table.rows();
  Row top;
  std::size_t width = 0;
  std::size_t cells = 0;
  std::size_t dirty = 0;  // Rows with text in a cell.
  while (next_row(all, top.empty() ? 0 : std::max(width, top.size()))) {
    const auto& fields = all.fields();
    if (top.empty() && fields.size() == 1 && !to_real(fields[0])) continue;
    if (top.empty() || (side.empty() && is_title(top, fields.size()))) {
      top = all.copy();
      first_line = all.line();
      continue;
    }
    side.emplace_back(fields[0]);
    width = std::max(width, fields.size());
    cells += fields.size() - 1;
    dirty += std::all_of(fields.begin() + 1, fields.end(), is_cell) ? 0 : 1;
    if (!whole && (dirty > 2 + side.size() / 4 || side.size() > 2 * std::max(width, top.size()) + 1000))
      break;
  }
  if (top.empty()) return;
  // A few spoilt cells make a faulty table, not another kind.
  numeric = 4 * dirty <= side.size() && 12 * dirty <= cells;
  const bool distinct = !repeats(side) && !side.empty();
  const bool text_side = !std::ranges::all_of(side, is_cell);
  open_corner = (distinct || text_side) && (top[0].empty() || top.size() + 1 == width || is_frame(top, side));
  const bool numbered = top.size() >= 3 && counts(top, 0) && top.size() >= width;
  const bool extra_row =
      side.size() == top.size() && !repeats(top) && width <= top.size() && !options.graph.bipartite;
  const bool guess = open_corner || numbered || extra_row ||
                     !std::all_of(top.begin() + (text_side ? 1 : 0), top.end(), is_cell) ||
                     (!is_cell(top[0]) && (!text_side || std::ranges::count(side, top.back()) > 0));
  const bool header = options.header.value_or(guess);
  const bool counted_side =
      distinct && !is_cell(top[0]) &&
      (top.size() == side.size() + 1 || (side.size() > 3 && counts(side, to_count(side[0]).value_or(0))));
  const bool row_names = text_side || (header && (open_corner || counted_side));
  const std::size_t first = row_names ? 1 : 0;
  columns = std::max(width, top.size()) - first;
  rows = side.size() + (header ? 0 : 1);
  if (header && top.size() >= columns)
    heads.assign(top.end() - static_cast<std::ptrdiff_t>(columns), top.end());
  if (header && top.size() < columns) numeric = false;
  if (!header) side.insert(side.begin(), top[0]);
  if (!row_names) side.clear();
  if (!numeric || columns == 0) return;
  if (!options.graph.bipartite && lower(options.format) != "two-mode" && columns > 3 &&
      shared_names() < rows && !(is_cell(heads.empty() ? "" : heads[0])))
    respell(heads, side);

  double zeros[2] = {};  // In the first two columns, and in the others.
  for_each_row([&](std::uint32_t, const Rows& row, std::size_t from) {
    for (std::size_t column = 0; column < std::min(columns, kColumnsToJudge); ++column) {
      const double value = value_of(row.field(from + column));
      zeros[column < 2 ? 0 : 1] += value == 0 ? 1 : 0;
      fractional = fractional || (column < 2 && (value < 0 || value != std::floor(value)));
    }
  });
  const auto count = static_cast<double>(rows);
  const auto others = static_cast<double>(std::min(columns, kColumnsToJudge)) - 2;
  sparse = zeros[0] >= 0.3 * count && zeros[1] >= 0.1 * others * count &&
           zeros[0] + zeros[1] >= 0.2 * (others + 2) * count;
}

std::vector<Grid::Cell> Grid::read(Listing& listing) const {
  if (repeats(heads)) fail_at(first_line, "two columns have one name; give each node its own");
  if (repeats(side)) fail_at(first_line, "two rows have one name; give each node its own");
  listing.weight_origin = "the cells";
  listing.gave_weights = true;
  listing.expects_commas = table_.separator == ';';
  std::vector<Cell> cells;
  for_each_row([&](std::uint32_t row, const Rows& fields, std::size_t first) {
    const std::size_t width = fields.fields().size();
    if (table_.separator == kBlanks && width != first + columns)
      fail_at(fields.line(), "the row has {} fields where others have {}; complete it", width,
              first + columns);
    for (auto column = std::uint32_t{0}; first + column < width; ++column) {
      const double weight =
          listing.cell(fields.field(first + column), fields.line(), row == column && rows == columns);
      if (weight != 0) cells.push_back({{row, column}, weight});
    }
  });
  for (const bool by_row : {true, false}) {
    const Row& names = by_row ? side : heads;
    if (names.size() > 2 && holds_totals(names, cells, by_row))
      throw Error(fmt::format("the last {}, {}, holds totals and is no node; export the table without it",
                              by_row ? "row" : "column", shown(names.back())));
  }
  return cells;
}

bool Grid::is_symmetric() const {
  if (rows != columns) return false;
  std::vector<double> values;
  for_each_row([&](std::uint32_t, const Rows& fields, std::size_t first) {
    for (std::size_t column = 0; column < columns; ++column)
      values.push_back(value_of(fields.field(first + column)));
  });
  for (std::size_t cell = 0; cell < values.size(); ++cell) {
    if (std::abs(values[cell] - values[cell % columns * columns + cell / columns]) >
        1e-6 * std::abs(values[cell]))
      return false;
  }
  return true;
}

bool Grid::is_hollow() const {
  bool hollow = rows == columns;
  for_each_row([&](std::uint32_t row, const Rows& fields, std::size_t first) {
    hollow = hollow && !(std::abs(value_of(fields.field(first + row))) > 0);
  });
  return hollow;
}

std::size_t Grid::shared_names() const {
  const std::unordered_set<std::string_view> known(heads.begin(), heads.end());
  return std::ranges::count_if(side, [&](const std::string& name) { return known.contains(name); });
}

bool Grid::is_square_by_position() const {
  if (rows != columns || heads.empty() || side.empty() || shared_names() == rows) return false;
  return counts(side, 0) || counts(side, 1) || std::ranges::equal(side, heads, {}, unmangled, unmangled);
}

bool Grid::looks_like_cells() const {
  if (!numeric || rows < 2 || columns < 2 || repeats(side) ||
      (!heads.empty() && weight_rank(heads.back()) > 0))
    return false;
  if (side.empty()) return columns >= 3 && (sparse || fractional || columns > 5);
  // A note below a list of numbered edges is no column of names.
  const bool text_side =
      std::ranges::count_if(side, is_cell) + 2 < std::ssize(side) || !is_cell(side.front());
  return (open_corner && text_side) || columns > 5 || (columns >= 3 && (sparse || text_side)) ||
         (sparse && text_side);
}

}  // namespace modcsa::io
