// Partitions as tables: a node and its community in each row, or only the community.
#include <utility>

#include "io/partition/partition_file.hpp"
#include "io/tables/column_names.hpp"
#include "io/tables/listing.hpp"
#include "io/tables/table.hpp"

namespace modcsa::io {
namespace {

bool names_key(std::string_view text) {
  return lower(text) == "node" || lower(text) == "id";
}

/// The line of a header that stands below a title, and otherwise 0.
std::size_t header_line(Rows rows) {
  for (std::size_t row = 0; row < kMostTitleRows && rows.next_data(); ++row) {
    if (std::ranges::any_of(rows.fields(), names_key) && std::ranges::any_of(rows.fields(), names_community))
      return rows.line();
  }
  return 0;
}

/// `below` is at the top row.
bool is_header(const Row& top, Rows below) {
  if (std::ranges::any_of(top, names_community) || names_key(top[0]) || top[0].empty()) return true;
  // A word above numbers.
  const std::size_t column = std::min<std::size_t>(top.size() - 1, 1);
  if (to_real(top[column]) || marks_a_gap(top[column])) return false;
  std::size_t numbers = 0;
  for (std::size_t row = 0; row < 1000 && below.next_data(); ++row) {
    const std::string_view label = below.field(below.fields().size() == top.size() + 1 ? column + 1 : column);
    if (!to_real(label) && !is_no_label(label)) return false;
    ++numbers;
  }
  return numbers > 2 && (top.size() > 1 || top[0] == "x");
}

/// "partition_0" and "partition_1" have one stem, and so have Seurat's "res.0.5" and "res.1".
std::string_view stem_of(std::string_view title) {
  return title.substr(0, title.find_last_not_of("0123456789.") + 1);
}

std::size_t column_of_labels(const Row& titles, const PartitionOptions& options) {
  if (!options.column.empty()) {
    const std::size_t named = find_column(titles, options.column);
    const std::size_t column = named != kNoColumn ? named : to_count(options.column).value_or(0) - 1;
    if (column < titles.size()) return column;
    throw Error(fmt::format(
        "there is no column {} for --column; {}give a name from the header, or a number from 1 to {}",
        shown(options.column), did_you_mean(options.column, titles), titles.size()));
  }
  if (const auto titled = std::ranges::find_if(titles, names_community); titled != titles.end())
    return titled - titles.begin();
  std::vector<std::size_t> columns;
  for (std::size_t column = 1; column < titles.size(); ++column) {
    const std::string title = lower(titles[column]);
    if (title != "mode" && title != "layer" && title != "confidence" && title != "next_id" &&
        !names_key(title))
      columns.push_back(column);
  }
  if (columns.empty()) return titles.size() - 1;
  const bool series = columns.size() > 1 && stem_of(titles[columns[0]]) == stem_of(titles[columns[1]]);
  if (columns.size() == 1 || (names_key(titles[0]) && !series)) return columns[0];
  throw Error(
      fmt::format("the table may hold several partitions, from {} to {}; pass --column with the one to read",
                  shown(titles[columns.front()]), shown(titles[columns.back()])));
}

/// A TSV file in which some name could run was never defused, so its apostrophes belong to its names.
void undo_defusing(GivenPartition& file, char separator) {
  const auto could_run = [](const std::string& name) {
    return !name.starts_with('\'') && needs_defusing(name, '\t');
  };
  if (separator == '\t' && std::ranges::any_of(file.names, could_run)) return;
  for (std::vector<std::string>* column : {&file.names, &file.modes, &file.layers}) {
    for (std::string& text : *column) {
      if (text.starts_with('\'') && needs_defusing(text, separator)) text.erase(0, 1);
    }
  }
}

/// SNAP and MCL list the nodes of a community on each line. False, with nothing read, for any other table.
bool parse_lists(Rows rows, GivenPartition& file) {
  GivenPartition lists;
  NameTable seen;
  const std::size_t first_width = rows.fields().size();
  bool wide = false;
  bool ragged = false;
  std::size_t count = 0;
  for (bool more = true; more; more = rows.next_data(), ++count) {
    wide = wide || rows.fields().size() > 2;
    ragged = ragged || rows.fields().size() != first_width;
    for (const std::string_view name : rows.fields()) {
      lists.names.emplace_back(name);
      add_label(lists, std::to_string(count));
      seen.intern(name);
    }
    // The labels of a table soon repeat.
    if (count == 1000 && !ragged && seen.names.size() < lists.names.size()) return false;
  }
  if (!wide || (!ragged && seen.names.size() < lists.names.size())) return false;
  if (seen.names.size() < lists.names.size())
    throw Error(
        "the rows differ in length, as with one community a line, but some node is in several; give each one "
        "community, or export a table of nodes and communities with a header");
  file = std::move(lists);
  file.further.emplace_back("one community a line");
  return true;
}

/// Leaves each node's cluster at that level, or its final one if that lies higher.
void keep_level(GivenPartition& file, const std::vector<bool>& is_final, std::uint64_t level) {
  const std::vector<std::uint32_t> levels = std::exchange(file.levels, {});
  const auto filter = [&](auto& values) {
    std::erase_if(values, [&](const auto& value) {
      const std::size_t row = &value - values.data();
      return levels[row] != level && !(is_final[row] && levels[row] < level);
    });
  };
  filter(file.labels);
  for (std::vector<std::string>* column : {&file.names, &file.modes, &file.layers}) filter(*column);
}

}  // namespace

bool names_community(std::string_view text) {
  std::string word = lower(text);
  std::erase_if(word, [](char c) { return c == '_' || c == ' ' || c == '.'; });
  if (word.ends_with("id")) word.resize(word.size() - 2);
  return word == "community" || word == "cluster" || word == "membership" || word == "modularityclass" ||
         word == "module" || word == "group" || word == "partition";
}

bool is_no_label(std::string_view text) {
  return text.empty() || marks_a_gap(text) || lower(text) == "nan" || to_real(text) == -1.0;
}

void parse_partition_table(std::string_view text, PartitionOptions options, Levels levels,
                           GivenPartition& file) {
  const bool own = text.starts_with("node\t") || text.starts_with("node,");
  const Table table(text, own ? text[4] : usual_separator(text));
  Rows rows = table.rows();
  const std::size_t first_line = header_line(rows);
  do {
    if (!rows.next_data()) return;
  } while (rows.line() < first_line);
  const auto holds = [&](const std::string& what) {
    if (std::ranges::count(file.further, what) == 0) file.further.push_back(what);
  };
  if (rows.line() > 1) holds("comments");
  Row top = rows.copy();
  std::optional<std::uint64_t> level;
  if (std::ranges::count(top, "is_final") > 0)
    level =
        to_count(std::string_view(options.column)
                     .substr(std::min(options.column.find_first_not_of("level_ "), options.column.size())));
  if (level) options.column.clear();
  const bool header = is_header(top, rows) || (!to_count(options.column) && !options.column.empty());
  if (header ? !rows.next() : options.column.empty() && parse_lists(rows, file)) return;
  // R writes no name over its row names.
  if (header && rows.fields().size() == top.size() + 1 && !names_key(top[0])) top.insert(top.begin(), "");
  const bool named = top.size() > 1 || (!header && rows.cells() > 1);
  const std::size_t column = header || !options.column.empty()
                                 ? column_of_labels(header ? top : Row(top.size()), options)
                                 : static_cast<std::size_t>(named);
  const bool counts_rows = top[0].empty() && column > 1 && to_count(rows.field(0));
  const std::size_t name_column = column == 0 || counts_rows ? 1 : 0;
  const auto column_named = [&](const char* title) -> std::size_t {
    return header ? std::ranges::find(top, title, lower) - top.begin() : top.size();
  };
  const std::size_t mode_column = column_named("mode");
  const std::size_t layer_column = column_named("layer");
  const std::size_t level_column = column_named("is_final") < top.size() ? column_named("level") : top.size();
  const std::size_t final_column = column_named("is_final");
  const std::size_t next_column = column_named("next_id");
  std::vector<bool> is_final;
  for (std::size_t other = 0; other < top.size(); ++other) {
    if (other != column && other != name_column && other != mode_column && other != layer_column &&
        other != next_column)
      holds(header ? top[other] : "further columns");
  }
  for (bool more = true; more; more = rows.next()) {
    if (rows.comment() && header) rows.split_comment();
    const bool misfit =
        (rows.cells() <= column && !options.nodes_may_differ) || (!named && rows.fields().size() > 1);
    if (rows.comment() && (!header || misfit || rows.field(column).empty())) {
      holds("comments");
      continue;
    }
    if (misfit)
      fail_at(rows.line(), "a row needs {}",
              named ? "a node and its community" : "one community, as the first has");
    if (rows.fields().size() > top.size()) holds("further columns");
    add_label(file, rows.field(column));
    if (named) file.names.emplace_back(rows.field(name_column));
    if (mode_column < top.size()) file.modes.emplace_back(rows.field(mode_column));
    if (level_column < top.size()) {
      const std::uint64_t own = to_count(rows.field(level_column)).value_or(UINT64_MAX);
      if (own > file.levels.size())
        fail_at(rows.line(), "{} is no level of this hierarchy", shown(rows.field(level_column)));
      file.levels.push_back(static_cast<std::uint32_t>(own));
      is_final.push_back(to_number(rows.field(final_column)) == 1.0);
    }
    if (next_column < top.size())
      file.next_id = std::max(file.next_id, to_count(rows.field(next_column)).value_or(0));
    if (layer_column < top.size()) file.layers.emplace_back(rows.field(layer_column));
  }
  undo_defusing(file, table.separator);
  if (!file.levels.empty() && level > std::ranges::max(file.levels))
    throw Error(fmt::format("the hierarchy has no level {}; give --column a level from 0 to {}", *level,
                            std::ranges::max(file.levels)));
  if (!file.levels.empty() && (level || levels == Levels::kOne))
    keep_level(file, is_final, level.value_or(UINT64_MAX));
}

}  // namespace modcsa::io
