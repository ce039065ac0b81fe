// The library's main entry.
#include "find_communities.hpp"

#include <fmt/format.h>

#include "graph/constraints.hpp"
#include "graph/inheritance.hpp"
#include "resampling/significance.hpp"
#include "resampling/stability.hpp"
#include "scales/auto_resolution.hpp"
#include "scales/count.hpp"
#include "search/options.hpp"
#include "search/search_once.hpp"

namespace modcsa {
namespace {

void tell_of_small_components(const Graph& graph, const Options& options) {
  const Label count = small_components(graph, options.constraints).count;
  if (count > 0 && options.notify)
    options.notify(fmt::format("{} fewer than {} nodes, and {} one community",
                               count == 1 ? "a component has" : fmt::format("{} components have", count),
                               options.constraints.min_size, count == 1 ? "stays" : "each stays"));
}

void inherit(const Previous& previous, const Stop& stop, Result& result) {
  std::uint32_t next = first_new_id(previous);
  result.membership = inherit_ids(std::move(result.membership), previous.membership, next, stop);
  result.ids = ids_after(previous, next, std::ranges::max(result.membership));
  for (Alternative& other : result.alternatives) {
    next = first_new_id(previous);
    other.membership = inherit_ids(std::move(other.membership), previous.membership, next, stop);
  }
  result.changes = changes_since(previous, result.membership);
}

/// Significance and stability. If both are asked for, they share the time that is left.
void add_samples(const Graph& graph, Options options, Team& team, const Stop& stop, Result& result) {
  const auto start = Clock::now();
  options.quality.resolution = result.resolution;
  const auto tell = [&](std::size_t done, std::size_t wanted, const char* samples) {
    if (done == wanted) return;
    result.stopped = std::max(result.stopped, reason_of(stop, team));
    if (options.notify)
      options.notify(fmt::format("there was time for {} of the {} {}", done, wanted, samples));
  };
  if (options.stability > 0) {
    Stop sooner = stop;
    if (options.time_limit && options.significance > 0) sooner.deadline = start + (stop.deadline - start) / 2;
    std::size_t done = 0;
    result.stability = measure_stability(graph, options, result.membership, team, sooner, done);
    tell(done, options.stability, "samples of the nodes");
  }
  if (options.significance > 0) {
    result.significance = test_significance(graph, options, team, stop);
    tell(result.significance->samples.size(), options.significance, "rewired graphs");
  }
  result.seconds += seconds_since(start);
}

Result search(const Graph& graph, const Options& options, Team& team) {
  if (options.auto_resolution) return search_at_best_resolution(graph, options, team);
  return options.communities > 0 ? search_for_count(graph, options, team) : search_once(graph, options, team);
}

}  // namespace

Result find_communities(const Graph& graph, const Options& options, Team& team) {
  validate(options);
  check_previous(options.previous, graph.nodes());
  const Stop stop = Stop::from_now(options.interrupt, options.time_limit);
  const bool samples = options.significance > 0 || options.stability > 0;
  Result result;
  if (samples && options.time_limit) {
    Options shorter = options;
    shorter.time_limit = *options.time_limit / 2;
    result = search(graph, shorter, team);
  } else {
    result = search(graph, options, team);
  }
  tell_of_small_components(graph, options);
  if (!options.previous.membership.empty()) inherit(options.previous, stop.with_grace(), result);
  if (options.roles) result.roles = roles_of(graph, result.membership);
  if (samples) add_samples(graph, options, team, stop, result);
  return result;
}

Result find_communities(const Graph& graph, const Options& options) {
  return find_communities(graph, options, Team::alone());
}

}  // namespace modcsa
