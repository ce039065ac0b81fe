// Independent searches of graphs that are drawn from the given one, shared among threads, ranks and GPUs.
#pragma once

#include "search/search_once.hpp"

namespace modcsa {

/// Gives what it measures on the sample of that number, or nothing if the stop comes first.
using Sampler = std::function<std::vector<double>(std::size_t number, const Options& options)>;

/// Every rank gets every sample's values. The sampler's options are those of one brief search with no head
/// start. Progress is told under `source`.
std::vector<std::vector<double>> draw_samples(const Graph& graph, const Options& options, std::size_t count,
                                              const char* source, Team& team, const Stop& stop,
                                              const Sampler& sampler);

}  // namespace modcsa
