#include "population/variation.hpp"

#include <utility>

#include "support/buckets.hpp"
#include "support/parallel.hpp"
#include "support/portable_math.hpp"

namespace modcsa {
namespace {

constexpr double kUnit = 1 << 24;

std::int64_t x_log_x(NodeId size) {
  const auto compute = [](NodeId x) {
    return x == 0 ? 0 : static_cast<std::int64_t>(kUnit * x * portable_log(x));
  };
  static const std::vector<std::int64_t> kSmall = [&] {
    std::vector<std::int64_t> table(2048);
    for (NodeId index = 0; index < table.size(); ++index) table[index] = compute(index);
    return table;
  }();
  return size < kSmall.size() ? kSmall[size] : compute(size);
}

}  // namespace

Variation::Variation(std::span<const Partition* const> partitions, const Atoms& atoms, int threads)
    : threads_(threads),
      nodes_(static_cast<NodeId>(partitions.front()->labels.size())),
      atom_sizes_(atoms.sizes),
      on_atoms_(partitions.size()),
      own_terms_(partitions.size()) {
  parallel_for(threads, partitions.size(), [&](std::size_t index, int) {
    on_atoms_[index] = restrict_to(*partitions[index], atoms.firsts);
    std::vector<NodeId> sizes(on_atoms_[index].count);
    for (Label atom = 0; atom < atom_sizes_.size(); ++atom)
      sizes[on_atoms_[index].labels[atom]] += atom_sizes_[atom];
    for (const NodeId size : sizes) own_terms_[index] += x_log_x(size);
  });
}

std::vector<double> Variation::distances(std::size_t one, std::span<const std::size_t> others) const {
  const Partition& first = on_atoms_[one];
  const Buckets<NodeId> atoms_of(first.count, [&](const auto& add) {
    for (NodeId atom = 0; atom < first.labels.size(); ++atom) add(first.labels[atom], atom);
  });

  std::vector<double> result(others.size());
  parallel_for(
      first.labels.size() * others.size() < 8192 ? 1 : threads_, others.size(), [&](std::size_t index, int) {
        const Partition& second = on_atoms_[others[index]];
        std::vector<NodeId> overlaps(second.count);
        std::vector<Label> touched(std::size_t{second.count} + 1);
        std::int64_t joint = 0;
        for (Label community = 0; community < first.count; ++community) {
          std::size_t count = 0;
          for (const NodeId atom : atoms_of[community]) {
            const Label label = second.labels[atom];
            touched[count] = label;
            count += overlaps[label] == 0 ? 1 : 0;
            overlaps[label] += atom_sizes_[atom];
          }
          for (std::size_t at = 0; at < count; ++at)
            joint += x_log_x(std::exchange(overlaps[touched[at]], 0));
        }
        result[index] =
            static_cast<double>(own_terms_[one] + own_terms_[others[index]] - 2 * joint) / kUnit / nodes_;
      });
  return result;
}

double Variation::mean_distance() const {
  std::vector<std::size_t> earlier;
  double sum = 0;
  for (std::size_t one = 1; one < on_atoms_.size(); ++one) {
    earlier.push_back(one - 1);
    for (const double distance : distances(one, earlier)) sum += distance;
  }
  return earlier.empty() ? 0 : 2 * sum / static_cast<double>(earlier.size() * on_atoms_.size());
}

}  // namespace modcsa
