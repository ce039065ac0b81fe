// The score of kernels/arithmetic.hpp on the host.
#pragma once

#include <span>
#include <vector>

#include "kernels/csr.hpp"
#include "kernels/partition.hpp"
#include "kernels/workers.hpp"

namespace modcsa {

template <class A>
std::int64_t cut_of(const Csr<A>& graph, const Label* labels, int threads) {
  return parallel_sum(threads, graph.nodes(), row_grain(graph), [&](std::size_t begin, std::size_t end) {
    typename A::Weight sum = 0;
    for (std::size_t node = begin; node < end; ++node) {
      for (const Arc<A> arc : graph.neighbours(node))
        sum += arc.weight & -static_cast<typename A::Weight>(labels[arc.head] != labels[node]);
    }
    return sum;
  });
}

/// From the rows of just the nodes whose label differs.
template <class A>
std::int64_t change_of_cut(const Csr<A>& graph, const Label* before, const Label* after, int threads) {
  return parallel_sum(threads, graph.nodes(), kLightGrain, [&](std::size_t begin, std::size_t end) {
    std::int64_t sum = 0;
    for (std::size_t node = begin; node < end; ++node) {
      if (before[node] == after[node]) continue;
      for (const auto [head, weight] : graph.neighbours(node)) {
        const int change =
            static_cast<int>(after[head] != after[node]) - static_cast<int>(before[head] != before[node]);
        // A head that stayed does not count the arc back itself.
        sum += std::int64_t{weight} * change * (before[head] == after[head] ? 2 : 1);
      }
    }
    return sum;
  });
}

/// Adds each node's mass to volume_of(its label). Threads sum apart, as far as the labels are few enough.
template <class A, class VolumeOf>
void add_masses(const Csr<A>& graph, const Label* labels, Label bound, int threads,
                const VolumeOf& volume_of) {
  const auto& terms = graph.terms;
  const std::size_t nodes = graph.nodes();
  const std::size_t parts =
      std::clamp<std::size_t>(nodes / std::max<std::size_t>(bound, kLightGrain), 1, threads);
  std::vector<std::vector<typename A::Cell>> sums(parts - 1);
  parallel_for(threads, parts, [&](std::size_t part, int) {
    const auto add_to = [&](const auto& row_of) {
      for (std::size_t node = nodes * part / parts, end = nodes * (part + 1) / parts; node < end; ++node)
        A::add(terms, row_of(labels[node]), graph.mass(node));
    };
    if (part == sums.size()) return add_to(volume_of);
    sums[part].resize(std::size_t{bound} * A::width(terms));
    add_to([&](Label label) { return row_at<A>(terms, sums[part].data(), label); });
  });
  parallel_each(threads, sums.empty() ? 0 : bound, [&](std::size_t label) {
    for (auto& sum : sums) {
      A::seal(terms, row_at<A>(terms, sum.data(), label));
      A::add(terms, volume_of(static_cast<Label>(label)), A::at(terms, sum.data(), label));
    }
  });
}

template <class A, class VolumeOf>
Score score_from(const typename A::Terms& terms, std::int64_t cut, Label bound, const VolumeOf& volume_of) {
  Score total = -Score{terms.attraction} * cut;
  for (Label label = 0; label < bound; ++label) total -= A::own_penalty(terms, volume_of(label));
  return total;
}

/// From scratch, whichever back end made the partition.
inline Score host_score(const SearchGraph& graph, const Partition& partition, int threads = 1) {
  return graph.visit([&]<class A>(const Csr<A>& csr) {
    std::vector<typename A::Cell> volumes(std::size_t{partition.count} * A::width(csr.terms));
    add_masses(csr, partition.labels.data(), partition.count, threads,
               [&](Label label) { return row_at<A>(csr.terms, volumes.data(), label); });
    return score_from<A>(csr.terms, cut_of(csr, partition.labels.data(), threads), partition.count,
                         [&](Label label) { return A::at(csr.terms, volumes.data(), label); });
  });
}

}  // namespace modcsa
