// How well each community lasts when nodes are left out: Hennig's cluster-wise stability.
#pragma once

#include "search/search_once.hpp"

namespace modcsa {

/// By rising label. `done` counts the samples that there was time for.
std::vector<double> measure_stability(const Graph& graph, const Options& options,
                                      const Membership& membership, Team& team, const Stop& stop,
                                      std::size_t& done);

}  // namespace modcsa
