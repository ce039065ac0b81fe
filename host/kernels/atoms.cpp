#include "kernels/atoms.hpp"

#include <bit>

#include "support/parallel.hpp"
#include "support/vector_clones.hpp"

namespace modcsa {
namespace {

MODCSA_VECTOR_CLONES void add_to_signatures(std::uint64_t* signatures, const Label* labels, std::size_t count,
                                            std::size_t partition) {
  for (std::size_t node = 0; node < count; ++node) signatures[node] += signature_of(labels[node], partition);
}

}  // namespace

Partition meet(std::span<const Partition* const> partitions, int threads) {
  const std::size_t nodes = partitions.front()->labels.size();
  std::vector<std::uint64_t> signatures(nodes);
  parallel_ranges(threads, nodes, 2048, [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t index = 0; index < partitions.size(); ++index) {
      add_to_signatures(&signatures[begin], &partitions[index]->labels[begin], end - begin, index);
    }
  });
  Partition atoms{std::vector<Label>(nodes), 0};
  std::vector<NodeId> slots(std::bit_ceil(2 * nodes), kNone);
  for (NodeId node = 0; node < nodes; ++node) {
    std::size_t slot = Key{signatures[node]}[0].bits & (slots.size() - 1);
    while (slots[slot] != kNone && signatures[slots[slot]] != signatures[node])
      slot = (slot + 1) & (slots.size() - 1);
    if (slots[slot] == kNone) slots[slot] = node;
    atoms.labels[node] = slots[slot] == node ? atoms.count++ : atoms.labels[slots[slot]];
  }
  return atoms;
}

}  // namespace modcsa
