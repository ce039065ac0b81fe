// METIS: a header "nodes edges [code [weights a node]]", then one line of neighbours for each node.
#include <algorithm>

#include "io/formats/all_formats.hpp"
#include "support/random.hpp"

namespace modcsa::io {
namespace {

struct Counts {
  std::uint64_t edges;
  std::uint64_t node_values;  ///< The numbers that precede a node's neighbours.
  bool weighted;
};

Counts read_header(Lines& lines, Listing& listing) {
  std::string_view line;
  lines.next_content(line);
  listing.declare_nodes(take_word(line), lines.number());
  const auto edges = to_count(take_word(line));
  const auto code_text = take_word(line);
  const auto count_text = take_word(line);
  const auto code = to_count(code_text.empty() ? "0" : code_text);
  const auto count = to_count(count_text.empty() ? "1" : count_text);
  if (!edges || !code || !count || *code > 111 || code_text.find_first_not_of("01") != std::string::npos ||
      !line.empty()) {
    fail_at(lines.number(),
            "a METIS header is nodes, edges, and a format code of up to three binary digits; --format names "
            "another format");
  }
  if (*edges > kMaxEdges) fail_at(lines.number(), "{} edges are past the limit of {}", *edges, kMaxEdges);
  return {*edges, *code / 100 + (*code / 10 % 10 == 1 ? std::max<std::uint64_t>(*count, 1) : 0),
          *code % 10 == 1};
}

bool is_metis(std::string_view text) {
  ReadOptions options;
  options.graph.unweighted = true;
  Listing listing(options);
  try {
    metis_format().read(text, listing);
  } catch (const Error&) {
    return false;
  }
  return !listing.list.edges.empty();
}

}  // namespace

void read_metis(std::string_view text, Listing& listing) {
  Lines lines(text);
  const Counts header = read_header(lines, listing);
  const std::size_t header_line = lines.number();
  listing.weight_origin = "the edge weights";
  std::uint32_t node = 0;
  std::uint64_t arcs = 0;
  std::uint64_t loops = 0;
  std::uint64_t imbalance = 0;  // Hashes of the arcs, which cancel if each has its mirror.
  for (std::string_view line; lines.next(line);) {
    line = trim(line);
    if (line.starts_with('%') || line.starts_with('#') || (line.empty() && node == listing.list.nodes))
      continue;
    if (node == listing.list.nodes)
      fail_at(lines.number(),
              "there are more lines than the {} nodes declared; correct the header, or pass --format edges",
              node);
    for (std::uint64_t value = 0; value < header.node_values; ++value) {
      if (!to_real(take_word(line)))
        fail_at(lines.number(), "the header promises {} values before the neighbours of each node",
                header.node_values);
    }
    for (auto word = take_word(line); !word.empty(); word = take_word(line), ++arcs) {
      const std::uint32_t other = listing.index(word, lines.number());
      const double weight = header.weighted ? listing.weight(take_word(line), lines.number()) : 1;
      const std::uint64_t hash =
          Key{std::bit_cast<std::uint64_t>(weight)}[std::min(node, other)][std::max(node, other)].bits;
      if (other != node) imbalance += other > node ? hash : -hash;
      loops += other == node ? 1 : 0;
      if (other >= node) listing.add(node, other, weight, Direction::kTwoWay);
    }
    ++node;
  }
  // Writers count a loop as one edge or as half of one. Editors trim the blank lines of isolated last nodes.
  const bool counted = arcs / 2 == header.edges || arcs + loops == 2 * header.edges;
  if (node < listing.list.nodes && (!counted || imbalance != 0)) {
    fail_at(lines.number(), "{} nodes promised, {} found; the file is cut short, or needs --format edges",
            listing.list.nodes, node);
  }
  if (!counted)
    fail_at(header_line, "{} edges promised, {} found; correct the header, or pass --format edges",
            header.edges, arcs / 2);
  if (imbalance != 0)
    fail_at(header_line,
            "METIS lists each edge from both ends with one weight, and this file does not; correct it, or "
            "pass --format edges");
}

bool announces_metis(std::string_view text, std::string_view path) {
  if (!path.ends_with(".graph") && !path.ends_with(".metis") && !path.ends_with(".mgraph")) return false;
  // A damaged METIS file must not pass for an edge list.
  Lines lines(text);
  std::string_view first;
  return (lines.next_content(first) && to_count(take_word(first)) >= lines.most_left() / 2 + 1) ||
         is_metis(text);
}

Fit fit_of_metis(const Sample& sample) {
  if (!is_metis(sample.table.text)) return Fit::kNo;
  return std::ranges::all_of(sample.rows, [](const Row& row) { return row.size() == 2; }) ? Fit::kLikely
                                                                                          : Fit::kSure;
}

Format metis_format() {
  return {.name = "metis",
          .read = read_metis,
          .announces = announces_metis,
          .fit = fit_of_metis,
          .reading = "METIS",
          .extensions = {".graph"},
          .example = "3 2\n2\n1 3\n2\n"};
}

}  // namespace modcsa::io
