#include "io/tables/header.hpp"

namespace modcsa::io {
namespace {

bool names_columns(const Row& row, const ReadOptions& options) {
  for (const std::string* option : {&options.source, &options.destination, &options.weight, &options.layer}) {
    if (!option->empty() && !to_count(*option) && find_column(row, *option) != kNoColumn) return true;
  }
  return find_ends(row).has_value();
}

/// Whether some column is all numbers below this row, and is not one here.
bool heads_numbers(const Sample& sample, std::size_t row) {
  const auto number_at = [&](std::size_t column) { return to_real(sample.cell(row, column)).has_value(); };
  const std::size_t below = sample.rows.size() - row - 1;
  for (std::size_t column = 0; column < sample.rows[row].size() && below > 0; ++column) {
    // A row of numbers with one bad value is an edge with a mistake.
    if (column >= 2 && number_at(0) && number_at(1)) return false;
    if (column < 2 && number_at(1 - column) && !sample.cell(row, column).empty()) continue;
    if (!number_at(column) && count_numbers(sample, column, row + 1) == below) return true;
  }
  return false;
}

/// Whether a row that the separator leaves whole is made of words from the rows below, whose ends never meet.
/// Then blanks part the fields, and the separator is within names.
bool is_edge_by_blanks(const Sample& sample, std::size_t row, std::size_t first) {
  std::string_view rest = sample.rows[row][0];
  const std::string_view ends[] = {take_word(rest), take_word(rest)};
  if (sample.rows[row].size() > 1 || ends[1].empty() || !sample.options.separator.empty() ||
      sample.overlap({0, 1}, first) > 0)
    return false;
  for (const Row& other : std::span(sample.rows).subspan(first)) {
    for (std::string_view cell : other) {
      for (std::string_view word; !(word = take_word(cell)).empty();) {
        if (!to_real(word) && (word == ends[0] || word == ends[1])) return true;
      }
    }
  }
  return false;
}

/// What R and pandas call columns that have no names, and the headers of other tools that only name no node.
bool is_default_header(const Sample& sample, std::size_t row) {
  const Row& names = sample.rows[row];
  if (row + 1 == sample.rows.size() || names.size() < 2 || names_a_node(sample, row, row + 1)) return false;
  const std::size_t skipped = names[0].empty() ? 1 : 0;
  const auto counts = [&](const char* prefix, std::size_t from) {
    for (std::size_t column = skipped; column < names.size(); ++column) {
      if (names[column] != prefix + std::to_string(from + column - skipped)) return false;
    }
    return true;
  };
  const bool text_below = count_numbers(sample, skipped, row + 1) == 0;
  const bool all_text = std::ranges::none_of(
      names, [](const std::string& name) { return to_real(name) || name.starts_with('{'); });
  return counts("V", 1) || counts("X", 1) || counts("Column", 1) || (counts("", 0) && text_below) ||
         (all_text && skipped > 0) ||
         (all_text && names.size() > 2 &&
          (!paired_columns(names).empty() || std::ranges::any_of(names, describes_edges)) &&
          std::ranges::none_of(std::span(sample.rows).subspan(row + 1),
                               [&](const Row& other) { return other.back() == names.back(); }));
}

/// NumPy, STRING and BioGRID put it in a comment.
Row commented_header(const Sample& sample, std::size_t width) {
  Row found;
  for (std::string_view comment : sample.head_comments) {
    comment.remove_prefix(std::min(comment.find_first_not_of("#%/ \t"), comment.size()));
    Rows row(comment, sample.separator);
    if (comment.find('"') != std::string::npos || !row.next() || row.comment()) continue;
    const Row names = row.copy();
    const bool fits = names.size() == width || (names.size() > width && sample.separator != kBlanks);
    if (fits && (names_columns(names, sample.options) || (width == 3 && weight_rank(names[2]) == 2) ||
                 (width > 3 && sample.separator != kBlanks && !paired_columns(names).empty())))
      found = names;
  }
  return found;
}

}  // namespace

Header find_header(const Sample& sample, const Listing& listing) {
  const std::vector<Row>& rows = sample.rows;
  const ReadOptions& options = sample.options;
  const std::size_t reach = std::min(kMostTitleRows, rows.size());
  const std::size_t width = sample.usual_width();
  // pandas leaves the two levels of a stacked matrix unnamed.
  if (rows[0].size() == 3 && rows[0][0].empty() && rows[0][1].empty() && options.header != false)
    return {{"Var1", "Var2", rows[0][2]}, sample.lines[0], 1};
  Header header;
  std::size_t found = kNoColumn;
  for (std::size_t row = 0; row < reach && found == kNoColumn && options.header != false; ++row) {
    if (names_columns(rows[row], options)) found = row;
  }
  if (found == kNoColumn) {
    const auto is_title = [&](const Row& row) {
      return !to_real(row[0]) && (row.size() == 1 || row.size() > width);
    };
    std::size_t& first = header.first;
    while (first + 1 < reach && width > 1 && is_title(rows[first])) ++first;
    for (std::size_t row = first; row < reach && options.header != false; ++row) {
      const bool numbers_below =
          count_numbers(sample, 0, first) + count_numbers(sample, 1, first) == 2 * (rows.size() - row - 1);
      if (heads_numbers(sample, row) && (row == first || numbers_below)) found = row;
    }
    if (found == kNoColumn && options.header.value_or(is_default_header(sample, first))) found = first;
    if (found != kNoColumn)
      listing.notify(
          fmt::format("line {} is read as the header (--header no makes it an edge)", sample.lines[found]));
  }
  const std::size_t titles = found == kNoColumn ? header.first : found;
  // Words that name nodes are no title. They are an edge whose names hold the separator.
  for (std::size_t title = 0; found == kNoColumn && title < titles; ++title) {
    if (rows[title].size() > width && names_a_node(sample, title, titles))
      fail_at(sample.lines[title],
              "the row has {} fields where others have {}; quote names that hold a separator, or begin a "
              "title with #",
              rows[title].size(), width);
    if (is_edge_by_blanks(sample, title, titles))
      fail_at(sample.lines[title],
              "this may be a title, or an edge that a blank parts; begin a title with #, or quote the names "
              "and pass --separator blank");
  }
  if (titles > 0)
    listing.notify(fmt::format("skipped {} title line{} at the top", titles, titles == 1 ? "" : "s"));
  if (found != kNoColumn) return {rows[found], sample.lines[found], found + 1};
  if (options.header != false) header.names = commented_header(sample, sample.usual_width(header.first));
  return header;
}

bool names_a_node(const Sample& sample, std::size_t row, std::size_t first) {
  for (std::size_t other = first; other < sample.rows.size(); ++other) {
    for (const std::size_t column : {0, 1}) {
      const std::string_view name = sample.cell(other, column);
      if (!name.empty() && (!to_real(name) || sample.rows[row].size() <= sample.rows[other].size() + 2) &&
          std::ranges::count(sample.rows[row], name) > 0)
        return true;
    }
  }
  return false;
}

std::size_t count_numbers(const Sample& sample, std::size_t column, std::size_t first) {
  std::size_t count = 0;
  for (std::size_t row = first; row < sample.rows.size(); ++row)
    count += to_real(sample.cell(row, column)) ? 1 : 0;
  return count;
}

bool is_serial(const Sample& sample, std::size_t column, std::size_t first) {
  const std::uint64_t start = to_count(sample.cell(first, column)).value_or(2);
  for (std::size_t row = first; row < sample.rows.size(); ++row) {
    if (to_count(sample.cell(row, column)) != start + (row - first)) return false;
  }
  return start < 2;
}

}  // namespace modcsa::io
