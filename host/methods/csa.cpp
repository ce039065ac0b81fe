// Conformational space annealing outside the paper's preset: when its tree of colonies has searched enough.
#include "methods/csa.hpp"

#include <cmath>

#include "graph/inheritance.hpp"
#include "kernels/work.hpp"
#include "methods/colony_tree.hpp"
#include "methods/csa_old_formats.hpp"
#include "methods/driver.hpp"
#include "operators/operators.hpp"

namespace modcsa {
namespace {

/// Without the lanes a leaf finds less, and a search needs several times as many.
std::uint32_t handicap_of(const SearchGraph& graph) {
  return graph.has_one_term() ? 1 : 3;
}

double effort_of(Preset preset, const Policy& policy) {
  if (preset == Preset::kFast) return 1 / policy.thorough_work;
  return preset == Preset::kThorough ? policy.thorough_work : 1;
}

class Csa final : public Driver {
 public:
  Csa(Context& context, Key key)
      : context_(context),
        key_(key),
        least_work_(effort_of(context.options.preset, context.policy) * context.policy.least_work),
        most_work_(most_work_of_csa(context.graph, context.options.preset, context.policy)),
        colonies_(context.parameter<std::uint64_t>("colonies", 0)),
        tree_(context, key[0]) {
    if (colonies_ > 0) tree_.expect_nodes(colonies_);
    if (colonies_ > 0 || context.options.time_limit) return;
    // A leaf and its share of the turns take 250 to 600 passes. A GPU has room for needless leaves. On cores
    // they hold the others up, so there the guess is cautious, and the spine corrects it.
    const double passes = !context.graph.has_one_term() ? 150 : on_gpu() ? 250 : 600;
    const double node = passes * static_cast<double>(pass_over(context.graph));
    tree_.expect_nodes(
        context.options.preset == Preset::kFast ? 1 : static_cast<std::uint64_t>(most_work_ / node));
  }

  void step() override {
    Record& record = context_.record;
    if (record.generation == 0) return begin();
    TurnReport report;
    try {
      report = tree_.next();
    } catch (const Halt&) {
      context_.salvage = tree_.best_in_hand();
      throw;
    }
    const Score before = record.best.score;
    record.work += report.work;
    record.evaluations += report.evaluations;
    if (!report.best.empty() && (inertia_ == 0 || report.best.score > context_.init.score + inertia_))
      context_.offer(report.best);
    context_.source = report.source;
    if (static_cast<double>(record.best.score - marked_score_) >
        context_.policy.negligible * context_.problem.all_worth) {
      marked_score_ = record.best.score;
      marked_work_ = record.work;
    }
    if (static_cast<double>(record.best.score - before) >
        context_.policy.large_gain * context_.problem.all_worth)
      work_to_large_gain_ = record.work;
    converged_ = converged_ || enough(report);
    if (report.ends_spine && colonies_ == 0 && !context_.options.time_limit && !on_gpu()) expect_end();
  }

  /// A target is worth several times the usual work.
  [[nodiscard]] bool finished() const override {
    return converged_ && (colonies_ > 0 || !context_.options.target ||
                          static_cast<double>(context_.record.work) >= 8 * most_work_);
  }
  [[nodiscard]] std::string_view rule() const override {
    if (colonies_ > 0 || context_.options.preset == Preset::kFast) return "schedule";
    return is_idle()                                                     ? "no-gain"
           : 2 * static_cast<double>(context_.record.work) >= most_work_ ? "work-bound"
                                                                         : "agreement";
  }
  [[nodiscard]] bool endless() const override { return colonies_ == 0; }
  [[nodiscard]] std::vector<Member> population() const override { return tree_.population(); }

  void archive(Archive& archive) override {
    if (updates()) archive(inertia_);
    if (archive.version() > 3)
      return archive(tree_, marked_score_, marked_work_, work_to_large_gain_, converged_);
    // The tree begins again, from all that the file held.
    tree_.seed(members_of_old_format(archive));
    marked_score_ = context_.record.best.score;
    marked_work_ = context_.record.work;
    if (archive.version() > 1) archive(marked_score_, marked_work_, converged_);
  }

 private:
  [[nodiscard]] bool updates() const {
    return has_move_cost(context_.options.previous) && context_.options.init.empty();
  }

