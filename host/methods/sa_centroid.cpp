// Rosen's annealing: a node becomes its own centroid, or gives its label to all its neighbours.
#include <map>

#include "methods/driver.hpp"
#include "operators/mover.hpp"

namespace modcsa {
namespace {

/// The paper's temperatures, 5 down to 1, would accept nearly every change of Q. Here they apply to 8 m dQ.
constexpr double kScale = 4;

class Centroid final : public Driver {
 public:
  Centroid(Context& context, Key key)
      : context_(context),
        draws_(key),
        mover_(context, Mover::start(context), context.graph.nodes()),
        temperature_(context.parameter<double>("temperature")) {
    const double moves = context.by_preset(20.0, 200.0, 2000.0, 1.0) * context.graph.nodes();
    cooling_ = context.parameter("cooling", 1 - std::min(3e-5, 1.6 / moves));
  }

  void step() override {
    for (std::size_t work = 0; work < (1U << 20U) && temperature_ > 1; temperature_ *= cooling_)
      work += try_move();
    mover_.offer();
    smoothed_ = temperature_ <= 1;
    if (smoothed_) smooth();
  }
  [[nodiscard]] bool finished() const override { return smoothed_; }

 private:
  /// Returns the arcs that it read.
  std::size_t try_move() {
    const NodeId node = draws_.below(mover_.labels().size());
    const Score before = mover_.score();
    std::size_t work = 8;
    undo_.clear();
    const auto relabel = [&](NodeId moved, Label to) {
      if (mover_.labels()[moved] == to) return;
      undo_.emplace_back(moved, mover_.labels()[moved]);
      work += mover_.graph().neighbours(moved).size();
      mover_.move(moved, to);
    };
    if (draws_.below(2) == 0) {
      relabel(node, node);
    } else {
      for (const Arc<Wide> arc : mover_.graph().neighbours(node)) relabel(arc.head, mover_.labels()[node]);
    }
    ++context_.record.evaluations;
    if (metropolis(mover_.score() - before, temperature_ * context_.problem.typical_worth / kScale, draws_)) {
      mover_.keep_if_best();
    } else {
      for (const auto& [moved, label] : undo_) mover_.move(moved, label);
    }
    return work;
  }

  /// A lone node joins the community that holds enough of its neighbours. The result counts if it is better.
  void smooth() {
    Mover smoothed(context_, mover_.best(), context_.graph.nodes());
    for (NodeId node = 0; node < context_.graph.nodes(); ++node) {
      const auto arcs = smoothed.graph().neighbours(node);
      if (smoothed.size(smoothed.labels()[node]) > 1 || arcs.empty()) continue;
      std::map<Label, double> counts;
      for (const Arc<Wide> arc : arcs) ++counts[smoothed.labels()[arc.head]];
      const auto most = std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; });
      if (most->second >= context_.parameter<double>("smoothing") * static_cast<double>(arcs.size()))
        smoothed.move(node, most->first);
    }
    smoothed.offer();
  }

  Context& context_;
  Draws draws_;
  Mover mover_;
  double temperature_;
  double cooling_ = 0;
  bool smoothed_ = false;
  std::vector<std::pair<NodeId, Label>> undo_;
};

}  // namespace

DriverPointer make_sa_centroid(Context& context, Key key) {
  return std::make_unique<Centroid>(context, key);
}

}  // namespace modcsa
