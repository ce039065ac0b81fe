// Meila's variation of information between partitions of one graph:
//
//   n VI(a, b) = sum f(size in a) + sum f(size in b) - 2 sum f(size of an overlap),   f(x) = x ln x
//
// It is found on the atoms, the sets of nodes on which all the partitions agree, and in fixed point, so that
// every machine orders distances alike.
#pragma once

#include "kernels/atoms.hpp"

namespace modcsa {

class Variation {
 public:
  /// The atoms may be finer than need be.
  Variation(std::span<const Partition* const> partitions, const Atoms& atoms, int threads);

  /// In nats, from partition `one` to each of `others`, by their indices in the constructor's list.
  [[nodiscard]] std::vector<double> distances(std::size_t one, std::span<const std::size_t> others) const;
  /// The mean over all pairs.
  [[nodiscard]] double mean_distance() const;

 private:
  int threads_;
  NodeId nodes_;
  std::vector<NodeId> atom_sizes_;
  std::vector<Partition> on_atoms_;
  std::vector<std::int64_t> own_terms_;
};

}  // namespace modcsa
