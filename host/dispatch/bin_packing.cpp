// The heaviest communities stay, up to the limit. Whatever breaks a constraint leaves, the most weakly tied
// first, and joins the neighbouring community with room to which it is most tied, or else any with room.
// A community below the least size then takes its neighbours from those that can spare them.
#include <numeric>
#include <utility>

#include "dispatch/repair.hpp"
#include "kernels/tally.hpp"

namespace modcsa {
namespace {

template <class A>
class Packer {
 public:
  Packer(const Csr<A>& graph, const Partition& partition) : graph_(graph), labels_(partition.labels) {
    std::vector<std::int64_t> sizes(partition.count);
    for (NodeId node = 0; node < graph.nodes(); ++node) sizes[labels_[node]] += size_of(node);
    homeless_ = labels_to_fill(sizes);
    loads_.resize(homeless_);
    std::vector<Label> order(partition.count);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](Label label) { return sizes[label]; });
    std::vector<Label> ranks(partition.count);
    for (Label rank = 0; rank < partition.count; ++rank) ranks[order[rank]] = std::min(rank, homeless_);
    for (Label& label : labels_) label = ranks[label];
    tally_.reserve(homeless_ + 1);
  }

  Partition run() && {
    std::vector<NodeId> groups;
    std::vector<NodeId> others;
    for (NodeId node = 0; node < graph_.nodes(); ++node)
      (load_of(node) >= General::kGroup ? groups : others).push_back(node);
    std::vector<std::int64_t> holds(graph_.nodes());
    for (const NodeId node : others) {
      for (const Arc<A> arc : graph_.neighbours(node))
        holds[node] += labels_[arc.head] == labels_[node] ? arc.weight : 0;
    }
    std::ranges::stable_sort(others, std::greater(), [&](NodeId node) { return holds[node]; });
    // Fixed groups choose first: single nodes can fill whatever room they leave.
    seat(groups);
    seat(others);
    if (graph_.terms.min_size > 1) fill_up(std::move(others));
    return canonical(std::move(labels_));
  }

 private:
  [[nodiscard]] std::int64_t load_of(NodeId node) const { return A::load(graph_.mass(node)); }
  [[nodiscard]] std::int64_t size_of(NodeId node) const { return load_of(node) % General::kGroup; }
  [[nodiscard]] bool fits(NodeId node, Label label) const {
    return label != homeless_ && General::overflow(graph_.terms, loads_[label] + load_of(node)) == 0;
  }

  /// Under a least size: as many as have that size now, as far as the constraints allow.
  [[nodiscard]] Label labels_to_fill(const std::vector<std::int64_t>& sizes) const {
    const std::int64_t least = graph_.terms.min_size;
    const std::int64_t limit = std::min(graph_.terms.most_labels, graph_.nodes());
    if (least == 1) return limit;
    const std::int64_t nodes = std::accumulate(sizes.begin(), sizes.end(), std::int64_t{0});
    std::int64_t groups = 0;
    std::int64_t spare = nodes;
    for (NodeId node = 0; node < graph_.nodes(); ++node) {
      if (load_of(node) < General::kGroup) continue;
      ++groups;
      spare -= std::max(size_of(node), least);
    }
    const std::int64_t fewest = std::max(groups, (nodes - 1) / graph_.terms.max_size + 1);
    const std::int64_t now = std::ranges::count_if(sizes, [&](std::int64_t size) { return size >= least; });
    return std::max(fewest, std::min({now, groups + spare / least, limit}));
  }

  [[nodiscard]] std::int64_t lack_of(Label label) const {
    return graph_.terms.min_size - loads_[label] % General::kGroup;
  }

  /// Where it has no neighbour to take, a community takes the last of the `loose` nodes.
  void fill_up(std::vector<NodeId> loose) {
    std::vector<std::vector<NodeId>> members(homeless_);
    for (NodeId node = 0; node < graph_.nodes(); ++node) {
      if (lack_of(labels_[node]) > 0) members[labels_[node]].push_back(node);
    }
    for (Label label = 0; label < homeless_; ++label) {
      const auto take = [&](NodeId node) {
        const bool spare =
            load_of(node) > 0 && load_of(node) <= -lack_of(labels_[node]) && labels_[node] != label;
        if (lack_of(label) <= 0 || !spare || !fits(node, label)) return;
        loads_[std::exchange(labels_[node], label)] -= load_of(node);
        loads_[label] += load_of(node);
        members[label].push_back(node);
      };
      for (std::size_t next = 0; lack_of(label) > 0 && !loose.empty();) {
        if (next < members[label].size()) {
          for (const Arc<A> arc : graph_.neighbours(members[label][next++])) take(arc.head);
        } else {
          take(loose.back());
          loose.pop_back();
        }
      }
    }
  }

  void seat(const std::vector<NodeId>& nodes) {
    std::vector<NodeId> leaving;
    for (const NodeId node : nodes) {
      if (fits(node, labels_[node])) {
        loads_[labels_[node]] += load_of(node);
      } else {
        labels_[node] = homeless_;
        leaving.push_back(node);
      }
    }
    Label vacancy = 0;
    for (const NodeId node : leaving) {
      Label label = best_neighbour(node);
      while (label == homeless_ && vacancy + 1 < homeless_ && !fits(node, vacancy)) ++vacancy;
      if (label == homeless_) label = vacancy;
      labels_[node] = label;
      loads_[label] += load_of(node);
    }
  }

  Label best_neighbour(NodeId node) {
    std::pair<std::int64_t, Label> best{0, homeless_};
    tally_.add(graph_.neighbours(node), labels_.data());
    tally_.drain([&](Label label, std::int64_t link) {
      if (fits(node, label)) best = std::max(best, {link, label});
    });
    return best.second;
  }

  const Csr<A>& graph_;
  Label homeless_ = 0;  ///< The label past the last, of the nodes that have yet to find a place.
  std::vector<Label> labels_;
  std::vector<std::int64_t> loads_;
  Tally<A> tally_;
};

}  // namespace

Partition pack(const SearchGraph& graph, const Partition& partition) {
  return graph.visit([&]<class A>(const Csr<A>& csr) {
    if constexpr (A::kGeneral) return Packer<A>(csr, partition).run();
    return partition;
  });
}

}  // namespace modcsa
