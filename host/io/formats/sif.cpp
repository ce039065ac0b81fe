// Cytoscape's simple interaction format: a source, a relation and its targets on each line.
#include <unordered_set>

#include "io/formats/readers.hpp"

namespace modcsa::io {

bool announces_sif(std::string_view text, std::string_view path) {
  return path.ends_with(".sif") && !text.starts_with("PARTICIPANT_A");
}

Fit fit_of_sif(const Sample& sample) {
  if (sample.rows.size() < 3 || sample.has_named_ends() ||
      (sample.separator != '\t' && sample.separator != kBlanks))
    return Fit::kNo;
  std::unordered_set<std::string_view> relations;
  for (const Row& row : sample.rows) {
    if (row.size() == 2 || (row.size() > 2 && to_real(row[1]))) return Fit::kNo;
    if (row.size() > 2) relations.insert(row[1]);
  }
  if (relations.empty() || sample.overlap({0, 1}) > 0 || sample.overlap({0, 2}) == 0) return Fit::kNo;
  const auto is_usual = [](std::string_view relation) {
    return relation == "pp" || relation == "pd" || relation.starts_with("interacts") ||
           relation.starts_with("controls-");
  };
  return std::ranges::any_of(relations, is_usual) ? Fit::kSure : Fit::kNo;
}

void read_sif(std::string_view text, Listing& listing) {
  // One tab anywhere means that names may hold blanks.
  const char separator = text.find('\t') != std::string::npos ? '\t' : kBlanks;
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
}

}  // namespace modcsa::io
