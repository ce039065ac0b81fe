#include "graph/constraints.hpp"

#include <fmt/format.h>

#include <unordered_map>

#include "graph/labels.hpp"
#include "kernels/disjoint_sets.hpp"
#include "modcsa/analysis.hpp"
#include "support/strings.hpp"

namespace modcsa {
namespace {

void check_length(const Graph& graph, const Constraints& constraints) {
  if (!constraints.fixed.empty() && constraints.fixed.size() != graph.nodes())
    throw UsageError("the fixed partition must have one entry for each node");
}

bool is_fixed(const Constraints& constraints, NodeId node) {
  return !constraints.fixed.empty() && constraints.fixed[node] != Constraints::kFree;
}

/// `fixed` holds the sizes of the fixed groups.
void check_least_size(const Graph& graph, const Constraints& constraints, const SmallComponents& small,
                      const std::vector<NodeId>& fixed) {
  const std::uint64_t least = constraints.min_size;
  const std::uint64_t most = constraints.max_size > 0 ? constraints.max_size : graph.nodes();
  if (least > most)
    throw UsageError(fmt::format("--min-size {} is more than {}", least,
                                 constraints.max_size > 0 ? fmt::format("--max-size {}", most)
                                                          : fmt::format("the graph's {} nodes", most)));
  const std::uint64_t nodes = graph.nodes() - std::ranges::count(small.exempt, true);
  const std::string these =
      fmt::format("{} nodes{}", nodes, small.count > 0 ? " outside the small components" : "");
  std::uint64_t needed = 0;
  for (const std::uint64_t size : fixed) needed += std::max(size, least);
  if (needed > nodes)
    throw UsageError(fmt::format("{} fixed groups need {} nodes under --min-size {}, and there are {}",
                                 fixed.size(), needed, least, these));
  const std::uint64_t fewest = std::max<std::uint64_t>(fixed.size(), (nodes + most - 1) / most);
  if (const std::uint64_t possible = fixed.size() + (nodes - needed) / least; possible < fewest)
    throw UsageError(
        fmt::format("{} make at least {} communities under --max-size {}, and at most {} under --min-size {}",
                    these, fewest, most, possible, least));
  if (constraints.max_communities > 0 && small.count + fewest > constraints.max_communities)
    throw UsageError(
        fmt::format("{} components are below --min-size {} and stay apart, and the rest needs {} "
                    "communities, which is more than --max-communities {}",
                    small.count, least, fewest, constraints.max_communities));
}

/// The size of a community that is too small and is no small component, or 0.
NodeId short_community(const Partition& partition, const SmallComponents& small, NodeId least) {
  const std::vector<NodeId> sizes = sizes_of(partition);
  const std::vector<NodeId> whole = sizes_of(small.all);
  std::vector<NodeId> with_first(partition.count);  // The nodes in the component of its first one.
  const std::vector<NodeId> firsts = first_nodes(partition);
  for (NodeId node = 0; node < partition.labels.size(); ++node) {
    const Label label = partition.labels[node];
    with_first[label] += small.all.labels[node] == small.all.labels[firsts[label]] ? 1 : 0;
  }
  for (Label label = 0; label < partition.count; ++label) {
    const bool is_component =
        with_first[label] == sizes[label] && whole[small.all.labels[firsts[label]]] == sizes[label];
    if (sizes[label] < least && !is_component) return sizes[label];
  }
  return 0;
}

}  // namespace

SmallComponents small_components(const Graph& graph, const Constraints& constraints) {
  if (constraints.min_size <= 1) return {};
  DisjointSets sets(graph.nodes());
  for (const std::vector<Edge>* edges : {&graph.edges(), &graph.links()}) {
    for (const Edge edge : *edges) sets.join(edge.source, edge.target);
  }
  SmallComponents small{std::move(sets).sets()};
  const std::vector<NodeId> sizes = sizes_of(small.all);
  small.count = std::ranges::count_if(sizes, [&](NodeId size) { return size < constraints.min_size; });
  for (NodeId node = 0; small.count > 0 && node < graph.nodes(); ++node)
    small.exempt.push_back(sizes[small.all.labels[node]] < constraints.min_size);
  return small;
}

Partition group_nodes(const Graph& graph, const Constraints& constraints, const SmallComponents& small) {
  check_length(graph, constraints);
  Partition groups{std::vector<Label>(graph.nodes()), 0};
  std::unordered_map<Label, Label> fixed;
  std::unordered_map<Label, Label> components;
  for (NodeId node = 0; node < graph.nodes(); ++node) {
    Label& group = groups.labels[node] = groups.count;
    const bool exempt = small.count > 0 && small.exempt[node];
    if (exempt && is_fixed(constraints, node) && constraints.min_size <= graph.nodes())
      throw UsageError(fmt::format(
          "the fixed node {} is in a component below --min-size {}, which stays one community; set it free",
          shown(graph.name(node)), constraints.min_size));
    if (is_fixed(constraints, node)) group = fixed.emplace(constraints.fixed[node], group).first->second;
    if (exempt) group = components.emplace(small.all.labels[node], group).first->second;
    groups.count += group == groups.count ? 1 : 0;
  }
  const auto [size, count] = std::pair(constraints.max_size, constraints.max_communities);
  const std::vector<NodeId> sizes = sizes_of(groups);
  if (constraints.min_size > 1) {
    std::vector<NodeId> fixed_sizes;
    fixed_sizes.reserve(fixed.size());
    for (const auto& [label, group] : fixed) fixed_sizes.push_back(sizes[group]);
    check_least_size(graph, constraints, small, fixed_sizes);
  }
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
  if (constraints.min_size > 1) {
    if (const NodeId size =
            short_community(partition, small_components(graph, constraints), constraints.min_size))
      found.push_back(
          fmt::format("a community has {} nodes, and --min-size is {}", size, constraints.min_size));
  }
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
