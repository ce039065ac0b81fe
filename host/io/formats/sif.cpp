// Cytoscape's simple interaction format: a source, a relation and its targets on each line.
#include <unordered_set>

#include "io/formats/all_formats.hpp"

namespace modcsa::io {
namespace {

/// One tab anywhere means that names may hold blanks.
char separator_of_sif(std::string_view text) {
  return text.find('\t') != std::string::npos ? '\t' : kBlanks;
}

/// Many a table has SIF's extension, but a header, or its two ends side by side.
bool is_other_table(const Sample& sample) {
  constexpr std::size_t kEnoughRows = 8;
  if (sample.rows.empty()) return false;
  const Row& top = sample.rows.front();
  const auto shares_relation = [&](const Row& row) { return row.size() > 1 && row[1] == top[1]; };
  const bool header = top.size() > 2 && std::ranges::count_if(sample.rows, shares_relation) == 1 &&
                      (sample.rows.size() >= kEnoughRows || describes_edges(top[1]) ||
                       std::ranges::count(paired_columns(top), Ends{0, 2}) > 0) &&
                      !sample.names_a_node(0, 1);
  return header || sample.has_named_ends() || sample.overlap({0, 1}) > sample.overlap({0, 2}) ||
         (sample.table.text.find(',') != std::string::npos &&
          std::ranges::all_of(sample.rows, [](const Row& row) { return row.size() == 1; }));
}

/// Nodes have any number of targets. If every row has the same, and more than one, they are columns.
void check_columns(const Sample& sample) {
  constexpr std::size_t kColumnsToTry = 8;
  if (sample.rows.size() < 2 || sample.rows.front().size() < 4) return;
  const std::size_t width = sample.rows.front().size();
  if (!std::ranges::all_of(sample.rows, [&](const Row& row) { return row.size() == width; })) return;
  for (std::size_t column = 2; column < std::min(width, kColumnsToTry); ++column) {
    if (sample.overlap({0, column}) > 0) continue;
    fail_at(
        sample.lines.front(),
        "column {} may hold targets, but none of them is a source; pass --format sif if it does, or --format "
        "edges with --source and --destination. If names hold blanks, export the list with tabs instead",
        column + 1);
  }
}

}  // namespace

bool announces_sif(std::string_view text, std::string_view path) {
  if (!path.ends_with(".sif")) return false;
  const ReadOptions options;
  return !is_other_table(Sample({text, separator_of_sif(text)}, options));
}

Fit fit_of_sif(const Sample& sample) {
  if (sample.rows.size() < 3 || (sample.table.separator != '\t' && sample.table.separator != kBlanks))
    return Fit::kNo;
  std::unordered_set<std::string_view> relations;
  for (const Row& row : sample.rows) {
    if (row.size() == 2 || (row.size() > 2 && to_real(row[1]))) return Fit::kNo;
    if (row.size() > 2) relations.insert(row[1]);
  }
  if (relations.empty() || is_other_table(sample) || sample.overlap({0, 1}) > 0 ||
      sample.overlap({0, 2}) == 0)
    return Fit::kNo;
  const auto is_usual = [](std::string_view relation) {
    return relation == "pp" || relation == "pd" || relation.starts_with("interacts") ||
           relation.starts_with("controls-");
  };
  return std::ranges::any_of(relations, is_usual) ? Fit::kSure : Fit::kNo;
}

void read_sif(std::string_view text, Listing& listing) {
  const char separator = separator_of_sif(text);
  if (listing.options.format.empty()) check_columns(Sample({text, separator}, listing.options));
  NameTable names;
  Rows rows(text, separator);
  rows.keep_marks();
  while (rows.next()) {
    if (rows.comment() && (rows.raw().size() < 2 || is_blank(rows.raw()[1]) || !rows.try_comment())) continue;
    const auto& fields = rows.fields();
    if (rows.comment() && fields.size() != 3) continue;
    if (fields[0].empty() || fields.size() == 2)
      fail_at(rows.line(),
              "a row needs a source, a relation and a target, or one node alone; --format edges reads an "
              "edge list");
    const std::uint32_t source = names.intern(fields[0]);
    for (std::size_t column = 2; column < fields.size(); ++column) {
      if (!fields[column].empty()) listing.add(source, names.intern(fields[column]), 1, Direction::kUnstated);
    }
  }
  listing.list.nodes = static_cast<std::uint32_t>(names.names.size());
  listing.list.names = std::move(names.names);
  listing.list.ordered_by_appearance = true;
}

Format sif_format() {
  return {.name = "sif",
          .read = read_sif,
          .announces = announces_sif,
          .fit = fit_of_sif,
          .reading = "SIF, with a relation between the ends",
          .extensions = {".sif"},
          .example = "a pp b\nb pp c\nc\n"};
}

}  // namespace modcsa::io
