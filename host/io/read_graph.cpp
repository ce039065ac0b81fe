// Tells the format from the content, and hands the text to its reader.
#include <algorithm>

#include "io/edge_layout.hpp"
#include "io/input.hpp"
#include "io/readers.hpp"

namespace modcsa {
namespace io {
namespace {

struct Format {
  std::string_view name;
  void (*read)(std::string_view, Listing&);
  bool has_columns;
  bool has_attributes;
};

constexpr Format kFormats[] = {
    {"mtx", read_matrix_market, false, false},   {"edges", read_edge_table, true, true},
    {"matrix", read_matrix_table, false, false}, {"metis", read_metis, false, false},
    {"pajek", read_pajek, false, false},         {"gml", read_gml, false, true},
    {"graphml", read_graphml, false, true},      {"gexf", read_gexf, false, true}};

const Format& find_format(std::string_view name) {
  if (name == "csv" || name == "tsv" || name == "edgelist") name = "edges";
  const auto* const found = std::ranges::find(kFormats, name, &Format::name);
  if (found == std::end(kFormats)) {
    throw UsageError(fmt::format(
        "{} is not a format; choose mtx, edges, matrix, metis, pajek, gml, graphml or gexf", shown(name)));
  }
  return *found;
}

bool opens_gml_graph(std::string_view head) {
  for (std::size_t at = 0; (at = head.find("graph", at)) != std::string::npos; ++at) {
    const std::size_t next = head.find_first_not_of(" \t\n", at + 5);
    if ((at == 0 || is_blank(head[at - 1]) || head[at - 1] == '\n') && next != std::string::npos &&
        head[next] == '[')
      return true;
  }
  return false;
}

/// The formats that announce themselves. Empty for the others.
std::string_view announced_format(std::string_view text) {
  const std::string head = lower(text.substr(0, 1U << 16U));
  Lines lines(text);
  std::string_view line;
  if (!lines.next_content(line)) line = text.substr(text.size());
  const std::string first = lower(line.substr(0, 200));
  const std::string_view comments = std::string_view(head).substr(0, line.data() - text.data() + 1);
  if (comments.find("%matrixmarket") != std::string::npos ||
      comments.find("% matrixmarket") != std::string::npos)
    return "mtx";
  if (comments.starts_with('%') && is_konect_header(comments.substr(1, comments.find('\n') - 1)))
    return "edges";
  if (first.starts_with('<')) {
    if (head.find("<gexf") != std::string::npos) return "gexf";
    if (head.find("<graphml") != std::string::npos || head.find(":graphml") != std::string::npos)
      return "graphml";
    if (first.starts_with("<?xml") || first.starts_with("<!") || first.starts_with("<html")) {
      fail_at(lines.number(),
              "this is XML or a web page, but neither GraphML nor GEXF; get the raw graph file");
    }
  }
  for (const char* keyword : {"*vertices", "*network", "*partition", "*vector", "*arcs", "*edges"}) {
    if (first.starts_with(keyword)) return "pajek";
  }
  if (opens_gml_graph(head)) return "gml";
  const bool dot =
      (first.starts_with("graph") || first.starts_with("digraph") || first.starts_with("strict ")) &&
      first.ends_with('{');
  if (dot || first.starts_with("{\"") || first == "{" || first.starts_with("[{") || first.starts_with("[[") ||
      first == "[" || first.starts_with("dl n") || first.starts_with("nodedef>")) {
    fail_at(lines.number(), "DOT, JSON, DL and GDF graphs are not read; export GraphML or an edge list");
  }
  return "";
}

bool has_two_numbers_a_line(std::string_view text) {
  Lines lines(text);
  for (std::string_view line; lines.next_content(line);) {
    take_word(line);
    if (take_word(line).empty() || !line.empty()) return false;
  }
  return true;
}

std::string_view detect_format(std::string_view text, std::string_view path, const ReadOptions& options) {
  if (const auto format = announced_format(text); !format.empty()) return format;
  if (!options.source.empty() || !options.destination.empty() || !options.weight.empty() || options.header)
    return "edges";
  if (path.ends_with(".gz")) path.remove_suffix(3);
  const bool named_metis = path.ends_with(".graph") || path.ends_with(".metis") || path.ends_with(".mgraph");
  if (is_metis(text)) {
    if (!named_metis && has_two_numbers_a_line(text))
      fail_at(1, "this is valid as METIS and as an edge list; pass --format metis or --format edges");
    return "metis";
  }
  // A damaged METIS file must not pass for an edge list.
  Lines lines(text);
  std::string_view first;
  if (named_metis && lines.next_content(first) && to_count(take_word(first)) >= lines.most_left() / 2 + 1)
    return "metis";
  if (is_bare_matrix_market(text)) return "mtx";
  return is_matrix_table(text) ? "matrix" : "edges";
}

}  // namespace

GraphFile parse_graph(std::string bytes, const std::string& path, const ReadOptions& options) {
  ReadOptions settled = options;
  Listing listing(settled);
  const Format* format = nullptr;
  {
    const std::string text = decode(std::move(bytes), options.encoding, options.graph.notify);
    format = &find_format(options.format.empty() ? detect_format(text, lower(path), options)
                                                 : lower(options.format));
    if (!format->has_columns && !(options.source.empty() && options.destination.empty())) {
      throw UsageError(
          fmt::format("--source and --destination choose columns, and the {} format has none", format->name));
    }
    if (!format->has_attributes && !options.weight.empty()) {
      if (options.weight != "none")
        throw UsageError(
            fmt::format("--weight chooses a column or attribute, and the {} format has none", format->name));
      settled.graph.unweighted = true;
    }
    format->read(text, listing);
  }
  const bool has_weights = !listing.list.weights.empty() && !settled.graph.unweighted;
  if (const auto zeros = std::ranges::count(listing.list.weights, 0.0); zeros > 0) {
    listing.notify(fmt::format("dropped {} edge{} of weight zero", zeros, zeros == 1 ? "" : "s"));
  }
  Graph graph(std::move(listing.list), settled.graph);
  std::string origin = has_weights ? listing.weight_origin : "the counts of repeats";
  if (!graph.weighted()) origin.clear();
  return {std::move(graph), std::string(format->name), std::move(origin)};
}

}  // namespace io

GraphFile read_graph(const std::string& path, const ReadOptions& options) {
  if (!options.format.empty()) io::find_format(io::lower(options.format));
  return io::naming_file(path, [&] { return io::parse_graph(io::read_bytes(path), path, options); });
}

}  // namespace modcsa
