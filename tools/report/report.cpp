// Gathers a bounded amount of data, which the page's own script draws.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "graph/builder.hpp"
#include "graph/labels.hpp"
#include "graph/overlaps.hpp"
#include "report/parts.hpp"
#include "report/prose.hpp"
#include "report_page.hpp"

namespace modcsa::report {
namespace {

constexpr std::uint32_t kMostDrawnNodes = 600;
constexpr std::size_t kMostDrawnEdges = 10'000;
constexpr std::uint32_t kMostDrawnCommunities = 80;
constexpr std::uint32_t kMostBlocks = 40;
constexpr std::uint32_t kMostRows = 2000;
constexpr std::size_t kListedNodes = 5;
constexpr std::size_t kMostPoints = 2000;

/// As text where JavaScript's numbers could not hold it.
Json id_for_page(const Ids& ids, std::uint32_t label) {
  return ids.long_ids.empty() ? Json(label) : Json(std::to_string(ids(label)));
}

/// Leaves the isolated nodes out of the evaluation, and gives them no rank.
void set_isolated_apart(const Graph& graph, Membership& ranks, Evaluation& evaluation) {
  const std::vector<bool> isolated = isolated_nodes(graph);
  std::vector<bool> apart(evaluation.sizes.size());
  for (std::uint32_t node = 0; node < graph.nodes(); ++node) {
    if (isolated[node] && evaluation.sizes[ranks[node]] == 1) apart[ranks[node]] = true;
  }
  if (std::ranges::count(apart, false) == 0) return;
  Membership kept(apart.size(), kNone);
  std::uint32_t count = 0;
  for (std::uint32_t rank = 0; rank < apart.size(); ++rank) {
    if (apart[rank]) continue;
    evaluation.sizes[count] = evaluation.sizes[rank];
    evaluation.conductance[count] = evaluation.conductance[rank];
    kept[rank] = count++;
  }
  evaluation.sizes.resize(count);
  for (std::uint32_t& rank : ranks) rank = kept[rank];
  const auto blocks =
      std::min<std::size_t>(evaluation.densities.size(), std::ranges::find(apart, true) - apart.begin());
  evaluation.densities.resize(blocks);
  for (std::vector<double>& row : evaluation.densities) row.resize(blocks);
}

/// The page knows communities by their ranks in size, which `ranks` gives for each node.
Json community_rows(const Result& result, const Membership& ranks, const Evaluation& evaluation,
                    const Names& names) {
  std::vector<std::vector<std::uint32_t>> members(std::min<std::size_t>(evaluation.sizes.size(), kMostRows));
  const std::vector<double> stability = spread_over_nodes(result.stability, result.membership);
  for (std::uint32_t node = 0; node < ranks.size(); ++node) {
    if (ranks[node] < members.size()) members[ranks[node]].push_back(node);
  }
  Json rows = Json::array();
  for (auto& nodes : members) {
    Json& row = rows.emplace_back(Json{{"id", id_for_page(result.ids, result.membership[nodes.front()])},
                                       {"size", nodes.size()},
                                       {"conductance", evaluation.conductance[ranks[nodes.front()]]},
                                       {"leading", names.leading(nodes, kListedNodes)},
                                       {"uncertain", Json::array()}});
    if (!stability.empty()) row["stability"] = stability[nodes.front()];
    if (result.confidence.empty() || std::isnan(result.confidence.front())) continue;
    double confidence = 0;
    for (const std::uint32_t node : nodes) confidence += result.confidence[node];
    row["confidence"] = confidence / static_cast<double>(nodes.size());
    const auto listed = std::span(nodes).first(std::min(nodes.size(), kListedNodes));
    std::ranges::partial_sort(nodes, nodes.begin() + std::ssize(listed), {},
                              [&](std::uint32_t node) { return std::pair(result.confidence[node], node); });
    for (const std::uint32_t node : listed) {
      if (result.confidence[node] < 0.995)
        row["uncertain"].push_back(
            Json::array({names.of(node), std::round(100 * result.confidence[node]) / 100}));
    }
  }
  return rows;
}

/// The greatest hubs, and an even sample of the other nodes.
Json role_points(const Roles& roles, const Membership& ranks, const Names& names) {
  std::vector<std::uint32_t> order(roles.within_z.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::uint32_t node) { return roles.within_z[node]; });
  const std::size_t stride = order.size() / kMostPoints + 1;
  Json points = Json::array();
  for (std::size_t place = 0; place < order.size(); place += place < kMostPoints / 4 ? 1 : stride) {
    const std::uint32_t node = order[place];
    if (ranks[node] != kNone)
      points.push_back({roles.participation[node], roles.within_z[node], ranks[node], names.of(node)});
  }
  return points;
}

/// Ids that were born or ended, and those that split into, or merged from, several large parts.
Json events_since(const Previous& previous, const Result& result) {
  const Membership& ids = result.membership;
  constexpr std::uint32_t kLargePartIn = 5;
  std::map<std::uint32_t, std::uint32_t> before;
  std::map<std::uint32_t, std::uint32_t> after;
  for (const Membership* old : {&previous.membership, &previous.gone}) {
    for (const std::uint32_t id : *old) ++before[id];
  }
  before.erase(Constraints::kFree);
  for (const std::uint32_t id : ids) ++after[id];
  std::map<std::uint32_t, std::vector<std::uint32_t>> heirs;
  std::map<std::uint32_t, std::vector<std::uint32_t>> sources;
  for (const auto [old, now, nodes] : overlaps_of(previous.membership, ids)) {
    if (std::uint64_t{nodes} * kLargePartIn >= before[old]) heirs[old].push_back(now);
    if (2 * nodes > before[old]) sources[now].push_back(old);
  }
  Json events{
      {"born", Json::array()}, {"ended", Json::array()}, {"split", Json::array()}, {"merged", Json::array()}};
  const auto add = [&](const char* kind, std::uint32_t id, std::uint32_t size,
                       const std::vector<std::uint32_t>& others) {
    if (events[kind].size() == kMostRows) return;
    Json& event = events[kind].emplace_back(Json::array({id_for_page(result.ids, id), size, Json::array()}));
    for (const std::uint32_t other : others) event[2].push_back(id_for_page(result.ids, other));
  };
  for (const auto& [id, size] : before) {
    if (!after.contains(id)) add("ended", id, size, heirs[id]);
    if (heirs[id].size() > 1) add("split", id, size, heirs[id]);
  }
  for (const auto& [id, size] : after) {
    if (!before.contains(id)) add("born", id, size, {});
    if (sources[id].size() > 1) add("merged", id, size, sources[id]);
  }
  return events;
}

Json drawing(const Graph& graph, const Membership& ranks, const Evaluation& evaluation, const Names& names) {
  const bool whole = graph.nodes() <= kMostDrawnNodes && graph.edges().size() <= kMostDrawnEdges;
  const std::uint32_t count =
      whole ? graph.nodes() : std::min<std::uint32_t>(evaluation.sizes.size(), kMostDrawnCommunities);
  Json nodes = Json::array();
  std::vector<std::uint32_t> places;  // Among those that are drawn.
  for (std::uint32_t index = 0; index < count; ++index) {
    places.push_back(static_cast<std::uint32_t>(nodes.size()));
    if (whole && ranks[index] == kNone) continue;
    nodes.push_back(
        whole ? Json{{"name", names.of(index)}, {"community", ranks[index]}, {"size", names.strength(index)}}
              : Json{{"community", index}, {"size", evaluation.sizes[index]}});
  }
  std::map<std::pair<std::uint32_t, std::uint32_t>, double> weights;
  for (std::size_t index = 0; index < graph.edges().size(); ++index) {
    Edge edge = graph.edges()[index];
    if (graph.weight(index) < 0) continue;
    if (!whole) edge = {ranks[edge.source], ranks[edge.target]};
    if (edge.source != edge.target && std::max(edge.source, edge.target) < count)
      weights[std::minmax(edge.source, edge.target)] += graph.weight(index);
  }
  for (const Edge link : graph.links()) {
    if (whole && weights.size() < 2 * kMostDrawnEdges)
      weights[{link.source, link.target}] += graph.coupling();
  }
  Json links = Json::array();
  for (const auto& [ends, weight] : weights)
    links.push_back({places[ends.first], places[ends.second], weight});
  return {{"whole", whole}, {"nodes", std::move(nodes)}, {"links", std::move(links)}};
}

}  // namespace

