// The atoms of some partitions: the largest sets of nodes that all of them keep together.
#pragma once

#include "kernels/partition.hpp"
#include "support/random.hpp"

namespace modcsa {

/// Nodes are grouped by the sum of this over the partitions. A collision would only make one atom coarser.
MODCSA_SHARED std::uint64_t signature_of(Label label, std::size_t partition) {
  const Key key = Key{0}[partition];
  return std::uint64_t{scramble(label, static_cast<std::uint32_t>(key.bits))} * (key.word() | 1U);
}

/// The partition into atoms.
Partition meet(std::span<const Partition* const> partitions, int threads);

/// All that distances between the partitions need to know of the nodes.
struct Atoms {
  std::vector<NodeId> firsts;  ///< One node of each.
  std::vector<NodeId> sizes;

  bool operator==(const Atoms&) const = default;
  template <class Archive>
  void archive(Archive& archive) {
    archive(firsts, sizes);
  }
};

inline Atoms atoms_of(std::span<const Partition* const> partitions, int threads) {
  const Partition atoms = meet(partitions, threads);
  return {first_nodes(atoms), sizes_of(atoms)};
}

}  // namespace modcsa
