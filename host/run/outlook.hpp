#pragma once

#include "kernels/csr.hpp"
#include "modcsa/search.hpp"

namespace modcsa {

/// Whether the search is projected to end sooner on a GPU, start-up included, than on this many threads.
bool worth_a_gpu(const Options& options, const SearchGraph& graph, int threads);

}  // namespace modcsa
