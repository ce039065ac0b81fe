// Levels: large communities are searched again, as graphs of their own.
#include <numeric>
#include <utility>

#include "graph/builder.hpp"
#include "graph/labels.hpp"
#include "objectives/all_objectives.hpp"
#include "scales/auto_resolution.hpp"
#include "scales/lineage.hpp"
#include "scales/probe.hpp"
#include "scales/side_by_side.hpp"

namespace modcsa {
namespace {

/// A cluster that is yet to be searched.
struct Pending {
  std::uint32_t cluster;
  Graph graph;
};

/// Adds the communities of a graph whose nodes are `nodes` of the whole one.
void add_clusters(const Graph& graph, const std::vector<std::uint32_t>& nodes, const Result& found,
                  const Cluster& like, std::uint32_t split_above, std::vector<Cluster>& clusters,
                  std::vector<Pending>& pending) {
  const auto first = static_cast<std::uint32_t>(clusters.size());
  clusters.resize(first + found.communities, like);
  for (std::size_t node = 0; node < nodes.size(); ++node)
    clusters[first + found.membership[node]].nodes.push_back(nodes[node]);
  std::uint32_t large = 0;
  while (large < found.communities && clusters[first + large].nodes.size() > split_above) ++large;
  std::vector<std::optional<Graph>> parts = GraphBuilder::induce(graph, found.membership, large);
  for (std::uint32_t part = 0; part < large; ++part) {
    if (parts[part]) pending.push_back({first + part, std::move(*parts[part])});
  }
}

/// What the nodes of a cluster were at the level below it.
Previous previous_within(const Previous& previous, const Cluster& cluster) {
  Previous within{.move_cost = previous.move_cost};
  if (cluster.level >= previous.lower_levels.size()) return within;
  for (const std::uint32_t node : cluster.nodes)
    within.membership.push_back(previous.lower_levels[cluster.level][node]);
  return within;
}

}  // namespace

Hierarchy hierarchy(const Graph& graph, std::uint32_t split_above, const Options& options) {
  constexpr double kColonies = 4;
  const auto start = Clock::now();
  refuse_options_of_one_search(options, "hierarchy");
  if (split_above == 0) throw UsageError("--split-above must be at least 1");
  const Stop stop = Stop::from_now(options.interrupt, options.time_limit);
  Options top = options;
  if (top.time_limit) *top.time_limit /= 2;
  Result plain = find_communities(graph, top);
  plain.membership = by_falling_size(to_partition(plain.membership));
  Hierarchy result{.modularity = plain.modularity, .stopped = plain.stopped};
  std::vector<std::uint32_t> all(graph.nodes());
  std::iota(all.begin(), all.end(), 0);
  std::vector<Pending> pending;
  add_clusters(graph, all, plain, {}, split_above, result.clusters, pending);

  Options brief = brief_options(options, kColonies);
  brief.init.clear();
  brief.constraints = {};
  brief.previous = {};
  if (!options.require_gpu) brief.device = "cpu";
  for (std::uint32_t level = 1; !pending.empty() && !stop.requested(); ++level) {
    const std::vector<Pending> parents = std::exchange(pending, {});
    std::vector<Result> found(parents.size());
    // Together the clusters are no larger than the graph, so all of them fit in memory at once.
    side_by_side(brief, parents.size(), threads_or_all(options.threads),
                 [&](std::size_t index, Options each) {
                   const Graph& part = parents[index].graph;
                   each.previous = previous_within(options.previous, result.clusters[parents[index].cluster]);
                   // The resolution that was chosen for a count at level 0 means nothing below it.
                   if (options.communities > 0)
                     each.quality.resolution = row_of(each.quality.objective).natural_resolution(part);
                   if (stop.requested()) {
                     found[index].stopped = reason_of(stop, Team::alone());
                   } else if (options.auto_resolution) {
                     found[index] = search_at_best_resolution(part, each, Team::alone(), stop);
                   } else {
                     found[index] = search_once(part, each, Team::alone(), {.stop = stop});
                   }
                 });
    for (std::size_t index = 0; index < parents.size(); ++index) {
      result.stopped = std::max(result.stopped, found[index].stopped);
      const std::uint32_t parent = parents[index].cluster;
      if (found[index].communities < 2) {
        result.clusters[parent].unfinished = found[index].stopped != Stopped::kConverged;
        continue;
      }
      result.clusters[parent].is_final = false;
      const std::vector<std::uint32_t> nodes = result.clusters[parent].nodes;
      add_clusters(parents[index].graph, nodes, found[index], {.nodes = {}, .level = level, .parent = parent},
                   split_above, result.clusters, pending);
    }
    if (options.progress)
      options.progress({seconds_since(start), plain.quality, level, result.clusters.size(), "level"});
  }
  for (const Pending& untried : pending) result.clusters[untried.cluster].unfinished = true;
  if (!pending.empty() || stop.interrupted())
    result.stopped = std::max(result.stopped, reason_of(stop, Team::alone()));
  give_ids(result, graph.nodes(), options.previous, stop.with_grace());
  result.seconds = seconds_since(start);
  return result;
}

}  // namespace modcsa
