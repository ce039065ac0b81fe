// The library's main entry.
#include "find_communities.hpp"

#include <fmt/format.h>

#include "graph/constraints.hpp"
#include "graph/inheritance.hpp"
#include "run/options.hpp"
#include "run/search_once.hpp"
#include "scales/count.hpp"
#include "trust/significance.hpp"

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
  const auto rename = [&](Membership& membership) {
    std::uint32_t next = first_new_id(previous);
    membership = inherit_ids(std::move(membership), previous.membership, next, stop);
  };
  rename(result.membership);
  for (Alternative& alternative : result.alternatives) rename(alternative.membership);
  result.changes = changes_since(previous, result.membership);
}

void add_significance(const Graph& graph, Options options, Team& team, const Stop& stop, Result& result) {
  const auto start = Clock::now();
  options.quality.resolution = result.resolution;
  result.significance = test_significance(graph, options, team, stop);
  result.seconds += seconds_since(start);
  const std::size_t done = result.significance->samples.size();
  if (done == options.significance) return;
  result.stopped = std::max(result.stopped, reason_of(stop, team));
  if (options.notify)
    options.notify(fmt::format("there was time for {} of the {} rewired graphs", done, options.significance));
}

Result search(const Graph& graph, const Options& options, Team& team) {
  return options.communities > 0 ? search_for_count(graph, options, team) : search_once(graph, options, team);
}

}  // namespace

Result find_communities(const Graph& graph, const Options& options, Team& team) {
  validate(options);
  check_previous(options.previous, graph.nodes());
  const Stop stop = Stop::from_now(options.interrupt, options.time_limit);
  Result result;
  if (options.significance > 0 && options.time_limit) {
    Options shorter = options;
    shorter.time_limit = *options.time_limit / 2;
    result = search(graph, shorter, team);
  } else {
    result = search(graph, options, team);
  }
  tell_of_small_components(graph, options);
  if (!options.previous.membership.empty()) inherit(options.previous, stop.with_grace(), result);
  if (options.roles) result.roles = roles_of(graph, result.membership);
  if (options.significance > 0) add_significance(graph, options, team, stop, result);
  return result;
}

Result find_communities(const Graph& graph, const Options& options) {
  return find_communities(graph, options, Team::alone());
}

}  // namespace modcsa
