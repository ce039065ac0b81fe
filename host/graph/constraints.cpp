#include "graph/constraints.hpp"

#include <fmt/format.h>

#include <unordered_map>

#include "graph/labels.hpp"
#include "modcsa/analysis.hpp"
#include "support/strings.hpp"

namespace modcsa {
namespace {

void check_length(const Graph& graph, const Constraints& constraints) {
  if (!constraints.fixed.empty() && constraints.fixed.size() != graph.nodes())
    throw UsageError("the fixed partition must have one entry for each node");
}

}  // namespace

Partition group_fixed_nodes(const Graph& graph, const Constraints& constraints) {
  check_length(graph, constraints);
  Partition groups{std::vector<Label>(graph.nodes()), 0};
  std::unordered_map<Label, Label> fixed;
  for (NodeId node = 0; node < graph.nodes(); ++node) {
    const bool free = constraints.fixed.empty() || constraints.fixed[node] == Constraints::kFree;
    groups.labels[node] =
        free ? groups.count : fixed.emplace(constraints.fixed[node], groups.count).first->second;
    groups.count += groups.labels[node] == groups.count ? 1 : 0;
  }
  const auto [size, count] = std::pair(constraints.max_size, constraints.max_communities);
  const std::vector<NodeId> sizes = sizes_of(groups);
  if (const auto largest = std::ranges::max_element(sizes); size > 0 && *largest > size) {
    throw UsageError(fmt::format("the fixed group of {} has {} nodes, which is more than --max-size {}",
                                 shown(graph.name(first_nodes(groups)[largest - sizes.begin()])), *largest,
                                 size));
  }
  if (count > 0 && fixed.size() > count)
    throw UsageError(fmt::format("{} fixed groups must stay apart, which is more than --max-communities {}",
                                 fixed.size(), count));
  if (size > 0 && count > 0 && std::uint64_t{size} * count < graph.nodes()) {
    throw UsageError(
        fmt::format("--max-communities {} and --max-size {} leave room for {} nodes, and the graph has {}",
                    count, size, std::uint64_t{size} * count, graph.nodes()));
  }
  return groups;
}

std::vector<std::string> violations(const Graph& graph, const Membership& membership,
                                    const Constraints& constraints) {
  check_length(graph, constraints);
  if (membership.size() != graph.nodes()) throw UsageError("the partition must have one label for each node");
  const Partition partition = to_partition(membership);
  std::vector<std::string> found;
  if (const NodeId largest = std::ranges::max(sizes_of(partition));
      constraints.max_size > 0 && largest > constraints.max_size)
    found.push_back(
        fmt::format("a community has {} nodes, and --max-size is {}", largest, constraints.max_size));
  if (constraints.max_communities > 0 && partition.count > constraints.max_communities)
    found.push_back(fmt::format("there are {} communities, and --max-communities is {}", partition.count,
                                constraints.max_communities));
  std::unordered_map<Label, NodeId> first_of_group;
  std::unordered_map<Label, NodeId> first_of_community;
  for (NodeId node = 0; node < constraints.fixed.size(); ++node) {
    if (constraints.fixed[node] == Constraints::kFree) continue;
    const NodeId mate = first_of_group.emplace(constraints.fixed[node], node).first->second;
    const NodeId neighbour = first_of_community.emplace(partition.labels[node], node).first->second;
    if (mate == neighbour) continue;
    found.push_back(fmt::format("{} and {} are fixed {}", shown(graph.name(std::min(mate, neighbour))),
                                shown(graph.name(node)),
                                mate < neighbour ? "together, but lie apart" : "apart, but lie together"));
    break;
  }
  return found;
}

}  // namespace modcsa
