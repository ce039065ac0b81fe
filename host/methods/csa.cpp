// Conformational space annealing on the bank's consensus graph.
//
// A generation contracts the atoms on which the bank agrees, takes each member through a walk of trials
// there, and polishes the result on the whole graph. A bank that stalls waits for an independent one of its
// own standing, and merges with it, so that fresh blood arrives able to compete. An older bank spends every
// other generation shaking its best members, which breaks up atoms that all independent starts agree on.
#include <cmath>

#include "methods/driver.hpp"
#include "operators/field_annealer.hpp"
#include "population/bank.hpp"
#include "population/variation.hpp"

namespace modcsa {
namespace {

constexpr MoveMix kMix{.convergent_copy = 4, .divisive_copy = 2, .merge = 1, .split = 1, .nudge = 6};
/// A first bank has settled enough to gain from shakes at this age.
constexpr std::uint32_t kShakingAge = 5;
/// Stopping a fresh member's quenches early leaves the coarser levels more to decide, and they decide better.
constexpr std::uint32_t kFreshSweeps = 3;
/// Young partitions are kept as the paper keeps its first bank. Three of them donate in each generation, so
/// that a bank that has come to agree still has alternatives to try.
constexpr std::size_t kKeptDonors = 24;
constexpr int kVisitingDonors = 3;
/// A bank that has merged this often joins the leading one without waiting for its equal.
constexpr std::uint32_t kSeniorRank = 3;
/// A search ends early once this many banks have found its best score independently.
constexpr std::uint32_t kConfirmations = 4;
/// Structure is weak where two fresh members share less than this part of their information.
constexpr double kWeakAgreement = 0.4;
/// Mean field then founds banks, provided that its first one leads the V-cycles' by this part.
constexpr double kMeanFieldLead = 0.03;

struct Tier {
  Bank bank;
  std::uint32_t rank = 0;  ///< It stands for 2^rank first banks.
  std::uint32_t idle = 0;  ///< Generations in a row without a gain worth having.
  std::uint32_t age = 0;
  NodeId atoms = 1;  ///< Of its last consensus graph.
  bool stalled = false;

  [[nodiscard]] bool due_a_shake() const { return age % 2 == 1 && (rank > 0 || age >= kShakingAge); }
  void archive(Archive& archive) { archive(bank, rank, idle, age, atoms, stalled); }
};

class Csa final : public Driver {
 public:
  Csa(Context& context, Key key) : context_(context), key_(key), first_size_(context.parameter("bank")) {
    // Work grows a little slower than the graph: arcs^(7/8).
    const double arcs = static_cast<double>(context.graph.arcs() + context.graph.nodes()) + 1000;
    budget_ = static_cast<std::uint64_t>(context.by_preset(0.0, 2.5e4, 1e6, 0.0) * arcs /
                                         std::sqrt(std::sqrt(std::sqrt(arcs))));
  }

  void step() override {
    const Key key = key_[context_.record.generation];
    const Score record = context_.record.best.score;
    if (context_.record.generation == 0) {
      early_ = context_.run(fresh_batch(1, key));  // An answer as soon as possible, on all threads.
    } else if (tiers_.empty() || (tiers_.back().stalled && !should_merge())) {
      found_bank(key);
    } else if (tiers_.back().stalled) {
      merge();
    } else if (tiers_.back().due_a_shake() && !thrifty()) {
      shake(tiers_.back(), key);
    } else {
      evolve(tiers_.back(), key);
    }
    if (context_.record.best.score > record) confirmations_ = 0;
    if (tiers_.size() == 1 && tiers_.back().stalled && spent()) converged_ = true;
  }

  [[nodiscard]] bool finished() const override {
    return converged_ && (!context_.options.target || context_.record.work >= 8 * budget_);
  }
  [[nodiscard]] bool endless() const override { return true; }
  [[nodiscard]] std::vector<Member> population() const override {
    std::vector<Member> members;
    for (const Tier& tier : tiers_) append(members, tier.bank.members());
    return members;
  }
  void archive(Archive& archive) override {
    archive(early_, tiers_, donors_, shaken_, confirmations_, weak_, converged_);
  }

 private:
  [[nodiscard]] bool spent() const {
    return context_.record.work >= budget_ || confirmations_ >= kConfirmations;
  }

  /// Where structure is weak, the search at first gains more from further mean fields than from trials and
  /// shakes.
  [[nodiscard]] bool thrifty() const { return weak_ && (tiers_.empty() || tiers_.front().rank < 2); }

