#include "graph/problem.hpp"

namespace modcsa {

Partition Problem::on_nodes(const Partition& partition) const {
  if (groups.labels.empty()) return partition;
  Partition of_groups = partition;
  for (std::size_t node = 0; node < exempt.size(); ++node) {
    if (exempt[node]) of_groups.labels[groups.labels[node]] = partition.count + groups.labels[node];
  }
  return expand(of_groups, groups);
}

Partition Problem::on_groups(const Partition& partition, const Stop& stop) const {
  if (groups.labels.empty()) return partition;
  std::vector<Label> labels;
  labels.reserve(graph.nodes());
  for (const NodeId node : first_nodes(groups)) labels.push_back(partition.labels[node]);
  if (anchors.count > 0) {
    const std::vector<Label> placed =
        place_anchors(anchors, partition, graph.general()->most_labels != kNone, stop);
    labels.insert(labels.end(), placed.begin(), placed.end());
  }
  return canonical(std::move(labels));
}

Score Problem::heat(double temperature) const {
  // Noise multiplies it by less than 2^13, and a gain needs four bits of room beside that.
  const double most =
      std::ldexp(1.0, 8 * static_cast<int>(graph.is<Narrow>() ? sizeof(Narrow::Gain) : sizeof(Score)) - 17);
  return static_cast<Score>(std::min(temperature * typical_worth / 256, most));
}

}  // namespace modcsa
