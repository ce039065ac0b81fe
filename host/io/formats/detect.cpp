#include "io/formats/detect.hpp"

#include "io/formats/edge_layout.hpp"
#include "io/formats/readers.hpp"

namespace modcsa::io {
namespace {

/// Whether "graph [" stands outside comments and quotes, with only keys and their values before it.
bool opens_gml_graph(std::string_view head) {
  std::string_view key;
  for (std::size_t at = 0; (at = head.find_first_not_of(" \t\n", at)) != std::string::npos;) {
    if (head[at] == '#' || head[at] == '%') {
      at = head.find('\n', at);
      continue;
    }
    if (key == "graph" && head[at] == '[') return true;
    const std::size_t end = head[at] == '"' ? head.find('"', at + 1) : head.find_first_of(" \t\n[", at + 1);
    if (end == std::string::npos || (key.empty() && (head[at] < 'a' || head[at] > 'z'))) return false;
    key = key.empty() ? head.substr(at, end - at) : "";
    at = head[at] == '"' ? end + 1 : end;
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

std::string_view format_by_shape(std::string_view text, std::string_view path, const ReadOptions& options) {
  if (!options.layer.empty()) return "edges";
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
  return (options.graph.bipartite ? is_two_mode_table(text) : is_matrix_table(text)) ? "matrix" : "edges";
}

}  // namespace

std::string_view detect_format(std::string_view text, std::string_view path, const ReadOptions& options) {
  if (const auto format = announced_format(text); !format.empty()) return format;
  try {
    return format_by_shape(text, path, options);
  } catch (const Error&) {
    // Where the content leaves a choice, options that only an edge list has make it.
    const bool weight_column = !options.weight.empty() && options.weight != "none";
    if (options.source.empty() && options.destination.empty() && !weight_column && !options.header) throw;
    return "edges";
  }
}

}  // namespace modcsa::io
