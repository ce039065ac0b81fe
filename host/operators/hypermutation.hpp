// The five mutations of Opt-IA.
#pragma once

#include <array>
#include <numeric>

#include "kernels/partition.hpp"
#include "support/random.hpp"

namespace modcsa {

enum class Mutation : std::uint8_t { kTotalRandom, kEquiprobability, kExisting, kFuse, kDestroy };
/// The relative frequency of each.
using Shares = std::array<double, 5>;

inline void hypermutate(Partition& cell, const Shares& shares, Draws& draws) {
  double rest = draws.unit() * std::accumulate(shares.begin(), shares.end(), 0.0);
  std::size_t chosen = 0;
  while (chosen + 1 < shares.size() && rest >= shares[chosen]) rest -= shares[chosen++];

  std::vector<Label>& labels = cell.labels;
  const NodeId node = draws.below(labels.size());
  const Label community = draws.below(cell.count);
  switch (static_cast<Mutation>(chosen)) {
    case Mutation::kTotalRandom:
      labels[node] = draws.below(labels.size());
      break;
    case Mutation::kEquiprobability:
      labels[node] = community;
      break;
    case Mutation::kExisting:
      labels[node] = labels[draws.below(labels.size())];
      break;
    case Mutation::kFuse:
      std::ranges::replace(labels, community, Label{draws.below(cell.count)});
      break;
    case Mutation::kDestroy: {
      const double share = draws.unit();
      // Half of the time the nodes leave together. Scattered, they could never split a community and survive
      // selection.
      const Label together = draws.below(2) == 0 ? draws.below(labels.size()) : kNone;
      for (Label& label : labels) {
        if (label == community && draws.unit() < share)
          label = together != kNone ? together : draws.below(labels.size());
      }
    }
  }
  cell = canonical(std::move(labels));
}

}  // namespace modcsa
