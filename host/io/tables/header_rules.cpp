// Where the data of a table of edges begins, and what its columns are called.
#include "io/tables/rules.hpp"

namespace modcsa::io::rules {
namespace {

bool names_columns(const Row& row, const ReadOptions& options) {
  for (const std::string* option : {&options.source, &options.destination, &options.weight, &options.layer}) {
    if (!option->empty() && !to_count(*option) && find_column(row, *option) != kNoColumn) return true;
  }
  return find_ends(row).has_value();
}

/// Whether either of the row's first two cells is in those columns again, from row `first` on.
bool has_known_end(const Sample& sample, std::size_t row, std::size_t first) {
  return std::ranges::any_of(std::span(sample.rows).subspan(first), [&](const Row& other) {
    const auto is_end = [&](std::string_view name) {
      return !name.empty() && (name == other[0] || (other.size() > 1 && name == other[1]));
    };
    return is_end(sample.cell(row, 0)) || is_end(sample.cell(row, 1));
  });
}

/// Whether some column is all numbers below this row, and is not one here.
bool heads_numbers(const Sample& sample, std::size_t row) {
  const auto number_at = [&](std::size_t column) { return to_real(sample.cell(row, column)).has_value(); };
  const std::size_t below = sample.rows.size() - row - 1;
  for (std::size_t column = 0; column < sample.rows[row].size() && below > 0; ++column) {
    // A row of nodes with one bad value is an edge with a mistake.
    if (column >= 2 && weight_rank(sample.cell(row, column)) == 0 && has_known_end(sample, row, row + 1))
      return false;
    if (column >= 2 && number_at(0) && number_at(1)) return false;
    if (marks_a_gap(sample.cell(row, column)) || to_truth(sample.cell(row, column))) continue;
    if (column < 2 && number_at(1 - column) && !sample.cell(row, column).empty()) continue;
    if (!number_at(column) && sample.numbers(column, row + 1) == below) return true;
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
  if (row + 1 == sample.rows.size() || names.size() < 2 || sample.names_a_node(row, row + 1)) return false;
  const std::size_t skipped = names[0].empty() ? 1 : 0;
  const auto counts = [&](const char* prefix, std::size_t from) {
    for (std::size_t column = skipped; column < names.size(); ++column) {
      if (names[column] != prefix + std::to_string(from + column - skipped)) return false;
    }
    return true;
  };
  const bool text_below = sample.numbers(skipped, row + 1) == 0;
  const bool all_text = std::ranges::none_of(
      names, [](const std::string& name) { return to_real(name) || name.starts_with('{'); });
  return counts("V", 1) || counts("X", 1) || counts("Column", 1) || (counts("", 0) && text_below) ||
         (all_text && skipped > 0) ||
         (all_text && names.size() > 2 &&
          (!paired_columns(names).empty() || std::ranges::any_of(names, describes_edges)) &&
          std::ranges::none_of(std::span(sample.rows).subspan(row + 1),
                               [&](const Row& other) { return other.back() == names.back(); }));
}

Row header_in_comments(const Sample& sample, std::size_t width) {
  Row found;
  for (std::string_view comment : sample.head_comments) {
    comment.remove_prefix(std::min(comment.find_first_not_of("#%/ \t"), comment.size()));
    Rows row(comment, sample.table.separator);
    if (comment.find('"') != std::string::npos || !row.next() || row.comment()) continue;
    const Row names = row.copy();
    const bool fits = names.size() == width || (names.size() > width && sample.table.separator != kBlanks);
    if (fits && (names_columns(names, sample.options) || (width == 3 && weight_rank(names[2]) == 2) ||
                 (width > 3 && sample.table.separator != kBlanks && !paired_columns(names).empty())))
      found = names;
  }
  return found;
}

bool take_header(Evidence& table, std::size_t row) {
  table.header = {table.sample.rows[row], table.sample.lines[row], row + 1};
  return true;
}

bool guess_header(Evidence& table, std::size_t row) {
  table.listing.notify(
      fmt::format("line {} is read as the header (--header no makes it an edge)", table.sample.lines[row]));
  return take_header(table, row);
}

/// How many rows at the top may be the header.
std::size_t reach_of(const Evidence& table) {
  return table.options.header == false ? 0 : std::min(kMostTitleRows, table.sample.rows.size());
}

}  // namespace

bool stacked_matrix(Evidence& table) {
  const Row& top = table.sample.rows[0];
  if (reach_of(table) == 0 || top.size() != 3 || !top[0].empty() || !top[1].empty()) return false;
  table.header = {{"Var1", "Var2", top[2]}, table.sample.lines[0], 1};
  return true;
}

bool known_header(Evidence& table) {
  const Sample& sample = table.sample;
  // Below an edge the words of a header are nodes, unless a title has come between.
  bool below_edge = false;
  for (std::size_t row = 0; row < reach_of(table); ++row) {
    if (!below_edge && names_columns(sample.rows[row], table.options)) return take_header(table, row);
    below_edge = sample.rows[row].size() == sample.usual_width() &&
                 (below_edge || has_known_end(sample, row, row + 1));
  }
  return false;
}

bool words_above_numbers(Evidence& table) {
  const Sample& sample = table.sample;
  const std::size_t first = table.header.first;
  const std::size_t numbers = table.numbers(0) + table.numbers(1);
  for (std::size_t row = reach_of(table); row-- > first;) {
    if (heads_numbers(sample, row) && (row == first || numbers == 2 * (sample.rows.size() - row - 1)))
      return guess_header(table, row);
  }
  return false;
}

bool default_header(Evidence& table) {
  const std::size_t first = table.header.first;
  return table.options.header.value_or(is_default_header(table.sample, first)) && guess_header(table, first);
}

bool edge_among_titles(Evidence& table) {
  const Sample& sample = table.sample;
  const std::size_t titles = table.header.first;
  const std::size_t width = sample.usual_width();
  for (std::size_t title = 0; title < titles; ++title) {
    if (sample.rows[title].size() > width && sample.names_a_node(title, titles))
      fail_at(sample.lines[title],
              "the row has {} fields where others have {}; quote names that hold a separator, or begin a "
              "title with #",
              sample.rows[title].size(), width);
    if (is_edge_by_blanks(sample, title, titles))
      fail_at(sample.lines[title],
              "this may be a title, or an edge that a blank parts; begin a title with #, or quote the names "
              "and pass --separator blank");
  }
  return false;
}

bool commented_header(Evidence& table) {
  if (reach_of(table) > 0)
    table.header.names = header_in_comments(table.sample, table.sample.usual_width(table.header.first));
  return !table.header.names.empty();
}

}  // namespace modcsa::io::rules
