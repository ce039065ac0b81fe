// Rows and comments in the midst of a table that are no edges.
#include "io/tables/rules.hpp"

namespace modcsa::io::rules {
namespace {

[[noreturn]] void refuse_two_tables(const Rows& row) {
  fail_at(row.line(),
          "a second table begins here, as when nodes and edges share a file; export the edges alone, or pass "
          "--format edges if all rows are edges");
}

}  // namespace

bool repeated_header(Evidence& table) {
  const Row& names = table.header.names;
  const auto is_repeat = [&](std::size_t column) {
    return lower(table.row->field(column)) == lower(names[column]);
  };
  const EdgeLayout& layout = table.layout;
  if (!layout.header_may_repeat || !is_repeat(layout.source) || !is_repeat(layout.target) ||
      to_real(table.row->field(layout.weight)))
    return false;
  for (const std::size_t column : {layout.weight, layout.layer}) {
    if (column < names.size() && !is_repeat(column))
      fail_at(
          table.row->line(),
          "the header comes again with its columns in another order; export all parts with the same columns");
  }
  return true;
}

bool second_header(Evidence& table) {
  const auto& fields = table.row->fields();
  const auto has_value = [](std::string_view field) {
    return !field.empty() && !is_letter(field.back()) && to_real(field);
  };
  if (!table.options.format.empty() || fields.size() < 2 || table.listing.list.edges.empty() ||
      std::ranges::any_of(fields, has_value))
    return false;
  const bool of_nodes =
      names_nodes(fields[0]) && (describes_nodes(fields[1]) || sounds_like_column(fields[1]));
  if (of_nodes || find_ends(table.row->copy())) refuse_two_tables(*table.row);
  return false;
}

bool row_without_ends(Evidence& table) {
  const bool empty = table.row->field(table.layout.source).empty() &&
                     table.row->field(table.layout.target).empty() &&
                     table.row->field(table.layout.weight).empty();
  if (!empty || !table.layout.has_header) return false;
  ++table.rows_without_ends;
  return true;
}

bool end_mark(Evidence& table) {
  const std::string_view mark = table.row->field(0);
  const bool loop = table.row->field(1) == mark || (table.row->fields().size() == 1 && mark.starts_with('-'));
  if (!loop || !(to_real(mark).value_or(1) <= 0) || table.listing.list.edges.empty() ||
      Rows(*table.row).next_data())
    return false;
  table.listing.notify(
      fmt::format("line {} is read as a mark of the end, and as no edge", table.row->line()));
  return true;
}

bool edges_below_nodes(Evidence& table) {
  const std::string_view comment = table.row->raw();
  if (comment.size() > 40) return false;
  const std::string words = lower(comment);
  const auto has = [&](const char* word) { return words.find(word) != std::string::npos; };
  const bool edges = has("edge") || has("link") || has("arcs");
  if (edges && table.among_nodes && !table.listing.list.edges.empty() && table.options.format.empty())
    refuse_two_tables(*table.row);
  if (edges || has("node") || has("vert")) table.among_nodes = !edges && table.listing.list.edges.empty();
  return false;
}

}  // namespace modcsa::io::rules
