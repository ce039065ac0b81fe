// Simulated annealing as a batch of chains. The host lowers the temperature; at each, a chain takes heat-bath
// sweeps, then merges and splits under the Metropolis rule.
#include "methods/driver.hpp"

namespace modcsa {
namespace {

constexpr double kFrozen = 0.04;

class Annealing final : public Driver {
 public:
  Annealing(Context& context, Key key)
      : context_(context),
        key_(key),
        temperature_(context.parameter("temperature", context.init.empty() ? 1.0 : 0.25)) {
    if (!context.init.empty()) chains_.assign(count(), context.init);
  }

  void step() override {
    const bool last = temperature_ < kFrozen;
    const Score heat = context_.problem.heat(temperature_);
    const auto sweeps =
        static_cast<std::uint32_t>(std::clamp<std::size_t>(400'000 / (context_.graph.arcs() + 1), 2, 32));
    const std::uint32_t collective = chains_.empty() ? 0 : std::min(chains_.front().partition.count, 64U);
    Batch batch{.graph = &context_.graph, .parents = partitions_of(chains_)};
    batch.steps = {{Action::kHeat, sweeps, heat}, {Action::kWalk, collective, heat}};
    if (last) batch.steps = {{Action::kVCycle}};
    for (std::uint32_t chain = 0; chain < count(); ++chain) {
      batch.tasks.push_back({key_[steps_][chain], chains_.empty() ? kFromSingletons : chain, kMergeOrSplit});
    }
    chains_ = context_.run(batch);
    // Once structure has formed, the worst chain now and then gives way to a copy of the best.
    sort_best_first(chains_);
    if (++steps_ % 4 == 0 && !last) chains_.back() = Member(chains_.front());
    temperature_ *= context_.parameter<double>("cooling");
    finished_ = last;
  }

  [[nodiscard]] bool finished() const override { return finished_; }
  [[nodiscard]] std::vector<Member> population() const override { return chains_; }

 private:
  [[nodiscard]] std::uint32_t count() const { return context_.parameter("chains"); }

  Context& context_;
  Key key_;
  double temperature_;
  std::vector<Member> chains_;
  std::uint32_t steps_ = 0;
  bool finished_ = false;
};

}  // namespace

DriverPointer make_sa(Context& context, Key key) {
  return std::make_unique<Annealing>(context, key);
}

}  // namespace modcsa
