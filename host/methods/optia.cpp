// Opt-IA, the immunological algorithm of Cavallaro, Cutello, Pavone, Scollo and Spampinato:
// clone, hypermutate, precompete, age, and select the best of parents and clones.
#include <numeric>

#include "methods/driver.hpp"
#include "operators/hypermutation.hpp"
#include "support/parallel.hpp"

namespace modcsa {
namespace {

/// Ranks take longer to agree on a stop than to score a smaller graph.
constexpr std::size_t kArcsWorthAPoll = 1U << 14U;

class OptIa final : public Driver {
 public:
  OptIa(Context& context, Key key) : context_(context), key_(key), size_(context.parameter("population")) {
    const char* const names[] = {"total-random", "equiprobability", "existing", "fuse", "destroy"};
    for (std::size_t index = 0; index < shares_.size(); ++index)
      shares_[index] = context.parameter<double>(names[index]);
    if (std::accumulate(shares_.begin(), shares_.end(), 0.0) == 0)
      throw UsageError("at least one hypermutation needs a share above 0");
    const std::uint64_t affordable =
        std::clamp<std::uint64_t>(200'000'000 / (context.graph.arcs() + 1), 200, 4000);
    budget_ = context.parameter(
        "evaluations", context.by_preset<std::uint64_t>(affordable / 10, affordable, 16 * affordable, 0));
  }

  void step() override {
    Draws draws(key_[context_.record.generation]);
    std::vector<Partition> cells;
    if (population_.empty() && !context_.init.empty()) cells.push_back(context_.init.partition);
    while (population_.size() + cells.size() < size_) cells.push_back(random_cell(draws.next()));
    const std::size_t born = cells.size();
    const std::uint32_t clones = context_.parameter("clones");
    const std::uint32_t mutations = context_.parameter("mutations", 0U);
    const Key key = draws.next();
    cells.resize(born + population_.size() * clones);
    parallel_for(context_.graph.nodes() < 2000 ? 1 : context_.hardware.threads, cells.size() - born,
                 [&](std::size_t clone, int) {
                   Draws own(key[clone]);
                   Partition& cell = cells[born + clone];
                   cell = population_[clone / clones].partition;
                   for (std::uint32_t left = mutations > 0 ? mutations : 1 + own.below(3); left > 0; --left)
                     hypermutate(cell, shares_, own);
                 });
    std::vector<Member> offspring = evaluate(std::move(cells), draws.next());

    evaluations_ += offspring.size();
    precompete(draws);
    append(population_, std::move(offspring));
    const auto aging = context_.parameter<double>("aging");
    std::erase_if(population_, [&](const Member&) { return draws.unit() < aging; });
    sort_best_first(population_);
    if (!context_.paper()) {
      // A quench takes many clones back to their parent, whose copies would crowd out the rest.
      const auto same = [](const Member& a, const Member& b) { return a.score == b.score; };
      population_.erase(std::unique(population_.begin(), population_.end(), same), population_.end());
    }
    population_.resize(std::min<std::size_t>(population_.size(), size_));
  }

  [[nodiscard]] bool finished() const override { return evaluations_ >= budget_; }
  [[nodiscard]] bool endless() const override { return true; }
  [[nodiscard]] std::vector<Member> population() const override { return population_; }
  void archive(Archive& archive) override { archive(population_, evaluations_); }

 private:
  /// The paper draws each label at random. A quench does better from singletons.
  [[nodiscard]] Partition random_cell(Key key) const {
    std::vector<Label> labels(context_.graph.nodes());
    for (NodeId node = 0; node < labels.size(); ++node)
      labels[node] = context_.paper() ? random_label(key, node, context_.graph.nodes()) : node;
    return canonical(std::move(labels));
  }

  std::vector<Member> evaluate(std::vector<Partition> cells, Key key) {
    if (context_.paper()) {
      std::vector<Member> members;
      members.reserve(cells.size());
      for (Partition& cell : cells) {
        if (context_.graph.arcs() >= kArcsWorthAPoll) context_.poll();
        members.push_back(context_.evaluate(std::move(cell)));
      }
      return members;
    }
    Batch batch{.graph = &context_.graph, .steps = {{Action::kVCycle}}};
    for (std::uint32_t index = 0; index < cells.size(); ++index) {
      batch.parents.push_back(&cells[index]);
      batch.tasks.push_back({key[index], index});
    }
    return context_.run(batch);
  }

  void precompete(Draws& draws) {
    if (population_.size() < 2) return;
    const std::size_t one = draws.below(population_.size());
    const std::size_t other = (one + 1 + draws.below(population_.size() - 1)) % population_.size();
    if (population_[one].partition.count != population_[other].partition.count || draws.below(2) == 0) return;
    population_.erase(population_.begin() +
                      static_cast<std::ptrdiff_t>(std::max(one, other)));  // It is sorted, best first.
  }

  Context& context_;
  Key key_;
  std::uint32_t size_;
  Shares shares_{};
  std::uint64_t budget_ = 0;
  std::vector<Member> population_;
  std::uint64_t evaluations_ = 0;
};

}  // namespace

DriverPointer make_optia(Context& context, Key key) {
  return std::make_unique<OptIa>(context, key);
}

}  // namespace modcsa
