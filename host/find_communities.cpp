// The library's main entry.
#include "find_communities.hpp"

#include "run/options.hpp"
#include "run/search_once.hpp"
#include "scales/count.hpp"

namespace modcsa {

Result find_communities(const Graph& graph, const Options& options, Team& team) {
  validate(options);
  return options.communities > 0 ? search_for_count(graph, options, team) : search_once(graph, options, team);
}

Result find_communities(const Graph& graph, const Options& options) {
  return find_communities(graph, options, Team::alone());
}

}  // namespace modcsa