  /// Mends the previous partition where the graph has changed.
  Members update() {
    const Partition& old = context_.init.partition;
    Members settled = context_.run(batch_of(&context_.graph, {&old}, {{Action::kQuench}}, 1, key_[1]));
    if (settled.front().partition != old)
      return context_.run(batch_of(&context_.graph, {&settled.front().partition}, {kCycle}, 1, key_[2]));
    const auto least = static_cast<Score>(context_.policy.inertia * context_.problem.all_worth);
    inertia_ = std::max(least, settled.front().score - best_of_fresh_starts());
    return settled;
  }

  /// The more rugged a graph, the further these fall short, and the more one search differs from another.
  Score best_of_fresh_starts() {
    const Policy& policy = context_.policy;
    constexpr double kPassesOfStart = 12;
    const double affordable = least_work_ / (kPassesOfStart * static_cast<double>(pass_over(context_.graph)));
    const auto starts = static_cast<std::uint32_t>(std::clamp<double>(affordable, 1, policy.most_attempts));
    Members fresh = context_.run(batch_of(&context_.graph, {}, {kFreshCycle}, starts, key_[2]));
    sort_best_first(fresh);
    return fresh.front().score;
  }

  /// An answer as soon as possible, on all threads.
  void begin() {
    Members first =
        updates() ? update() : context_.run(batch_of(&context_.graph, {}, {kFreshCycle}, 1, key_[1]));
    context_.source = "fresh";
    marked_score_ = first.front().score;
    if (!context_.init.empty()) first.push_back(context_.init);
    append(first, context_.seeds);
    tree_.seed(std::move(first));
    converged_ = enough({});
  }

  [[nodiscard]] bool on_gpu() const { return context_.hardware.backend.pace() == Pace::kStream; }

  /// The tree runs ahead as far as the leaves that will take the search to its bound.
  void expect_end() {
    const double of_leaf =
        static_cast<double>(context_.record.work) / static_cast<double>(tree_.merged_leaves());
    tree_.expect_nodes(static_cast<std::uint64_t>(most_work_ / 2 / of_leaf));
  }

  [[nodiscard]] bool is_idle() const {
    const auto work = static_cast<double>(context_.record.work);
    return work >= least_work_ && work >= context_.policy.idle_factor * static_cast<double>(marked_work_);
  }

  /// The spine's next end may cost as much again as all the work so far.
  [[nodiscard]] bool enough(const TurnReport& last) const {
    if (colonies_ > 0) return last.ends_spine && tree_.merged_leaves() >= colonies_;
    const auto work = static_cast<double>(context_.record.work);
    const double bound = 2 * work_to_large_gain_ > context_.record.work ? 2 * most_work_ : most_work_;
    if (!last.ends_spine) return work >= 1.5 * bound;  // Too far past it to wait for the merge.
    const std::uint32_t finders = std::min(2U, handicap_of(context_.graph)) * context_.policy.finders;
    return is_idle() || last.finders >= context_.by_preset(1U, finders, 4 * finders, 0U) || 2 * work >= bound;
  }

  Context& context_;
  Key key_;
  double least_work_;
  double most_work_;
  std::uint64_t colonies_;  ///< 0 leaves the end to the gains.

  ColonyTree tree_;
  Score marked_score_ = 0;  ///< After the last gain that was not negligible.
  std::uint64_t marked_work_ = 0;
  std::uint64_t work_to_large_gain_ = 0;
  Score inertia_ = 0;  ///< The least gain over the start that counts.
  bool converged_ = false;
};

}  // namespace

double most_work_of_csa(const SearchGraph& graph, Preset preset, const Policy& policy) {
  // It grows more slowly than the graph: as the power 5/8 of its size.
  const double root = std::sqrt(static_cast<double>(pass_over(graph)));
  const double usual = std::max(2 * policy.least_work, policy.most_work * root * std::sqrt(std::sqrt(root)));
  // On a tiny graph a task's fixed cost is most of its time, and this many passes are hundreds of leaves.
  constexpr double kMostPasses = 3e5;
  const double handicap = preset == Preset::kFast ? 1 : handicap_of(graph);
  return handicap * effort_of(preset, policy) * std::min(usual, kMostPasses * root * root);
}

DriverPointer make_csa(Context& context, Key key) {
  return std::make_unique<Csa>(context, key);
}

}  // namespace modcsa
