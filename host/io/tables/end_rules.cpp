// Which two columns of a table are the ends of its edges.
#include <cmath>

#include "io/tables/rules.hpp"

namespace modcsa::io {

std::vector<std::size_t> free_columns(const Evidence& table) {
  const Row& names = table.header.names;
  std::size_t first = 0;
  for (; first + 2 < names.size(); ++first) {
    const std::string name = lower(names[first]);
    const bool counts =
        (name == "id" || name == "index" || name == "x") && table.sample.is_serial(first, table.header.first);
    if (!name.empty() && !name.starts_with("unnamed: ") && name != "...1" && !counts) break;
  }
  std::vector<std::size_t> free;
  for (std::size_t column = first; column < table.layout.width; ++column) {
    if (column != table.layout.layer && (names.empty() || weight_rank(names[column]) < 2))
      free.push_back(column);
  }
  std::vector<std::size_t> narrowed = free;
  std::erase_if(narrowed,
                [&](std::size_t column) { return !names.empty() && describes_edges(names[column]); });
  // "year,name,value" is two modes and a weight.
  const bool meet = narrowed.size() >= 2 && weight_rank(names.empty() ? "" : names[narrowed[1]]) == 0 &&
                    table.overlap({narrowed[0], narrowed[1]}) >= table.overlap({free[0], free[1]}) &&
                    table.is_numeric(narrowed[0]) == table.is_numeric(narrowed[1]);
  return meet ? narrowed : free;
}

namespace rules {
namespace {

constexpr double kManyMeet = 0.3;  ///< An overlap that is no accident.
constexpr std::size_t kEnoughRows = 8;

Ends usual_ends(const Evidence& table) {
  return {table.free[0], table.free[1]};
}

bool take_ends(Evidence& table, Ends ends) {
  std::tie(table.layout.source, table.layout.target) = ends;
  return true;
}

bool guess_ends(Evidence& table, Ends ends) {
  const Row& names = table.header.names;
  if (!names.empty() && table.layout.width > 2 && (table.free.size() > 2 || ends != Ends{0, 1}))
    table.listing.notify(
        fmt::format("edges run from column {} to {} (--source and --destination choose others)",
                    shown(names[ends.first]), shown(names[ends.second])));
  return take_ends(table, ends);
}

[[noreturn]] void ask_for_ends(const Evidence& table, Ends rival) {
  const Ends usual = usual_ends(table);
  const bool spaced = table.layout.separator == kBlanks && !table.is_numeric(rival.first);
  fail_at(table.line(),
          "columns {0} and {1} look more like the ends of edges than {2} and {3}; pass --source {0} "
          "--destination {1}, or --source {2} --destination {3}{4}",
          rival.first + 1, rival.second + 1, usual.first + 1, usual.second + 1,
          spaced ? ". If names hold blanks, export the list with tabs or commas instead" : "");
}

/// The first rows of a long list may be too few to meet.
Sample longer_sample(const Evidence& table) {
  return {table.sample.table, table.options, 500'000};
}

/// Two columns whose values meet far more often than those of the first two.
std::optional<Ends> rival_in(const Sample& sample, const Evidence& table) {
  constexpr double kClear = 3;
  const std::vector<std::size_t>& free = table.free;
  const Row& names = table.header.names;
  const bool has_keys =
      sample.distinct(free[0], table.header.first) + table.header.first == sample.rows.size();
  std::optional<Ends> best;
  double most = kClear * sample.overlap(usual_ends(table), table.header.first);
  for (std::size_t second = 2; second < std::min<std::size_t>(free.size(), 8) && most < 1 && !best;
       ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      const Ends pair{free[first], free[second]};
      const bool numbers = table.is_numeric(pair.first) && table.is_numeric(pair.second);
      // Weights and other numbers often look like numbered nodes, but not after a column of times or keys, or
      // around one of text.
      const bool after_first = first == 1 && second == 2 && (table.is_numeric(free[0]) || has_keys);
      const bool around_text = first == 0 && second == 2 && !table.is_numeric(free[1]);
      if ((numbers && !after_first && !around_text) ||
          (!names.empty() && weight_rank(names[pair.second]) > 0))
        continue;
      const double overlap = sample.overlap(pair, table.header.first);
      if (overlap > most && (numbers || first >= 2 ? overlap >= kManyMeet : overlap > 0))
        std::tie(best, most) = std::pair(pair, overlap);
    }
  }
  return best;
}

}  // namespace

bool joined_ends(Evidence& table) {
  if (!table.options.source.empty() || !table.options.destination.empty() || find_ends(table.header.names))
    return false;
  for (const char* name : {"name", "shared name"}) {
    const std::size_t column = find_column(table.header.names, name);
    const auto is_joined = [&](const Row& row) { return column < row.size() && split_joined(row[column]); };
    if (!std::ranges::all_of(std::span(table.sample.rows).subspan(table.header.first), is_joined)) continue;
    table.listing.notify(fmt::format(
        "both ends are read from column {} (--source and --destination choose others)", shown(name)));
    table.layout.joined = true;
    return take_ends(table, {column, column});
  }
  return false;
}

bool too_few_columns(Evidence& table) {
  if (table.free.size() >= 2) return false;
  fail_at(table.line(),
          "an edge needs two nodes, parted by a tab, comma, semicolon, bar or space; --separator names "
          "another mark, and --format another format");
}

bool chosen_ends(Evidence& table) {
  const ReadOptions& options = table.options;
  if (options.source.empty() && options.destination.empty()) return false;
  Ends ends = find_ends(table.header.names).value_or(usual_ends(table));
  if (!options.source.empty()) ends.first = table.column_of(options.source, "--source");
  if (!options.destination.empty()) ends.second = table.column_of(options.destination, "--destination");
  if (ends.first == ends.second)
    throw Error("both ends of an edge would come from one column; pass --source and --destination");
  return take_ends(table, ends);
}

bool named_ends(Evidence& table) {
  const std::optional<Ends> ends = find_ends(table.header.names);
  return ends && take_ends(table, *ends);
}

bool separator_in_names(Evidence& table) {
  const char separator = table.layout.separator;
  if (table.layout.has_header || !table.options.separator.empty() || separator == kBlanks ||
      separator == '\t' || table.overlap(usual_ends(table)) > 0)
    return false;
  const std::vector<Row>& rows = table.sample.rows;
  NameTable sources;
  for (const Row& row : rows) sources.intern(row[0]);
  const auto meets = [&](const Row& row) {
    const std::size_t blank = row.size() > 2 ? row[1].rfind(' ') : std::string::npos;
    return blank != std::string::npos && sources.contains(std::string_view(row[1]).substr(blank + 1));
  };
  if (4 * std::ranges::count_if(rows, meets) < std::ssize(rows)) return false;
  fail_at(table.line(),
          "blanks seem to part names that hold both blanks and '{0}'; export the list with tabs instead, "
          "or pass --separator '{0}'",
          separator);
}

bool only_pair(Evidence& table) {
  const Ends usual = usual_ends(table);
  if (table.free.size() == 2) return guess_ends(table, usual);
  // V1 and V2 are no pair before V3.
  const Row& names = table.header.names;
  return std::ranges::count(paired_columns(names), usual) > 0 && !names[table.free[2]].ends_with('3') &&
         guess_ends(table, usual);
}

bool ends_that_meet(Evidence& table) {
  const std::optional<Ends> rival = rival_in(table.sample, table);
  if (!rival || !rival_in(longer_sample(table), table)) return false;
  if (std::ranges::count(paired_columns(table.header.names), *rival) == 0) ask_for_ends(table, *rival);
  return guess_ends(table, *rival);
}

bool column_of_layers(Evidence& table) {
  const std::size_t first = table.header.first;
  const Row& names = table.header.names;
  if (table.sample.rows.size() < first + kEnoughRows ||
      (!names.empty() && weight_rank(names[table.free[2]]) > 0))
    return false;
  for (const std::size_t place : {0, 1}) {
    const Ends others{table.free[1 - place], table.free[2]};
    const auto fits = [&](const Sample& sample, double least_overlap) {
      const std::size_t nodes =
          std::min(sample.distinct(others.first, first), sample.distinct(others.second, first));
      return 2 * sample.distinct(table.free[place], first) <= nodes &&
             sample.overlap(others, first) >
                 std::max(least_overlap, sample.overlap(usual_ends(table), first));
    };
    // Words between two columns of numbers need less to speak for them.
    const double least = place == 1 && table.numbers(table.free[1]) == 0 ? kManyMeet / 3 : kManyMeet;
    if (fits(table.sample, 0) && fits(longer_sample(table), least)) ask_for_ends(table, others);
  }
  return false;
}

// A tree or a path has such a column too, but weights take fewer values than nodes do, or are fractions.
bool row_numbers(Evidence& table) {
  const Sample& sample = table.sample;
  const std::vector<std::size_t>& free = table.free;
  const std::size_t first = table.header.first;
  if (sample.rows.size() < first + kEnoughRows || !sample.is_serial(free[0], first) ||
      table.is_numeric(free[1]) != table.is_numeric(free[2]))
    return false;
  std::size_t along_path = 0;
  for (std::size_t row = first; row < sample.rows.size(); ++row) {
    if (to_count(sample.cell(row, free[1])) == to_count(sample.cell(row, free[0])).value_or(0) + 1)
      ++along_path;
    if (const double third = to_real(sample.cell(row, free[2])).value_or(0); third != std::floor(third))
      return false;
  }
  const std::size_t thirds = sample.distinct(free[2], first);
  if (2 * along_path <= sample.rows.size() && 3 * thirds > sample.distinct(free[1], first) && thirds > 1)
    ask_for_ends(table, {free[1], free[2]});
  return false;
}

bool columns_of_neighbours(Evidence& table) {
  const std::vector<std::size_t>& free = table.free;
  const auto meets_first = [&](std::size_t column) {
    return table.numbers(column) == 0 && table.overlap({0, column}) >= kManyMeet;
  };
  if (free[0] != 0 || !table.options.format.empty() || !meets_first(free[1]) || !meets_first(free[2]))
    return false;
  fail_at(table.line(),
          "columns {0} and {1} both hold nodes of column 1; pass --format adjlist{2} to link all of a row "
          "to its first, or --source 1 --destination {0}",
          free[1] + 1, free[2] + 1, table.header.line > 0 ? " --header yes" : "");
}

bool ends_in_doubt(Evidence& table) {
  constexpr std::size_t kMostPlainColumns = 5;
  const std::vector<std::size_t>& free = table.free;
  const std::size_t first = table.header.first;
  if (table.konect_weights || table.layout.dictionary || !table.options.format.empty()) return false;
  const std::vector<Ends> paired = paired_columns(table.header.names);
  const bool is_paired_elsewhere = !paired.empty() && paired.front() != usual_ends(table);
  const bool enough = table.sample.rows.size() >= first + kEnoughRows && !table.options.graph.bipartite;
  // A weight and a time are the one known way for more numbers to follow.
  const auto is_count = [&](std::size_t column) {
    return table.is_numeric(column) && !table.sample.holds_times(column, first);
  };
  const bool many_numbers = enough && !table.layout.has_header && is_count(free[0]) && is_count(free[1]) &&
                            std::ranges::count_if(free, is_count) > 3;
  const bool ends_with_weight = table.numbers(free[2]) > 0 && (table.layout.has_header || free.size() == 3 ||
                                                               table.sample.holds_times(free[3], first));
  const bool has_rival = is_paired_elsewhere || (enough && !ends_with_weight);
  if (free.size() <= kMostPlainColumns && !many_numbers &&
      !(has_rival && longer_sample(table).overlap(usual_ends(table), first) == 0))
    return false;
  const Ends rival = is_paired_elsewhere ? paired.front() : Ends{free[0], free[2]};
  fail_at(table.line(),
          "nothing says which of the {} columns are the ends; pass --source {} --destination {}, or "
          "--source {} --destination {}, or export the table with the header source,target",
          table.layout.width, free[0] + 1, free[1] + 1, rival.first + 1, rival.second + 1);
}

bool first_two(Evidence& table) {
  return guess_ends(table, usual_ends(table));
}

}  // namespace rules
}  // namespace modcsa::io