  [[nodiscard]] bool should_merge() const {
    return tiers_.size() > 1 &&
           (tiers_.back().rank >= std::min(tiers_.end()[-2].rank, kSeniorRank) || (spent() && !converged_));
  }

  [[nodiscard]] Batch fresh_batch(std::size_t count, Key key) const {
    Batch batch{.graph = &context_.graph, .steps = {{.action = Action::kVCycle, .sweeps = kFreshSweeps}}};
    for (std::size_t index = 0; index < count; ++index) batch.tasks.push_back({key[index]});
    return batch;
  }

  void found_bank(Key key) {
    const Record before = context_.record;
    Tier tier;
    std::vector<Member> members = early_;
    if (tiers_.empty() && !context_.init.empty()) members.push_back(context_.init);
    Batch batch = fresh_batch(first_size_ - early_.size(), key[0]);
    std::vector<Partition> annealed;
    try {
      if (thrifty() || (weak_ && key[2].below(4) == 0)) annealed = anneal_mean_fields(key[1]);
      for (std::uint32_t index = 0; index < annealed.size(); ++index) {
        batch.parents.push_back(&annealed[index]);
        batch.tasks[index].start = index;
      }
      append(members, context_.run(batch));
    } catch (const Halt&) {
      context_.record = before;
      throw;
    }
    tier.bank.enlarge(std::move(members), first_size_, context_.threads);
    early_.clear();
    if (tiers_.empty() && !weak_ && context_.options.preset != Preset::kFast) {
      const Partition* const best = &tier.bank.members().front().partition;
      weak_ = tier.bank.mean_distance() > 2 * (1 - kWeakAgreement) * Variation({&best, 1}, 1).entropy(0);
      if (weak_) return;  // Its members would only blur the consensus of mean field's.
    } else if (tiers_.empty() && weak_) {
      const double without = context_.problem.quality(before.best.score);
      weak_ = context_.problem.quality(tier.bank.best_score()) > without + kMeanFieldLead * std::abs(without);
    }
    tiers_.push_back(std::move(tier));
  }

  /// Mean field does best with about as many states as there are communities, so the count follows the
  /// best's.
  std::vector<Partition> anneal_mean_fields(Key key) {
    if (!annealer_) annealer_.emplace(context_, key_[kNone]);
    const Partition& best = context_.record.best.partition;
    const std::vector<NodeId> sizes = sizes_of(best);
    const auto large = static_cast<std::uint32_t>(
        std::ranges::count_if(sizes, [&](NodeId size) { return size > best.labels.size() / 64; }));
    std::vector<Partition> partitions;
    const std::uint32_t count = std::max(first_size_ / 8, std::min(first_size_, 4U));
    for (std::uint32_t index = 0; index < count; ++index) {
      const std::uint32_t states =
          index % 2 == 0 ? 8 : std::clamp(large + key[index][0].below(4), 4U, 34U) - 2;
      partitions.push_back(annealer_->anneal(states, 300, false, key[index][1]));
    }
    return partitions;
  }

  void merge() {
    const Tier junior = std::move(tiers_.back());
    tiers_.pop_back();
    Tier& senior = tiers_.back();
    const Score best = context_.record.best.score;
    if (junior.bank.best_score() == best)
      confirmations_ = senior.bank.best_score() == best ? confirmations_ + 1 : 0;
    senior.bank.enlarge(junior.bank.members(), std::max(first_size_, 8U), context_.threads);
    senior.rank = std::max(senior.rank, junior.rank + 1);
    senior.idle = senior.age = 0;
    senior.stalled = false;
  }

  /// The more a bank agrees, the harder it is shaken. A kick costs as much as its community is large, which
  /// bounds their number.
  [[nodiscard]] static std::uint32_t most_kicks(const Tier& tier, const Partition& best) {
    const auto nodes = static_cast<double>(best.labels.size());
    double pairs = 0;
    for (const double size : sizes_of(best)) pairs += size * size;
    const double atom_size = nodes / tier.atoms;
    const double wanted = std::min(atom_size * atom_size / 8, 16 * nodes * nodes / pairs);
    return static_cast<std::uint32_t>(std::clamp(wanted, 24.0, 640.0));
  }

