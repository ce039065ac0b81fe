// One partition on the host, with exact node moves in time proportional to the degree. For sequential
// methods.
#pragma once

#include <numeric>
#include <utility>

#include "dispatch/context.hpp"
#include "kernels/score.hpp"

namespace modcsa {

class Mover {
 public:
  /// Labels stay below `bound`.
  Mover(Context& context, std::vector<Label> labels, Label bound)
      : context_(context),
        graph_(context.graph.as<Wide>()),
        labels_(std::move(labels)),
        volumes_(bound),
        sizes_(bound),
        score_(host_score(context.graph, canonical(labels_))),
        best_(labels_),
        best_score_(score_),
        changed_(labels_.size()) {
    for (NodeId node = 0; node < graph_.nodes(); ++node) {
      volumes_[labels_[node]] = volumes_[labels_[node]] + graph_.masses[node];
      ++sizes_[labels_[node]];
    }
  }

  /// The starting partition if there is one, and else singletons.
  static std::vector<Label> start(const Context& context) {
    return (context.init.empty() ? singletons(context.graph.nodes()) : context.init.partition).labels;
  }

  [[nodiscard]] const Csr<Wide>& graph() const { return graph_; }
  [[nodiscard]] const std::vector<Label>& labels() const { return labels_; }
  [[nodiscard]] NodeId size(Label label) const { return sizes_[label]; }
  [[nodiscard]] Score score() const { return score_; }

  /// The change of score, if the node's links to `to` outweigh those to its own community by `link`.
  [[nodiscard]] Score gain(NodeId node, Label to, std::int64_t link) const {
    const DirectedMass mass = graph_.masses[node];
    return to == labels_[node]
               ? 0
               : 2 * worth<Wide>(graph_.terms, link, mass, volumes_[to] - (volumes_[labels_[node]] - mass));
  }
  [[nodiscard]] Score gain(NodeId node, Label to) const {
    std::int64_t link = 0;
    for (const Arc<Wide> arc : graph_.neighbours(node)) {
      link += arc.weight * (static_cast<int>(labels_[arc.head] == to) -
                            static_cast<int>(labels_[arc.head] == labels_[node]));
    }
    return gain(node, to, link);
  }

  void move(NodeId node, Label to, Score gain) {
    const Label from = std::exchange(labels_[node], to);
    volumes_[from] = volumes_[from] - graph_.masses[node];
    volumes_[to] = volumes_[to] + graph_.masses[node];
    --sizes_[from];
    ++sizes_[to];
    score_ += gain;
    if (!changed_[node]) since_best_.push_back(node);
    changed_[node] = true;
  }
  void move(NodeId node, Label to) { move(node, to, gain(node, to)); }

  /// Remembers the partition if it is the best so far, in time proportional to the moves since the last.
  void keep_if_best() {
    if (score_ <= best_score_) return;
    for (const NodeId node : since_best_) {
      best_[node] = labels_[node];
      changed_[node] = false;
    }
    since_best_.clear();
    best_score_ = score_;
  }
  [[nodiscard]] const std::vector<Label>& best() const { return best_; }
  /// Records the best so far.
  void offer() {
    keep_if_best();
    if (context_.record.best.empty() || best_score_ > context_.record.best.score)
      context_.offer({canonical(best_), best_score_});
  }

 private:
  Context& context_;
  const Csr<Wide>& graph_;
  std::vector<Label> labels_;
  std::vector<DirectedMass> volumes_;
  std::vector<NodeId> sizes_;
  Score score_;
  std::vector<Label> best_;
  Score best_score_;
  std::vector<bool> changed_;
  std::vector<NodeId> since_best_;
};

/// The Metropolis rule, with the temperature in units of score.
inline bool metropolis(Score gain, double temperature, Draws& draws) {
  constexpr double kHopeless = -36;  // e to this power is about the grain of a uniform draw.
  if (gain >= 0) return true;
  const double exponent = static_cast<double>(gain) / temperature;
  return exponent > kHopeless && draws.unit() < portable_exp(exponent);
}

}  // namespace modcsa
