#include "io/formats/detect.hpp"

#include "io/formats/edge_layout.hpp"
#include "io/formats/readers.hpp"

namespace modcsa::io {
namespace {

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

}  // namespace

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

}  // namespace modcsa::io
