#include "kernels/graft.hpp"

#include <utility>

#include "kernels/disjoint_sets.hpp"
#include "kernels/forced_move.hpp"
#include "kernels/work.hpp"
#include "support/buckets.hpp"

namespace modcsa {
namespace {

/// How the communities of two partitions answer to each other. The donor's are numbered after the stock's.
struct Alignment {
  Partition groups;
  std::vector<Label>
      partners;  ///< The community of the other partition that each overlaps most, the lowest of such.
};

template <class A>
Alignment align(const Csr<A>& graph, const Partition& stock, const Partition& donor) {
  const Label count = stock.count + donor.count;
  const auto weight = [&](NodeId node) { return static_cast<std::int64_t>(A::size(graph.mass(node))) + 1; };
  std::vector<std::int64_t> weights(count);
  for (NodeId node = 0; node < graph.nodes(); ++node) {
    weights[stock.labels[node]] += weight(node);
    weights[stock.count + donor.labels[node]] += weight(node);
  }
  const Buckets<NodeId> members(donor.count, [&](const auto& add) {
    for (NodeId node = 0; node < graph.nodes(); ++node) add(donor.labels[node], node);
  });
  DisjointSets sets(count);
  std::vector<Label> partners(count);
  std::vector<std::int64_t> largest(count);
  std::vector<std::int64_t> overlaps(stock.count);
  for (Label theirs = stock.count; theirs < count; ++theirs) {
    for (const NodeId node : members[theirs - stock.count]) overlaps[stock.labels[node]] += weight(node);
    for (const NodeId node : members[theirs - stock.count]) {
      const Label own = stock.labels[node];
      const std::int64_t overlap = std::exchange(overlaps[own], 0);
      if (overlap > std::min(weights[own], weights[theirs]) / kSharedPart) sets.join(own, theirs);
      for (const auto& [one, other] : {std::pair(own, theirs), std::pair(theirs, own)}) {
        if (overlap > largest[one] || (overlap == largest[one] && other < partners[one]))
          std::tie(largest[one], partners[one]) = std::pair(overlap, other);
      }
    }
  }
  for (Label community = 0; community < count; ++community) sets.join(community, partners[community]);
  return {std::move(sets).sets(), std::move(partners)};
}

/// Labels with their volumes, under moves that can be taken back.
template <class A>
class Draft {
 public:
  Draft(const Csr<A>& graph, std::vector<Label> labels, Label bound)
      : graph_(graph), labels_(std::move(labels)), volumes_(std::size_t{bound} * A::width(graph.terms)) {
    for (NodeId node = 0; node < graph.nodes(); ++node)
      A::add(graph.terms, row(labels_[node]), graph.mass(node));
  }

  void move(NodeId node, Label to) {
    const Label from = labels_[node];
    if (from == to) return;
    const auto& terms = graph_.terms;
    gained_ += 2 * Score{current_gain<A>(terms, forced_move(graph_, labels_.data(), node, to, terms),
                                         graph_.mass(node), A::at(terms, volumes_.data(), from),
                                         A::at(terms, volumes_.data(), to))};
    arcs += graph_.neighbours(node).size();
    journal_.emplace_back(node, from);
    relabel(node, to);
  }
  /// Keeps the moves since the last call if they gain, and returns that gain or 0.
  Score keep_if_better() {
    for (; !journal_.empty(); journal_.pop_back()) {
      if (gained_ <= 0) relabel(journal_.back().first, journal_.back().second);
    }
    return std::max<Score>(std::exchange(gained_, 0), 0);
  }
  Partition partition() && { return canonical(std::move(labels_)); }

  std::uint64_t arcs = 0;

 private:
  typename A::Cell* row(Label label) { return row_at<A>(graph_.terms, volumes_.data(), label); }
  void relabel(NodeId node, Label to) {
    A::remove(graph_.terms, row(std::exchange(labels_[node], to)), graph_.mass(node));
    A::add(graph_.terms, row(to), graph_.mass(node));
  }

  const Csr<A>& graph_;
  std::vector<Label> labels_;
  std::vector<typename A::Cell> volumes_;
  std::vector<std::pair<NodeId, Label>> journal_;
  Score gained_ = 0;
};

template <class A>
std::uint64_t graft_groups(const Csr<A>& graph, Member& member, const Partition& donor) {
  const Partition& stock = member.partition;
  const Alignment alignment = align(graph, stock, donor);
  const std::vector<Label>& group_of = alignment.groups.labels;
  const Buckets<NodeId> nodes(alignment.groups.count, [&](const auto& add) {
    for (NodeId node = 0; node < graph.nodes(); ++node) {
      const Label own = group_of[stock.labels[node]];
      const Label theirs = group_of[stock.count + donor.labels[node]];
      add(own, node);
      if (theirs != own) add(theirs, node);
    }
  });
  Draft<A> draft(graph, stock.labels, stock.count + donor.count);
  std::vector<bool> taken(alignment.groups.count);
  for (Label group = 0; group < alignment.groups.count; ++group) {
    for (const NodeId node : nodes[group]) {
      // A node that the donor has in another group goes to what stands for its community there.
      const Label theirs = stock.count + donor.labels[node];
      const Label partner = alignment.partners[theirs];
      const bool as_given = group_of[theirs] == group || taken[group_of[theirs]];
      draft.move(node, as_given && alignment.partners[partner] != theirs ? theirs : partner);
    }
    const Score gain = draft.keep_if_better();
    taken[group] = gain > 0;
    member.score += gain;
  }
  const std::uint64_t work = draft.arcs + kWorkOfVisit * graph.nodes();
  member.partition = std::move(draft).partition();
  return work;
}

}  // namespace

std::uint64_t graft(const SearchGraph& graph, Member& stock, const Partition& donor) {
  return graph.visit([&](const auto& csr) { return graft_groups(csr, stock, donor); });
}

}  // namespace modcsa
