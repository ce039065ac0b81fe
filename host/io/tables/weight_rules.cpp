// Which column of a table holds the weights of its edges.
#include "io/tables/rules.hpp"

namespace modcsa::io::rules {
namespace {

bool take_weight(Evidence& table, std::size_t column) {
  if (table.is_end(column))
    throw Error("the weights would come from a column of nodes; pass another --weight");
  const Row& names = table.header.names;
  table.layout.weight = column;
  table.listing.weight_origin =
      "column " + (column < names.size() ? shown(names[column]) : std::to_string(column + 1));
  return true;
}

/// The named columns besides ends and layers. The default headers of R and pandas say no more than none.
std::vector<std::size_t> other_columns(const Evidence& table) {
  const Row& names = table.header.names;
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < names.size(); ++column) {
    const std::string& name = names[column];
    const bool unnamed = name.empty() || name.starts_with("Unnamed: ") ||
                         (names.size() == 3 && column == 2 && (name == "V3" || name == "X3" || name == "2"));
    if (!table.is_end(column) && column != table.layout.layer && !unnamed) columns.push_back(column);
  }
  return columns;
}

std::vector<std::size_t> numeric_columns(const Evidence& table) {
  std::vector<std::size_t> columns = other_columns(table);
  std::erase_if(columns, [&](std::size_t column) { return table.numbers(column) == 0; });
  return columns;
}

std::string list_of(const Evidence& table, const std::vector<std::size_t>& columns) {
  std::string list;
  for (const std::size_t column : columns)
    list += (list.empty() ? "" : ", ") + shown(table.header.names[column]);
  return list;
}

/// A number with a currency or a unit, such as "$3" or "3 kg".
bool is_amount(std::string_view cell) {
  constexpr std::string_view kDigits = "0123456789";
  const std::size_t first = cell.find_first_of(kDigits);
  const std::size_t end = cell.find_last_of(kDigits) + 1;
  return end > 0 && to_real(cell.substr(first, end - first)) &&
         std::ranges::none_of(cell.substr(0, first), is_letter);
}

/// Ends that stand further right may be followed by what describes each of them, and the weight comes last.
std::size_t column_after_ends(const Evidence& table) {
  const EdgeLayout& layout = table.layout;
  const std::size_t third = layout.layer <= 2 ? 3 : 2;
  if (!table.is_end(third)) return third;
  std::size_t column = std::max(layout.source, layout.target) + 1;
  const bool layer_of_each_end =
      !table.is_end(1) && (table.overlap({1, column}) >= 0.5 || column + 2 == layout.width);
  if (layer_of_each_end || column == layout.layer) ++column;
  return column + 1 == layout.width ? column : kNoColumn;
}

}  // namespace

bool chosen_weight(Evidence& table) {
  const std::string& choice = table.options.weight;
  if (choice == "none") return true;
  if (table.layout.dictionary) return take_weight(table, 2);
  return !choice.empty() && take_weight(table, table.column_of(choice, "--weight"));
}

bool named_weight(Evidence& table) {
  const Row& names = table.header.names;
  const bool from_string = find_column(names, "preferredName_A") != kNoColumn;
  int best = 0;
  for (const std::size_t column : other_columns(table)) {
    const int rank = from_string && names[column] == "score" ? 1 : weight_rank(names[column]);
    if (rank > best && take_weight(table, column)) best = rank;
  }
  return best > 0;
}

bool melted_values(Evidence& table) {
  const std::vector<std::size_t> numeric = numeric_columns(table);
  if (!table.listing.dense || numeric.empty()) return false;
  std::vector<std::size_t> values = numeric;
  std::erase_if(values, [&](std::size_t column) { return names_p_values(table.header.names[column]); });
  if (values.size() != 1)
    fail_at(table.line(),
            "which values of the melted matrix are weights? Pass --weight {}, or another of {}, or none",
            shown(table.header.names[(values.empty() ? numeric : values).front()]), list_of(table, numeric));
  return take_weight(table, values.front());
}

bool unread_numbers(Evidence& table) {
  const std::vector<std::size_t> numeric = numeric_columns(table);
  if (!numeric.empty()) table.layout.unread_numbers = table.header.names[numeric.back()];
  if (!numeric.empty() && !table.options.graph.unweighted)
    table.listing.notify(
        fmt::format("columns not read as weights: {} (--weight chooses one)", list_of(table, numeric)));
  return table.layout.has_header &&
         (table.layout.width != 3 || !other_columns(table).empty() || table.header.names[2].empty());
}

bool after_the_ends(Evidence& table) {
  const EdgeLayout& layout = table.layout;
  const std::size_t column = column_after_ends(table);
  if (column >= layout.width || table.konect_weights == false) return false;
  const bool quiet = table.options.graph.unweighted || table.konect_weights.has_value();
  const auto has_amount = [&](const Row& row) { return column < row.size() && is_amount(row[column]); };
  if (table.numbers(column) == 0 &&
      !std::ranges::all_of(std::span(table.sample.rows).subspan(table.header.first), has_amount)) {
    const bool ends_are_clear = !table.options.source.empty() ||
                                table.overlap({layout.source, layout.target}) > 0 ||
                                (table.numbers(layout.source) > 0 && table.numbers(layout.target) > 0);
    if (layout.separator == kBlanks && !quiet && (table.numbers(layout.width - 1) > 0 || !ends_are_clear)) {
      fail_at(table.line(),
              "column {} is not a number, and names may hold spaces; quote them or export with tabs, or "
              "pass --weight with a column or 'none'",
              column + 1);
    }
    if (!quiet) table.listing.notify(fmt::format("column {} is not numeric, and is ignored", column + 1));
    return true;
  }
  if (!quiet && table.sample.holds_times(column, table.header.first))
    fail_at(table.line(),
            "column {0} looks like times, not weights; pass --weight none to ignore it, or --weight {0} to "
            "use it",
            column + 1);
  if (!quiet)
    table.listing.notify(
        fmt::format("column {} is read as the weight (--weight none ignores it)", column + 1));
  return take_weight(table, column);
}

}  // namespace modcsa::io::rules
