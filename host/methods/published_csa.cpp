// Lee, Gross and Lee's Mod-CSA as published: random starts, and node moves on the whole graph.
#include "methods/driver.hpp"
#include "population/bank.hpp"

namespace modcsa {
namespace {

constexpr MoveMix kCrossover{.convergent_copy = 1, .divisive_copy = 1};
/// The paper gives no ratio. A slower one only takes longer.
constexpr double kCutoffRatio = 0.7;

class PublishedCsa final : public Driver {
 public:
  PublishedCsa(Context& context, Key key) : context_(context), key_(key), size_(context.parameter("bank")) {}

  void step() override {
    const Key key = key_[context_.record.generation];
    if (bank_.size() == 0 || deadlocks_ == 2) {
      add_random_members(key);
    } else {
      evolve(key);
    }
  }
  [[nodiscard]] bool finished() const override {
    return (deadlocks_ == 2 && bank_.size() > size_) || bank_.size() > std::size_t{2} * size_;
  }
  [[nodiscard]] bool endless() const override { return true; }
  [[nodiscard]] std::vector<Member> population() const override { return bank_.members(); }
  void archive(Archive& archive) override { archive(bank_, first_bank_, deadlocks_); }

 private:
  void add_random_members(Key key) {
    Batch batch{
        .graph = &context_.graph, .parents = {&context_.init.partition}, .steps = {{Action::kQuench}}};
    for (std::uint32_t index = 0; index < size_; ++index) batch.tasks.push_back({key[index], kFromRandom});
    if (bank_.size() == 0 && !context_.init.empty()) {
      batch.tasks.front().start = 0;
    } else {
      batch.parents.clear();
    }
    std::vector<Member> members = context_.run(batch);
    append(first_bank_, members);
    bank_.enlarge(std::move(members), SIZE_MAX, context_.hardware.threads);
    deadlocks_ = 0;
  }

  void evolve(Key key) {
    std::vector<std::uint32_t> seeds = bank_.unused();
    Draws draws(key);
    draws.shuffle(seeds);
    seeds.resize(std::min<std::size_t>(seeds.size(), context_.parameter("seeds")));

    Batch batch{
        .graph = &context_.graph, .parents = partitions_of(bank_.members()), .steps = {{Action::kTrial}}};
    for (const Member& member : first_bank_) batch.parents.push_back(&member.partition);
    const std::uint32_t trials = context_.parameter("trials");
    for (const std::uint32_t seed : seeds) {
      for (std::uint32_t trial = 0; trial < trials; ++trial)
        batch.tasks.push_back({draws.next(), seed, trial % 5 == 4 ? kMergeOrSplit : kCrossover});
    }
    std::vector<Member> results = context_.run(batch);

    for (const std::uint32_t seed : seeds) bank_.mark_used(seed);
    bank_.update(std::move(results), context_.hardware.threads);
    bank_.shrink_cutoff(kCutoffRatio);
    if (bank_.unused().empty()) {
      ++deadlocks_;
      bank_.mark_all_unused();
    }
  }

  Context& context_;
  Key key_;
  std::uint32_t size_;
  Bank bank_;
  std::vector<Member> first_bank_;
  std::uint32_t deadlocks_ = 0;
};

}  // namespace

DriverPointer make_published_csa(Context& context, Key key) {
  return std::make_unique<PublishedCsa>(context, key);
}

}  // namespace modcsa
