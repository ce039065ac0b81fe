// The score of kernels/arithmetic.hpp, from scratch.
#pragma once

#include <atomic>
#include <span>
#include <vector>

#include "kernels/csr.hpp"
#include "kernels/partition.hpp"
#include "support/parallel.hpp"

namespace modcsa {

/// Labels lie below `bound`.
template <class A>
Score score_labels(const Csr<A>& graph, std::span<const Label> labels, Label bound, int threads = 1) {
  std::atomic<std::int64_t> cut = 0;
  parallel_ranges(threads, graph.nodes(), 8192, [&](std::size_t begin, std::size_t end, int) {
    typename A::Weight sum = 0;
    for (std::size_t node = begin; node < end; ++node) {
      for (const Arc<A> arc : graph.neighbours(node)) {
        sum += arc.weight & -static_cast<typename A::Weight>(labels[arc.head] != labels[node]);
      }
    }
    cut += sum;
  });
  const auto& terms = graph.terms;
  std::vector<typename A::Cell> volumes(std::size_t{bound} * A::width(terms));
  for (NodeId node = 0; node < graph.nodes(); ++node)
    A::add(terms, row_at<A>(terms, volumes.data(), labels[node]), graph.mass(node));
  Score total = -Score{terms.attraction} * cut.load();
  for (Label label = 0; label < bound; ++label)
    total -= A::own_penalty(terms, A::at(terms, volumes.data(), label));
  return total;
}

/// On the host, whichever back end made the partition.
inline Score host_score(const SearchGraph& graph, const Partition& partition) {
  return graph.visit([&](const auto& csr) { return score_labels(csr, partition.labels, partition.count); });
}

}  // namespace modcsa
