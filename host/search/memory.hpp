// How many searches fit in memory at once.
#pragma once

#include "modcsa/search.hpp"

namespace modcsa {

enum class AtOnce : std::uint8_t {
  kTasks,     ///< The tasks of one search, which share its adjacency and its bank.
  kSearches,  ///< Whole searches.
};

/// From 1 to `wanted`, with a notice if memory is what bounds it. Throws an Error if not even one fits.
int searches_that_fit(const Graph& graph, const Options& options, int wanted, AtOnce kind);

}  // namespace modcsa
