// Gathers a bounded amount of data, which the page's own script draws.
#include "report/report.hpp"

#include <algorithm>
#include <cmath>

#include "modcsa/analysis.hpp"
#include "report_page.hpp"

namespace modcsa::report {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::uint32_t kMostDrawnNodes = 600;
constexpr std::size_t kMostDrawnEdges = 10'000;
constexpr std::uint32_t kMostDrawnCommunities = 80;
constexpr std::uint32_t kMostBlocks = 40;
constexpr std::uint32_t kMostRows = 2000;
constexpr std::size_t kListedNodes = 5;
constexpr std::size_t kMostPoints = 2000;
constexpr std::size_t kLongestName = 120;

std::string short_name(const Graph& graph, std::uint32_t node) {
  std::string name = graph.name(node);
  if (name.size() > kLongestName) name.replace(kLongestName, std::string::npos, "...");
  if (graph.coupled()) name += " @ " + graph.layer_names()[graph.layer_of_node(node)].substr(0, kLongestName);
  return name;
}

Json community_rows(const Graph& graph, const Result& result, const std::vector<double>& strengths) {
  std::vector<std::vector<std::uint32_t>> members(std::min(result.communities, kMostRows));
  for (std::uint32_t node = 0; node < graph.nodes(); ++node) {
    if (result.membership[node] < members.size()) members[result.membership[node]].push_back(node);
  }
  Json rows = Json::array();
  for (auto& nodes : members) {
    const auto listed = std::span(nodes).first(std::min(nodes.size(), kListedNodes));
    const auto rank_by = [&](const auto& key) {
      std::ranges::partial_sort(nodes, nodes.begin() + std::ssize(listed), {}, key);
    };
    double confidence = 0;
    for (const std::uint32_t node : nodes)
      confidence += result.confidence[node] / static_cast<double>(nodes.size());
    Json row{{"size", nodes.size()},
             {"confidence", confidence},
             {"leading", Json::array()},
             {"uncertain", Json::array()}};
    rank_by([&](std::uint32_t node) { return std::pair(-strengths[node], node); });
    for (const std::uint32_t node : listed) row["leading"].push_back(short_name(graph, node));
    rank_by([&](std::uint32_t node) { return std::pair(result.confidence[node], node); });
    for (const std::uint32_t node : listed) {
      if (result.confidence[node] < 0.995)
        row["uncertain"].push_back(
            Json::array({short_name(graph, node), std::round(100 * result.confidence[node]) / 100}));
    }
    rows.push_back(std::move(row));
  }
  return rows;
}

Json drawing(const Graph& graph, const Result& result, const Evaluation& evaluation,
             const std::vector<double>& strengths) {
  const bool whole = graph.nodes() <= kMostDrawnNodes && graph.edges().size() <= kMostDrawnEdges;
  const std::uint32_t count = whole ? graph.nodes() : std::min(result.communities, kMostDrawnCommunities);
  Json nodes = Json::array();
  for (std::uint32_t index = 0; index < count; ++index) {
    nodes.push_back(
        whole
            ? Json{{"name", short_name(graph, index)},
                   {"community", result.membership[index]},
                   {"size", strengths[index]}}
            : Json{{"name", std::to_string(index)}, {"community", index}, {"size", evaluation.sizes[index]}});
  }
  std::map<std::pair<std::uint32_t, std::uint32_t>, double> weights;
  for (std::size_t index = 0; index < graph.edges().size(); ++index) {
    Edge edge = graph.edges()[index];
    if (graph.weight(index) < 0) continue;
    if (!whole) edge = {result.membership[edge.source], result.membership[edge.target]};
    if (edge.source != edge.target && std::max(edge.source, edge.target) < count)
      weights[std::minmax(edge.source, edge.target)] += graph.weight(index);
  }
  for (const Edge link : graph.links()) {
    if (whole && weights.size() < 2 * kMostDrawnEdges)
      weights[{link.source, link.target}] += graph.coupling();
  }
  Json links = Json::array();
  for (const auto& [ends, weight] : weights) links.push_back({ends.first, ends.second, weight});
  return {{"whole", whole}, {"nodes", std::move(nodes)}, {"links", std::move(links)}};
}

}  // namespace

std::string render(const Graph& graph, const Result& result, Json summary) {
  const Evaluation evaluation = evaluate(graph, result.membership, kMostBlocks);
  std::vector<double> strengths(graph.nodes());
  for (std::size_t index = 0; index < graph.edges().size(); ++index) {
    strengths[graph.edges()[index].source] += std::abs(graph.weight(index));
    strengths[graph.edges()[index].target] += std::abs(graph.weight(index));
  }
  Json trace = Json::array();
  const std::size_t stride = result.trace.size() / kMostPoints + 1;
  for (std::size_t index = (result.trace.size() - 1) % stride; index < result.trace.size(); index += stride) {
    trace.push_back({result.trace[index].seconds, result.trace[index].quality});
  }
  const Json data{{"summary", std::move(summary)},
                  {"trace", std::move(trace)},
                  {"densities", evaluation.densities},
                  {"rows", community_rows(graph, result, strengths)},
                  {"drawing", drawing(graph, result, evaluation, strengths)}};

  // No name may close the script element that holds the data.
  std::string escaped;
  for (const char c : data.dump(-1, ' ', false, Json::error_handler_t::replace))
    escaped += c == '<' ? std::string("\\u003c") : std::string(1, c);
  std::string page = kPage;
  return page.replace(page.find("REPORT_DATA"), 11, escaped);
}

}  // namespace modcsa::report
