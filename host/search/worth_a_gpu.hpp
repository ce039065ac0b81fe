#pragma once

#include "kernels/csr.hpp"
#include "modcsa/search.hpp"

namespace modcsa {

/// Whether the search would take this many threads long enough to repay the start of a GPU.
bool worth_a_gpu(const Options& options, const SearchGraph& graph, int threads);

}  // namespace modcsa
