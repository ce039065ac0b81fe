// Reichardt and Bornholdt's Gibbs sampler for the Potts model: each node in turn draws one of a fixed number
// of states.
#include "methods/driver.hpp"
#include "operators/field_annealer.hpp"
#include "operators/mover.hpp"

namespace modcsa {
namespace {

class Gibbs final : public Driver {
 public:
  Gibbs(Context& context, Key key)
      : context_(context),
        draws_(key),
        states_(std::max(context.parameter("states"), std::min(context.init.partition.count, kMostStates))),
        steps_(context.parameter("steps")),
        mover_(context, start(), states_) {}

  void step() override {
    // The paper gives it mean field's schedule. Otherwise beta rises geometrically, from 1/2 to 12 for a mean
    // edge.
    if (context_.paper() && critical_ == 0)
      critical_ = FieldAnnealer(context_, context_.graph, draws_.next()).critical_beta(states_);
    const double part = static_cast<double>(step_) / steps_;
    const double beta = context_.paper() ? critical_ * (1 + 2 * part)
                                         : 0.5 * portable_exp(3.2 * part) / context_.problem.typical_worth;
    for (NodeId node = 0; node < context_.graph.nodes(); ++node) {
      if (node % 65536 == 65535) context_.poll();
      resample(node, step_ == steps_ ? 1e9 * beta : beta);
    }
    ++step_;
    ++context_.record.evaluations;
    mover_.offer();
  }
  [[nodiscard]] bool finished() const override { return step_ > steps_; }

 private:
  std::vector<Label> start() {
    std::vector<Label> labels = Mover::start(context_);
    for (Label& label : labels) label = context_.init.empty() ? draws_.below(states_) : label % states_;
    return labels;
  }

  void resample(NodeId node, double beta) {
    links_.assign(states_, 0);
    odds_.resize(states_);
    for (const Arc<Wide> arc : mover_.graph().neighbours(node))
      links_[mover_.labels()[arc.head]] += arc.weight;
    const std::int64_t own = links_[mover_.labels()[node]];
    for (Label state = 0; state < states_; ++state)
      odds_[state] = static_cast<double>(mover_.gain(node, state, links_[state] - own)) / 2;
    const double highest = std::ranges::max(odds_);
    double total = 0;
    for (double& odds : odds_) {
      total += quick_exp2(static_cast<float>(std::max(-60.0, (odds - highest) * beta * kLog2E)));
      odds = total;
    }
    const auto state =
        static_cast<Label>(std::ranges::lower_bound(odds_, draws_.unit() * total) - odds_.begin());
    mover_.move(node, state, mover_.gain(node, state, links_[state] - own));
  }

  Context& context_;
  Draws draws_;
  std::uint32_t states_;
  std::uint32_t steps_;
  Mover mover_;
  std::uint32_t step_ = 0;
  double critical_ = 0;
  std::vector<std::int64_t> links_;
  std::vector<double> odds_;
};

}  // namespace

DriverPointer make_gibbs(Context& context, Key key) {
  return std::make_unique<Gibbs>(context, key);
}

}  // namespace modcsa
