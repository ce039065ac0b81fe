// Labels without names beside a list of edges, which gives its nodes no order of their own. We write them as
// the nodes first appear, and igraph by their numbers. The order that clearly fits the graph is taken.
#include <fmt/format.h>

#include <cmath>

#include "graph/labels.hpp"
#include "io/matching/align.hpp"
#include "support/buckets.hpp"
#include "support/strings.hpp"

namespace modcsa::io {
namespace {

void check_order(const std::string& order) {
  if (!order.empty() && order != "rows" && order != "ids")
    throw UsageError(fmt::format("{} is no --label-order; choose rows or ids", shown(order)));
}

[[noreturn]] void ask_for_order(bool may_go_by_ids) {
  throw Error(
      fmt::format("the labels have no names, and no order of the nodes clearly fits them; put each node's "
                  "name before its "
                  "label, or pass --label-order rows if they follow the nodes' first appearance{}",
                  may_go_by_ids ? ", or --label-order ids if they follow their numbers" : ""));
}

/// Empty unless all names are numbers, and there is a label for each, or for each from 0 or 1 to the highest.
Membership by_ids(const Membership& labels, const std::vector<std::string>& names) {
  std::vector<std::uint64_t> ids;
  for (const std::string& name : names) {
    const auto id = to_count(name);
    if (!id) return {};
    ids.push_back(*id);
  }
  std::vector<std::uint64_t> sorted = ids;
  std::ranges::sort(sorted);
  if (std::ranges::adjacent_find(sorted) != sorted.end()) return {};
  const bool ranked = labels.size() == ids.size();
  const std::uint64_t first = sorted.back() + 1 - labels.size();
  if (!ranked && first > std::min<std::uint64_t>(sorted.front(), 1)) return {};
  Membership ordered(ids.size());
  std::ranges::transform(ids, ordered.begin(), [&](std::uint64_t id) {
    return labels[ranked ? std::ranges::lower_bound(sorted, id) - sorted.begin() : id - first];
  });
  return ordered;
}

/// Empty unless there is a label for each node, or for each that was listed.
Membership by_rows(const Membership& labels, const Graph& graph) {
  if (labels.size() == graph.nodes()) return labels;
  Membership ordered(labels.size() == graph.listed_nodes() ? graph.nodes() : 0);
  for (std::uint32_t node = 0; node < ordered.size(); ++node)
    ordered[node] = labels[graph.listed_index(node)];
  return ordered;
}

/// Each node without a label is alone.
Partition with_lone_nodes(Membership labels) {
  std::uint32_t next = kNoLabel;
  for (std::uint32_t& label : labels) label = label == kNoLabel ? next-- : label;
  return to_partition(std::move(labels));
}

/// By how much the weight inside communities lies above that of a random order, where 1 is a clear lead:
/// three standard deviations or, on a graph too small for so many, a correlation of a third.
double fit_of(const Membership& labels, const Graph& graph) {
  if (labels.empty()) return 0;
  const Partition partition = with_lone_nodes(labels);
  const double pairs = graph.nodes() * (graph.nodes() - 1.0) / 2;
  double together = 0;
  for (const double size : sizes_of(partition)) together += size * (size - 1) / 2 / pairs;
  double lead = 0;
  double sum = 0;
  double squares = 0;
  for (std::size_t index = 0; index < graph.edges().size(); ++index) {
    const auto [source, target] = graph.edges()[index];
    const double weight = source == target ? 0 : graph.weight(index);
    lead += weight * ((partition.labels[source] == partition.labels[target] ? 1 : 0) - together);
    sum += weight;
    squares += weight * weight;
  }
  // Arcs and layers may give a pair several edges, so that the second part outweighs the first.
  const double spread = std::max(squares - sum * sum / pairs, squares / pairs);
  const double deviation = std::sqrt(together * (1 - together) * spread);
  return deviation > 0 ? lead / deviation / std::min(3.0, std::sqrt(pairs) / 3) : 0;
}

/// Rows in another order often leave part of the fit. But then most nodes have more links to another
/// community than to their own, or many to a smaller one, of which a search at any resolution leaves next to
/// none.
bool many_are_misplaced(const Membership& labels, const Graph& graph) {
  if (graph.directed() || graph.bipartite() || graph.negatives() != Negatives::kRefuse ||
      !graph.layer_names().empty())
    return false;
  const Partition partition = with_lone_nodes(labels);
  const std::vector<NodeId> sizes = sizes_of(partition);
  std::vector<double> volumes(partition.count);
  const auto for_each_end = [&](const auto& body) {
    for (std::size_t index = 0; index < graph.edges().size(); ++index) {
      const auto [source, target] = graph.edges()[index];
      body(source, target, graph.weight(index));
      body(target, source, graph.weight(index));
    }
  };
  for_each_end([&](NodeId node, NodeId, double weight) { volumes[partition.labels[node]] += weight; });
  const Buckets<std::pair<Label, double>> arcs(graph.nodes(), [&](const auto& add) {
    for_each_end([&](NodeId node, NodeId other, double weight) {
      if (node != other) add(node, std::pair(partition.labels[other], weight));
    });
  });
  std::vector<double> links(partition.count);
  std::size_t drawn_away = 0;
  std::size_t drawn_to_smaller = 0;
  for (NodeId node = 0; node < graph.nodes(); ++node) {
    const Label own = partition.labels[node];
    for (const auto& [label, weight] : arcs[node]) links[label] += weight;
    const auto draws = [&](const std::pair<Label, double>& arc) {
      return sizes[own] > 1 && links[arc.first] > links[own];
    };
    drawn_away += std::ranges::any_of(arcs[node], draws);
    drawn_to_smaller += std::ranges::any_of(arcs[node], [&](const std::pair<Label, double>& arc) {
      return draws(arc) && sizes[arc.first] < sizes[own] && volumes[arc.first] < volumes[own];
    });
    for (const auto& [label, weight] : arcs[node]) links[label] = 0;
  }
  return 2 * drawn_away > graph.nodes() || 10 * drawn_to_smaller > graph.nodes();
}

}  // namespace

Membership align_by_place(const Membership& labels, const Graph& graph, const std::string& label_order) {
  check_order(label_order);
  const bool open = label_order.empty() && graph.ordered_by_appearance();
  std::vector<std::string> names(open || label_order == "ids" ? graph.nodes() : 0);
  for (std::uint32_t node = 0; node < names.size(); ++node) names[node] = graph.name(node);
  Membership rows = label_order == "ids" ? Membership() : by_rows(labels, graph);
  Membership ids = names.empty() ? Membership() : by_ids(labels, names);
  if (rows.empty() && ids.empty())
    throw Error(fmt::format("it has {} labels, and the graph has {} nodes{}", labels.size(), graph.nodes(),
                            label_order == "ids" ? ", which --label-order ids needs to be numbers" : ""));
  if (!open) return rows.empty() ? ids : rows;
  const Label count = with_lone_nodes(labels).count;
  if (!rows.empty() && (count == 1 || (count == labels.size() && std::ranges::count(labels, kNoLabel) == 0)))
    return rows;
  const double fit_of_rows = fit_of(rows, graph);
  if (fit_of(ids, graph) >= std::max(fit_of_rows, 1.0)) return ids;
  if (fit_of_rows < 1 || many_are_misplaced(rows, graph)) ask_for_order(!ids.empty());
  return rows;
}

Membership align_by_place(const Membership& labels, const Membership& other,
                          const std::vector<std::string>& names, const std::string& label_order) {
  check_order(label_order);
  Membership ids = by_ids(labels, names);
  if (label_order == "ids" && ids.empty()) throw Error("--label-order ids needs nodes that are numbers");
  if (label_order == "ids") return ids;
  if (label_order == "rows" || ids.empty() || ids == labels) return labels;
  // The adjusted Rand index of a wrong order is near 0. A smaller lead could be the luck of a small graph.
  constexpr double kClearLead = 0.1;
  const double lead = compare(ids, other).adjusted_rand_index - compare(labels, other).adjusted_rand_index;
  if (std::abs(lead) < kClearLead && to_partition(ids) != to_partition(labels)) ask_for_order(true);
  return lead > 0 ? ids : labels;
}

}  // namespace modcsa::io