  /// Forces merges and splits on the best members, and mends them with V-cycles.
  void shake(Tier& tier, Key key) {
    std::vector<Member> leaders = tier.bank.members();
    sort_best_first(leaders);
    leaders.resize(std::min<std::size_t>(leaders.size(), (first_size_ + 1) / 2));
    const Step kicks{Action::kWalk, 1 + key[kNone].below(most_kicks(tier, leaders.front().partition)),
                     context_.problem.heat(1e6)};
    Batch batch{.graph = &context_.graph,
                .parents = partitions_of(leaders),
                .steps = {kicks, {Action::kVCycle}, {Action::kVCycle}}};
    for (std::uint32_t task = 0; task < leaders.size(); ++task)
      batch.tasks.push_back({key[task], task, kMergeOrSplit});
    shaken_ = context_.run(batch);
    tier.bank.update(shaken_, context_.threads);
    ++tier.age;
  }

  /// A trial costs about the square of the mean degree, so a dense consensus graph gets fewer.
  [[nodiscard]] std::uint32_t usual_trials(const SearchGraph& consensus, const Tier& tier) const {
    const std::uint64_t degree = consensus.arcs() / consensus.nodes() + 1;
    const std::uint64_t wanted = consensus.nodes() / (thrifty() ? 40 : tier.rank == 0 ? 10 : 5);
    const std::uint64_t affordable = 2 * std::uint64_t{context_.graph.arcs()} / (degree * degree);
    return static_cast<std::uint32_t>(std::max<std::uint64_t>(16, std::min(wanted, affordable)));
  }

  void evolve(Tier& tier, Key key) {
    const bool newborn = tier.rank == 0 && tier.age == 0;
    std::vector<const Partition*> members = partitions_of(tier.bank.members());
    for (int visitor = 0; visitor < kVisitingDonors && !newborn && !donors_.empty(); ++visitor) {
      members.push_back(
          &donors_[key[kNone][visitor].below(static_cast<std::uint32_t>(donors_.size()))].partition);
    }
    for (const Member& member : shaken_) members.push_back(&member.partition);
    const Contraction consensus = context_.contract(meet(members, context_.threads));
    const std::vector<NodeId> representatives = first_nodes(consensus.pieces);
    std::vector<Partition> parents;
    parents.reserve(members.size());
    Batch batch{.graph = &context_.graph, .contraction = &consensus};
    for (const Partition* member : members)
      batch.parents.push_back(&parents.emplace_back(restrict_to(*member, representatives)));

    const std::uint32_t trials = context_.parameter("trials", usual_trials(consensus.graph, tier));
    // A V-cycle on the whole graph costs several quenches, and pays only every other time.
    const Action polish = tier.age % 2 == 1 ? Action::kVCycle : Action::kQuench;
    batch.steps = {{Action::kWalk, trials}, {Action::kVCycle}, {Action::kExpand}, {polish}};
    const std::uint32_t walks = context_.by_preset(1U, 1U, 4U, 0U);
    for (std::uint32_t task = 0; task < tier.bank.size() * walks; ++task) {
      batch.tasks.push_back({key[task], task / walks, kMix});
    }
    std::vector<Member> results = context_.run(batch);
    std::vector<Member> winners;
    for (auto first = results.begin(); first != results.end(); first += walks) {
      winners.push_back(std::move(*std::ranges::max_element(first, first + walks, {}, &Member::score)));
    }

    shaken_.clear();
    tier.atoms = consensus.pieces.count;
    if (newborn) {
      donors_.insert(donors_.begin(), winners.begin(), winners.end());
      donors_.resize(std::min(donors_.size(), kKeptDonors));
    }
    const Score before = tier.bank.best_score();
    tier.bank.update(std::move(winners), context_.threads);
    tier.bank.shrink_cutoff(0.5);
    // Gains are weighed against the total weight, and a senior bank stoops to smaller ones.
    const double gain =
        static_cast<double>(tier.bank.best_score() - before) / static_cast<double>(context_.problem.offset);
    tier.idle = gain * (1U << tier.rank) > 3e-5 ? 0 : tier.idle + 1;
    ++tier.age;
    const bool hurried = context_.options.preset == Preset::kFast && !converged_ && tier.age >= 3;
    tier.stalled = (tier.idle > tier.rank / 2 && tier.age > 1) || hurried;
  }

  Context& context_;
  Key key_;
  std::uint32_t first_size_;
  std::uint64_t budget_ = 0;
  std::optional<FieldAnnealer> annealer_;

  std::vector<Member> early_;
  std::vector<Tier> tiers_;  ///< By falling rank. Only the last one evolves.
  std::vector<Member> donors_;
  std::vector<Member> shaken_;  ///< Better or worse, they donate in the next generation.
  std::uint32_t confirmations_ = 0;
  bool weak_ = false;
  bool converged_ = false;
};

}  // namespace

DriverPointer make_csa(Context& context, Key key) {
  return std::make_unique<Csa>(context, key);
}

}  // namespace modcsa
