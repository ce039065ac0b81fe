// yEd's Trivial Graph Format: nodes with their labels, a line "#", and then edges with theirs.
#include "io/formats/all_formats.hpp"
#include "io/formats/attributed.hpp"

namespace modcsa::io {

Fit fit_of_tgf(const Sample& sample) {
  NameTable ids;
  bool numbered = true;
  Lines lines(sample.table.text);
  for (std::string_view line; lines.next(line) && trim(line) != "#";) {
    const std::string_view id = take_word(line);
    if (id.empty()) continue;
    if (!to_count(id) || ids.contains(id)) return Fit::kNo;
    ids.intern(id);
    numbered = numbered && to_real(take_word(line));
  }
  bool has_edges = false;
  for (std::string_view line; lines.next(line);) {
    if (trim(line).empty()) continue;
    if (!ids.contains(take_word(line)) || !ids.contains(take_word(line))) return Fit::kNo;
    has_edges = true;
  }
  // Nodes whose labels are numbers look like edges.
  return !has_edges ? Fit::kNo : numbered ? Fit::kLikely : Fit::kSure;
}

void read_tgf(std::string_view text, Listing& listing) {
  AttributedGraph graph(listing);
  bool among_edges = false;
  Lines lines(text);
  for (std::string_view line; lines.next(line);) {
    const std::string_view first = take_word(line);
    if (first.empty()) continue;
    if (first == "#") {
      among_edges = true;
    } else if (among_edges) {
      const std::string_view second = take_word(line);
      if (second.empty()) fail_at(lines.number(), "an edge needs two nodes, and this row lacks one");
      graph.add_edge(first, second, Direction::kUnstated, lines.number());
      if (!trim(line).empty()) graph.edge_attribute("label", trim(line));
    } else {
      graph.add_node(first, lines.number());
      if (!trim(line).empty()) graph.node_attribute("label", trim(line));
    }
  }
  graph.finish(Direction::kUnstated, true);
}

Format tgf_format() {
  return {.name = "tgf",
          .read = read_tgf,
          .fit = fit_of_tgf,
          .reading = "TGF",
          .has_attributes = true,
          .extensions = {".tgf"},
          .example = "1 a\n2 b\n3 c\n#\n1 2\n2 3\n"};
}

}  // namespace modcsa::io
