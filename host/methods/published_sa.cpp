// Guimera and Amaral's annealing as the Mod-CSA paper describes it. At each temperature: N^2 node moves, then
// N merges and splits. A split is itself annealed, on the community alone.
#include "methods/driver.hpp"
#include "operators/mover.hpp"

namespace modcsa {
namespace {

constexpr double kNestedCooling = 0.7;
/// The run ends after this many temperatures without a change of score.
constexpr std::uint32_t kFrozenTemperatures = 25;
/// Node moves in one step, so that a large graph still answers a signal.
constexpr std::uint64_t kMovesInStep = 1U << 18U;
/// Listing the communities scans every label. This many scans take as long as a move.
constexpr std::uint64_t kScansInMove = 16;

class PublishedSa final : public Driver {
 public:
  PublishedSa(Context& context, Key key)
      : context_(context),
        draws_(key),
        nodes_(context.graph.nodes()),
        mover_(context, Mover::start(context), nodes_ + 1),
        // 2/N in modularity.
        hottest_(2 * context.problem.typical_worth *
                 context.parameter("temperature", static_cast<double>(context.graph.arcs() + 1) / nodes_)),
        temperature_(hottest_) {
    list_communities();
  }

  void step() override {
    const std::uint64_t node_moves = std::uint64_t{nodes_} * nodes_;
    const std::uint64_t limit = context_.record.evaluations + kMovesInStep;
    for (scanned_ = 0;
         done_ < node_moves + nodes_ && context_.record.evaluations + scanned_ / kScansInMove < limit;
         ++done_) {
      if (done_ < node_moves) {
        move_node();
      } else if (draws_.below(2) == 0) {
        merge();
      } else {
        split();
      }
      mover_.keep_if_best();
    }
    mover_.offer();
    if (done_ < node_moves + nodes_) return;
    frozen_ = changed_ ? 0 : frozen_ + 1;
    changed_ = false;
    done_ = 0;
    temperature_ *= context_.parameter<double>("cooling");
  }

  [[nodiscard]] bool finished() const override {
    return frozen_ >= kFrozenTemperatures || temperature_ < 1e-5 * hottest_;
  }

 private:
  void list_communities() {
    scanned_ += nodes_;
    used_.clear();
    for (Label label = 0; label <= nodes_; ++label) {
      if (mover_.size(label) > 0) {
        used_.push_back(label);
      } else {
        vacant_ = label;
      }
    }
  }
  [[nodiscard]] std::vector<NodeId> members(Label label) const {
    std::vector<NodeId> found;
    for (NodeId node = 0; node < nodes_; ++node) {
      if (mover_.labels()[node] == label) found.push_back(node);
    }
    return found;
  }
  bool accept(Score gain) {
    ++context_.record.evaluations;
    const bool accepted = metropolis(gain, temperature_, draws_);
    changed_ = changed_ || (accepted && gain != 0);
    return accepted;
  }

  void move_node() {
    const NodeId node = draws_.below(nodes_);
    const Label from = mover_.labels()[node];
    const Label to = used_[draws_.below(used_.size())];
    const Score gain = mover_.gain(node, to);
    if (!accept(gain)) return;
    mover_.move(node, to, gain);
    if (mover_.size(from) == 0) list_communities();
  }

  /// Keeps a collective move of these nodes, or takes them back.
  void judge(const std::vector<NodeId>& nodes, Label origin, Score before) {
    if (!accept(mover_.score() - before)) {
      for (const NodeId node : nodes) mover_.move(node, origin);
    }
    list_communities();
  }

  void merge() {
    const Label from = used_[draws_.below(used_.size())];
    const Label to = used_[draws_.below(used_.size())];
    const std::vector<NodeId> nodes = members(from);
    const Score before = mover_.score();
    for (const NodeId node : nodes) mover_.move(node, to);
    context_.record.evaluations += nodes.size();
    judge(nodes, from, before);
  }

  // Flips within one community change the whole graph's score only through that community.
  void split() {
    const Label from = used_[draws_.below(used_.size())];
    const std::vector<NodeId> nodes = members(from);
    const Score before = mover_.score();
    for (const NodeId node : nodes) {
      if (draws_.below(2) == 0) mover_.move(node, vacant_);
    }
    double nested = hottest_;
    do {
      nested = std::max(nested * kNestedCooling, temperature_);
      for (const NodeId node : nodes) {
        const Label to = mover_.labels()[node] == from ? vacant_ : from;
        if (const Score gain = mover_.gain(node, to); metropolis(gain, nested, draws_))
          mover_.move(node, to, gain);
      }
      context_.record.evaluations += nodes.size();
    } while (nested > temperature_);
    judge(nodes, from, before);
  }

  Context& context_;
  Draws draws_;
  NodeId nodes_;
  Mover mover_;
  double hottest_;
  double temperature_;
  std::vector<Label> used_;
  Label vacant_ = 0;
  std::uint64_t done_ = 0;  ///< Moves at this temperature.
  std::uint64_t scanned_ = 0;
  std::uint32_t frozen_ = 0;
  bool changed_ = false;
};

}  // namespace

DriverPointer make_published_sa(Context& context, Key key) {
  return std::make_unique<PublishedSa>(context, key);
}

}  // namespace modcsa
