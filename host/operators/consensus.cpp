#include "operators/consensus.hpp"

#include "operators/portfolio.hpp"
#include "population/variation.hpp"

namespace modcsa {

Consensus::Consensus(Context& context, const SearchGraph& graph, const Members& members)
    : fine_(graph),
      contraction_(context.contract(graph, meet(partitions_of(members), context.hardware.threads))) {
  context.record.work += members.size() * graph.nodes() / 4;
  const std::vector<NodeId> representatives = first_nodes(contraction_.pieces);
  for (const Member& member : members)
    members_.push_back({restrict_to(member.partition, representatives), member.score});
}

Batch Consensus::walks(std::uint32_t count, std::uint32_t trials, std::uint64_t arcs, Key key) const {
  constexpr MoveMix kMix{.convergent_copy = 4, .divisive_copy = 2, .merge = 1, .split = 1, .nudge = 6};
  const Step walk{.action = Action::kWalk, .count = trials, .arcs = arcs};
  Batch batch =
      batch_of(fine_, partitions_of(members_), {walk, kCycle, {Action::kExpand}, kCycle}, count, key, kMix);
  batch.contraction = &contraction_;
  return batch;
}

Batch Consensus::expansion(const Members& coarse, Key key) const {
  Batch batch = batch_of(fine_, partitions_of(coarse), {{Action::kExpand}, kCycle}, coarse.size(), key);
  batch.contraction = &contraction_;
  return batch;
}

}  // namespace modcsa
