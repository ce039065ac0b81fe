// How alike two partitions are.
#include "graph/labels.hpp"
#include "graph/overlaps.hpp"
#include "modcsa/analysis.hpp"
#include "modcsa/errors.hpp"
#include "support/portable_math.hpp"

namespace modcsa {
namespace {

/// The entropy of a partition, and the pairs of nodes that it keeps together.
struct Spread {
  double entropy = 0;
  double pairs = 0;

  Spread(std::vector<NodeId> sizes, double nodes) {
    std::ranges::sort(sizes);  // Equal partitions then give equal sums, and a distance of exactly 0.
    for (const double size : sizes) {
      entropy -= size / nodes * portable_log(size / nodes);
      pairs += size * (size - 1) / 2;
    }
  }
};

}  // namespace

Comparison compare(const Membership& one, const Membership& other) {
  if (one.size() != other.size() || one.empty())
    throw UsageError("the two partitions must have the same nodes");
  const Partition partitions[] = {to_partition(one), to_partition(other)};
  std::vector<NodeId> overlaps;
  for (const Overlap& cell : overlaps_of(partitions[0].labels, partitions[1].labels))
    overlaps.push_back(cell.nodes);
  const auto nodes = static_cast<double>(one.size());
  const Spread first(sizes_of(partitions[0]), nodes);
  const Spread second(sizes_of(partitions[1]), nodes);
  const Spread joint(overlaps, nodes);
  const double entropies = first.entropy + second.entropy;
  const double by_chance = first.pairs * second.pairs / std::max(1.0, nodes * (nodes - 1) / 2);
  const double room = (first.pairs + second.pairs) / 2 - by_chance;
  const bool same = joint.pairs == first.pairs && joint.pairs == second.pairs;
  if (same) return {0, 1, 1};
  return {2 * joint.entropy - entropies, std::max(0.0, 2 * (entropies - joint.entropy) / entropies),
          (joint.pairs - by_chance) / room};
}

}  // namespace modcsa
