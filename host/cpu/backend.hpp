#pragma once

#include "kernels/backend.hpp"

namespace modcsa {

std::unique_ptr<Backend> make_cpu_backend(int threads);

/// The score of a partition, from scratch.
Score host_score(const SearchGraph& graph, const Partition& partition);

}  // namespace modcsa
