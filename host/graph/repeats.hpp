#pragma once

#include "modcsa/graph.hpp"

namespace modcsa {

/// Sorts the edges, drops zeros, and merges repeats within each layer and sign. Returns how many it merged.
std::uint64_t merge_repeats(EdgeList& list, const GraphOptions& options);

}  // namespace modcsa
