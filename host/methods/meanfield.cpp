// Lehmann and Hansen's deterministic annealing. Outside the paper, the states double while most are in use
// and that pays.
#include <cmath>

#include "kernels/pieces.hpp"
#include "methods/driver.hpp"
#include "operators/field_annealer.hpp"

namespace modcsa {
namespace {

/// Nodes times states: 128 MB of means on the CPU.
constexpr std::uint64_t kMostMeans = 1U << 26U;

constexpr MoveMix kSplits{.split = 1};

class MeanField final : public Driver {
 public:
  MeanField(Context& context, Key key)
      : context_(context),
        key_(key),
        states_(context.parameter("states", 8U)),
        repeats_(context.by_preset(1U, 3U, 16U, 1U)) {}

  void step() override {
    if (!annealer_) annealer_.emplace(context_, context_.graph, key_[0]);
    const auto steps = context_.parameter("steps");
    const Partition decided = annealer_->anneal(states_, steps, context_.paper(), key_[1][results_.size()]);
    if (context_.paper()) {
      results_.push_back(context_.evaluate(decided));
      --repeats_;
      return;
    }
    // A state may hold several communities that do not touch, or that a split would part.
    const Partition pieces = connected_pieces(context_.graph, decided);
    const double before = results_.empty() ? 0 : context_.problem.quality(context_.record.best.score);
    append(results_, context_.run({.graph = &context_.graph,
                                   .parents = {&pieces},
                                   .steps = {{Action::kQuench}, {Action::kWalk, 32}, {Action::kVCycle}},
                                   .tasks = {{key_[2][results_.size()], 0, kSplits}}}));
    const bool improved = results_.size() == 1 ||
                          context_.problem.quality(results_.back().score) > before + 0.002 * std::abs(before);
    if (improved) best_states_ = states_;
    const bool room =
        2 * states_ <= kMostStates && std::uint64_t{2} * states_ * context_.graph.nodes() <= kMostMeans;
    growing_ = growing_ && improved && 4 * decided.count >= 3 * states_ && room &&
               !context_.options.parameters.contains("states");
    states_ = growing_ ? 2 * states_ : best_states_;
    repeats_ -= growing_ ? 0 : 1;
  }

  [[nodiscard]] bool finished() const override { return repeats_ == 0; }
  [[nodiscard]] std::vector<Member> population() const override { return results_; }

 private:
  Context& context_;
  Key key_;
  std::optional<FieldAnnealer> annealer_;
  std::uint32_t states_;
  std::uint32_t best_states_ = 0;
  std::uint32_t repeats_;
  bool growing_ = true;
  std::vector<Member> results_;
};

}  // namespace

DriverPointer make_meanfield(Context& context, Key key) {
  return std::make_unique<MeanField>(context, key);
}

}  // namespace modcsa
