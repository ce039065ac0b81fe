#include "report/parts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/bytes/xml.hpp"
#include "report_page.hpp"

namespace modcsa::report {
namespace {

std::string cut_short(std::string text) {
  std::size_t end = 80;  // Bytes: two lines of a table's cell.
  if (text.size() <= end) return text;
  while (end > 0 && (static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80U) --end;
  return text.replace(end, std::string::npos, "...");
}

}  // namespace

Names::Names(const Graph& graph, const Heading& heading)
    : graph_(graph), heading_(heading), strengths_(graph.nodes()) {
  for (std::size_t index = 0; index < graph.edges().size(); ++index) {
    strengths_[graph.edges()[index].source] += std::abs(graph.weight(index));
    strengths_[graph.edges()[index].target] += std::abs(graph.weight(index));
  }
}

std::string Names::of(std::uint32_t node) const {
  const std::string name = cut_short(heading_.names.empty() ? graph_.name(node) : heading_.names[node]);
  return graph_.coupled() ? name + " @ " + cut_short(graph_.layer_names()[graph_.layer_of_node(node)]) : name;
}

std::vector<std::string> Names::leading(std::vector<std::uint32_t> nodes, std::size_t most) const {
  const auto listed = std::span(nodes).first(std::min(nodes.size(), most));
  std::ranges::partial_sort(nodes, nodes.begin() + std::ssize(listed), {},
                            [&](std::uint32_t node) { return std::pair(-strengths_[node], node); });
  std::vector<std::string> names;
  for (const std::uint32_t node : listed) names.push_back(of(node));
  return names;
}

std::string top_of_page(std::string_view subject, const Heading& heading, const std::string& summary) {
  const std::string_view page = kPage;
  const std::string command =
      heading.command.empty() ? "" : "<pre>" + io::escape_markup(heading.command) + "</pre>";
  return fmt::format("{}<body><h1>{} of {}</h1><p>{}</p>{}", page.substr(0, page.find("<body>")), subject,
                     io::escape_markup(heading.title), summary, command);
}

std::string end_of_page(const std::string& methods, const Options& options, const Heading& heading) {
  std::string text = fmt::format(
      R"(<h2>For a paper's methods</h2><p id="methods">{}</p><h2>This run</h2><p id="run">Version {}. Seed {}. Options: {}</p>)",
      io::escape_markup(methods), kVersion, options.seed,
      heading.options.empty() ? "none" : io::escape_markup(heading.options));
  for (const std::string& notice : heading.notices)
    text += R"(<p class="notice">Notice: )" + io::escape_markup(notice) + "</p>";
  return text + "<script>" + kSaveScript + "</script></body></html>\n";
}

}  // namespace modcsa::report
