// The page of a hierarchy: plain SVG.
#include <fmt/format.h>

#include "graph/builder.hpp"
#include "io/bytes/xml.hpp"
#include "report/parts.hpp"
#include "report/prose.hpp"

namespace modcsa::report {
namespace {

/// Each cluster is a bar below its parent, as wide as its nodes are many.
std::string icicles(const Hierarchy& hierarchy, const std::vector<bool>& apart, std::size_t nodes,
                    const Names& names) {
  const std::vector<Cluster>& clusters = hierarchy.clusters;
  constexpr double kWidth = 1100;
  constexpr double kNarrowest = 0.5;
  constexpr double kWidthOfDigit = 8;
  std::string text =
      fmt::format(R"(<svg id="levels" viewBox="0 0 {} {}" role="img" aria-label="The levels">)", kWidth,
                  44 * (clusters.back().level + 1));
  std::vector<double> ends(clusters.size() + 1);  // Of each one's children so far, and at last of level 0.
  std::vector<std::size_t> roots(clusters.size());
  for (std::size_t index = 0; index < clusters.size(); ++index) {
    const Cluster& cluster = clusters[index];
    const double width =
        apart[index] ? 0 : kWidth * static_cast<double>(cluster.nodes.size()) / static_cast<double>(nodes);
    double& end = ends[cluster.parent.value_or(clusters.size())];
    const double left = ends[index] = end;
    end += width;
    roots[index] = cluster.parent ? roots[*cluster.parent] : index;
    if (width < kNarrowest) continue;
    const std::string leading =
        io::escape_markup(fmt::format("{}", fmt::join(names.leading(cluster.nodes, 3), "; ")));
    text += fmt::format(
        R"svg(<rect x="{:.1f}" y="{}" width="{:.1f}" height="40" fill="hsl({} 62% 78%)" stroke="#fff" stroke-width="0.4"><title>cluster {}, {} nodes: {}</title></rect>)svg",
        left, 44 * cluster.level, width, (212 + 137 * roots[index]) % 360, hierarchy.ids(cluster.id),
        cluster.nodes.size(), leading);
    if (const std::string id = std::to_string(hierarchy.ids(cluster.id));
        width > kWidthOfDigit * static_cast<double>(id.size()))
      text += fmt::format(R"(<text x="{:.1f}" y="{}" text-anchor="middle">{}</text>)", left + width / 2,
                          44 * cluster.level + 24, id);
  }
  return text + "</svg>";
}

/// The page's style parts them, and keeps each one's direction of writing to itself.
std::string as_spans(const std::vector<std::string>& names) {
  std::string text;
  for (const std::string& name : names) text += "<span>" + io::escape_markup(name) + "</span>";
  return text;
}

}  // namespace

std::string render(const Graph& graph, const Hierarchy& hierarchy, const Options& options,
                   const Heading& heading) {
  constexpr std::size_t kListed = 500;
  const std::vector<Cluster>& clusters = hierarchy.clusters;
  const Names names(graph, heading);
  const std::vector<bool> isolated = isolated_nodes(graph);
  std::vector<bool> apart;
  apart.reserve(clusters.size());
  for (const Cluster& cluster : clusters)
    apart.push_back(cluster.nodes.size() == 1 && isolated[cluster.nodes[0]]);
  const std::size_t left_out = std::ranges::count(apart, true);
  std::string text = top_of_page(
      "Levels", heading,
      fmt::format("Clusters: {}. Levels: {}. Modularity at level 0: {:.6f}. Stopped: {}.{}",
                  clusters.size() - left_out, clusters.back().level + 1, hierarchy.modularity,
                  name(hierarchy.stopped),
                  left_out > 0 ? fmt::format(" Isolated nodes, left out here: {}.", left_out) : ""));
  text +=
      "<h2>How clusters nest</h2><p>Each row is a level, and width is the number of nodes. Point at a "
      "cluster for its leading nodes.</p>" +
      icicles(hierarchy, apart, graph.nodes() - left_out, names);
  text += "<h2>Clusters</h2>";
  if (clusters.size() > kListed) text += fmt::format("<p>The first {} are listed.</p>", kListed);
  text +=
      "<table><tr><th>Cluster</th><th>Level</th><th>Parent</th><th>Nodes</th><th>Leading nodes, by "
      "degree</th></tr>";
  for (const Cluster& cluster : std::span(clusters).first(std::min(clusters.size(), kListed))) {
    if (apart[&cluster - clusters.data()]) continue;
    text += fmt::format(
        R"(<tr><td style="border-left:0">{}</td><td>{}</td><td>{}</td><td>{}{}{}{}</td><td>{}</td></tr>)",
        hierarchy.ids(cluster.id), cluster.level,
        cluster.parent ? std::to_string(hierarchy.ids(clusters[*cluster.parent].id)) : "",
        cluster.nodes.size(), cluster.unfinished ? ", unfinished" : "", cluster.status.empty() ? "" : ", ",
        cluster.status, as_spans(names.leading(cluster.nodes, 5)));
  }
  return text + "</table>" +
         end_of_page("We partitioned the network, and each large community again as a network of its own, " +
                         program_of(options),
                     options, heading);
}

}  // namespace modcsa::report
