#pragma once

#include "kernels/csr.hpp"
#include "kernels/partition.hpp"

namespace modcsa {

/// The connected pieces of each community.
template <class A>
Partition connected_pieces(const Csr<A>& csr, std::span<const Label> labels, int threads);
Partition connected_pieces(const SearchGraph& graph, const Partition& partition, int threads = 1);

}  // namespace modcsa