std::string render(const GraphFile& file, const Options& options, const Result& result,
                   const Heading& heading) {
  const Graph& graph = file.graph;
  Evaluation evaluation = evaluate(graph, result.membership, kMostBlocks);
  Membership ranks = by_falling_size(to_partition(result.membership));
  set_isolated_apart(graph, ranks, evaluation);
  const Names names(graph, heading);
  Json summary = summary_of(file, options, result, 0);
  summary.update({{"title", heading.title}, {"command", heading.command}});
  Json trace = Json::array();
  const std::size_t stride = result.trace.size() / kMostPoints + 1;
  for (std::size_t index = (result.trace.size() - 1) % stride; index < result.trace.size(); index += stride) {
    trace.push_back({result.trace[index].seconds, result.trace[index].quality});
  }
  Json data{{"summary", std::move(summary)},
            {"advice", advice_on_resolution(options, result)},
            {"unstable", describe_stability(result)},
            {"trace", std::move(trace)},
            {"densities", evaluation.densities},
            {"rows", community_rows(result, ranks, evaluation, names)},
            {"drawing", drawing(graph, ranks, evaluation, names)},
            {"roles", role_points(result.roles, ranks, names)}};
  if (result.significance) data["samples"] = result.significance->samples;
  if (result.changes) data["events"] = events_since(options.previous, result);

  // No name may close the script element that holds the data.
  std::string escaped;
  for (const char c : data.dump(-1, ' ', false, Json::error_handler_t::replace))
    escaped += c == '<' ? std::string("\\u003c") : std::string(1, c);
  std::string page = kPage;
  return page.replace(page.find("REPORT_DATA"), 11, escaped) +
         end_of_page(methods_of(graph, options, result), options, heading);
}

}  // namespace modcsa::report
