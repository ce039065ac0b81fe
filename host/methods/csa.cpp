// Conformational space annealing outside the paper's preset: when its tree of colonies has searched enough.
#include "methods/csa.hpp"

#include <cmath>

#include "methods/colony_tree.hpp"
#include "methods/csa_format_1.hpp"
#include "methods/driver.hpp"
#include "operators/portfolio.hpp"
#include "runtime/work.hpp"

namespace modcsa {
namespace {

/// A gain of less than this part of the total weight does not keep a search going.
constexpr double kNegligible = 1e-5;
/// Even on a small graph, this many first banks that agree make the optimum all but certain.
constexpr std::uint32_t kFinders = 32;
/// A search ends once its work is this many times what it was at the last such gain.
constexpr double kIdleFactor = 4;
/// The least work, which a small graph can well afford, and the factor of the most.
constexpr double kLeastWork = 1.2e8;
constexpr double kMostWork = 1.08e6;
/// A search ends where its banks have all been merged, unless that is this far past the most work.
constexpr double kOverrun = 1.5;
/// Roughly the work of one colony.
constexpr double kPassesOfNode = 150;

double effort_of(Preset preset) {
  return preset == Preset::kFast ? 1.0 / 96 : preset == Preset::kThorough ? 32 : 1;
}

class Csa final : public Driver {
 public:
  Csa(Context& context, Key key)
      : context_(context),
        key_(key),
        least_work_(effort_of(context.options.preset) * kLeastWork),
        most_work_(most_work_of_csa(context.graph, context.options.preset)),
        colonies_(context.parameter<std::uint64_t>("colonies", 0)),
        tree_(context, key[0]) {
    if (colonies_ > 0) tree_.expect_nodes(colonies_);
    if (colonies_ > 0 || context.options.time_limit) return;
    const double node = kPassesOfNode * static_cast<double>(pass_over(context.graph));
    tree_.expect_nodes(
        context.options.preset == Preset::kFast ? 1 : static_cast<std::uint64_t>(most_work_ / node));
  }

  void step() override {
    Record& record = context_.record;
    if (record.generation == 0) return begin();
    Generation generation;
    try {
      generation = tree_.next();
    } catch (const Halt&) {
      context_.salvage = tree_.best_in_hand();
      throw;
    }
    record.work += generation.work;
    record.evaluations += generation.evaluations;
    if (!generation.best.empty()) context_.offer(generation.best);
    context_.source = generation.source;
    if (static_cast<double>(record.best.score - marked_score_) > kNegligible * context_.problem.all_worth) {
      marked_score_ = record.best.score;
      marked_work_ = record.work;
    }
    converged_ = converged_ || enough(generation);
  }

  /// A target is worth several times the usual work.
  [[nodiscard]] bool finished() const override {
    return converged_ && (colonies_ > 0 || !context_.options.target ||
                          static_cast<double>(context_.record.work) >= 8 * most_work_);
  }
  [[nodiscard]] bool endless() const override { return colonies_ == 0; }
  [[nodiscard]] std::vector<Member> population() const override { return tree_.population(); }

  void archive(Archive& archive) override {
    if (archive.version() > 1) return archive(tree_, marked_score_, marked_work_, converged_);
    tree_.seed(members_of_format_1(archive));
    marked_score_ = context_.record.best.score;
    marked_work_ = context_.record.work;
  }

 private:
  /// An answer as soon as possible, on all threads.
  void begin() {
    Members first = context_.run(batch_of(context_.graph, {}, {kFreshCycle}, 1, key_[1]));
    context_.source = "fresh";
    marked_score_ = first.front().score;
    if (!context_.init.empty()) first.push_back(context_.init);
    append(first, context_.seeds);
    tree_.seed(std::move(first));
  }

  /// The spine's next end may cost as much again as all the work so far.
  [[nodiscard]] bool enough(const Generation& last) const {
    if (colonies_ > 0) return last.ends_spine && tree_.merged_leaves() >= colonies_;
    const auto work = static_cast<double>(context_.record.work);
    if (!last.ends_spine) return work >= kOverrun * most_work_;
    const bool idle = work >= least_work_ && work >= kIdleFactor * static_cast<double>(marked_work_);
    return idle || last.finders >= context_.by_preset(1U, kFinders, 4 * kFinders, 0U) ||
           2 * work >= most_work_;
  }

  Context& context_;
  Key key_;
  double least_work_;
  double most_work_;
  std::uint64_t colonies_;  ///< 0 leaves the end to the gains.

  ColonyTree tree_;
  Score marked_score_ = 0;  ///< After the last gain that was not negligible.
  std::uint64_t marked_work_ = 0;
  bool converged_ = false;
};

}  // namespace

double most_work_of_csa(const SearchGraph& graph, Preset preset) {
  // It grows more slowly than the graph: as the power 5/8 of its size.
  const double root = std::sqrt(static_cast<double>(pass_over(graph)));
  return effort_of(preset) * std::max(3 * kLeastWork, kMostWork * root * std::sqrt(std::sqrt(root)));
}

DriverPointer make_csa(Context& context, Key key) {
  return std::make_unique<Csa>(context, key);
}

}  // namespace modcsa
