#include "methods/colony.hpp"

#include <cmath>

#include "methods/csa.hpp"
#include "operators/portfolio.hpp"

namespace modcsa {
namespace {

/// A first bank's starts, and as many of their children.
std::size_t capacity(const Context& context) {
  return 2 * context.parameter<std::size_t>("bank");
}

double most_work(const Context& context) {
  return most_work_of_csa(context.graph, context.options.preset, context.policy);
}

Score best_score(const Members& members) {
  return std::ranges::max_element(members, {}, &Member::score)->score;
}

bool is_positive(double gain) {
  return gain > 0;
}

/// A score is what a partition falls short of the worth of all edges.
bool structure_is_weak(const Context& context, Score start) {
  return -static_cast<double>(start) > context.policy.weak_shortfall * context.problem.all_worth;
}

/// V-cycles from singletons. They share no level, since recombination can only mend where they differ.
Batch fresh_starts(const Context& context, std::uint32_t count, Key key) {
  Step cycle = fresh_cycle(context.policy);
  if (context.options.preset == Preset::kFast) --cycle.sweeps;
  Batch starts = batch_of(context.graph, {}, {cycle}, count, key);
  // Singletons grow along edges. Where the best communities need not be connected, all such starts can miss
  // them alike.
  const GeneralTerms* const terms = context.graph.general();
  if (terms != nullptr && terms->joins_distant) starts.tasks.back().start = kFromRandom;
  return starts;
}

/// Of a colony with that many leaves below it.
std::uint32_t attempts_of(const Context& context, std::uint32_t leaves) {
  const Policy& policy = context.policy;
  const std::uint32_t usual = std::min(policy.attempts_of_leaf * leaves, policy.most_attempts);
  return context.by_preset(1U, 1U, 4U, 1U) * (leaves == 1 ? 1 : usual);
}

Job<Members> recombined(Context& context, Members parents, std::uint32_t attempts, Key key) {
  sort_best_first(parents);
  const Turn turn{parents, attempts, 0, key};
  co_return co_await recombine(context, turn);
}

/// Adds starts until there are that many members, and sorts them.
Job<Members> filled(Context& context, Members members, std::size_t count, Key key) {
  if (members.size() < count) {
    const Batch batch = fresh_starts(context, count - members.size(), key);
    Members starts = co_await context.submit(batch);
    append(members, std::move(starts));
  }
  sort_best_first(members);
  co_return members;
}

}  // namespace

Job<Colony> Colony::found(Context& context, Members given, std::uint64_t place, Key key) {
  Colony colony;
  const bool fast = context.options.preset == Preset::kFast;
  Members members = co_await filled(context, std::move(given), 1, key[0]);
  const Score first = members.front().score;
  const bool weak = structure_is_weak(context, first);
  const bool lanes = !fast && fits_lanes(context.graph, members.front().partition);
  // Which beginning is better depends on the graph, and their children differ more than two of a kind.
  const bool melts = lanes && place % 2 == 1;
  if (place == 0 && !fast) colony.scheduler_ = Scheduler(context, weak);
  const bool operators_first = lanes && weak && place == 0;
  if (!operators_first && !melts)
    members = co_await filled(context, std::move(members), context.parameter("bank"), key[1]);
  if (!operators_first && lanes) {
    const Step step = generation_of(context, melts ? Action::kMelt : Action::kStarts);
    const Batch generation = batch_of(context.graph, partitions_of(members), {step}, 1, key[2]);
    Members child = co_await context.submit(generation);
    if (melts) members.clear();
    append(members, std::move(child));
  }
  colony.source_ = melts ? "melt" : lanes ? "starts" : "fresh";
  colony.admit(context, std::move(members));
  if (colony.members().size() > 1) {
    const Score before = colony.best().score;
    Members children = co_await recombined(context, colony.members(), attempts_of(context, 1), key[3]);
    colony.admit(context, std::move(children));
    if (colony.best().score > before) colony.source_ = "recombine";
  }
  colony.pace_ = static_cast<double>(colony.best().score - first);
  colony.end_turn(context);
  co_return colony;
}

Job<Colony> Colony::merge(Context& context, const Colony& senior, const Colony& junior, Key key) {
  Colony colony;
  colony.scheduler_ = senior.scheduler_;
  colony.source_ = "recombine";
  colony.leaves_ = senior.leaves_ + junior.leaves_;
  colony.work_ = senior.work_ + junior.work_;
  colony.tree_work_ = senior.tree_work_ + junior.tree_work_;
  Members all;
  Members kept;  // Half from each, however they compare: their differences are what the next turn works on.
  for (const Colony* child : {&senior, &junior}) {
    append(all, child->members());
    const auto half = static_cast<std::ptrdiff_t>(std::min(child->members().size(), capacity(context) / 2));
    kept.insert(kept.end(), child->members().begin(), child->members().begin() + half);
  }
  colony.admit(context, std::move(kept));
  Members children = co_await recombined(context, std::move(all), attempts_of(context, colony.leaves_), key);
  colony.admit(context, std::move(children));
  colony.finders_ = 0;
  for (const Colony* child : {&senior, &junior})
    colony.finders_ += child->best().score == colony.best().score ? child->finders_ : 0;
  colony.finders_ = std::max(colony.finders_, 1U);
  const double gain = colony.gain_of_merge_ = static_cast<double>(colony.best().score - senior.best().score);
  const double cost = junior.work_ + static_cast<double>(context.record.work);
  // Gains fall off fast, so the last merges count for little.
  colony.pace_ = (senior.pace_ / 4 + gain * (senior.work_ + cost) / cost) / 2;
  if (colony.pace_ < senior.pace_) colony.scheduler_.revise(context.policy, colony.pace_ / senior.pace_);
  colony.end_turn(context);
  co_return colony;
}

Job<Colony> Colony::next(Context& context, Key key) const {
  Colony colony = *this;
  std::vector<Scheduler::Choice> due = scheduler_.choose(context, tree_work_);
  colony.settled_ = due.empty();  // After a checkpoint, its operator may have gone.
  if (colony.settled_) co_return colony;
  // The first leaf still gains in great steps, so there each operator goes on from the one before.
  if (leaves_ == 1) due.resize(1);
  const std::function<Job<Members>(std::size_t, Context&)> operate = [&](std::size_t index, Context& own) {
    const auto [row, attempts, effort] = due[index];
    return all_operators()[row].run(own, {members(), attempts, effort, key[turns_][row + 1]});
  };
  std::vector<Context::Yield> yields = co_await context.side_by_side(due.size(), operate);

  Members offspring;
  std::vector<double> gains;
  std::uint32_t attempts = 0;  // Of the recombination, if there is to be one.
  for (std::size_t index = 0; index < due.size(); ++index) {
    Members& own = yields[index].members;
    drop_repeats(own, members());
    // Recombination gains from almost any new partition, which says nothing for the operator.
    gains.push_back(static_cast<double>(own.empty() ? 0 : best_score(own) - best().score));
    const bool rivals = gains.back() > 0 && std::ranges::count_if(gains, is_positive) > 1;
    if (leaves_ > 1 && !own.empty() && (all_operators()[due[index].row].recombined || rivals))
      attempts = std::max(attempts, due[index].attempts);
    append(offspring, std::move(own));
  }
  const std::uint64_t of_operators = context.record.work;
  if (attempts > 0) {
    Members parents = members();
    append(parents, offspring);
    const Key last = key[turns_][0];
    Members children = co_await recombined(context, std::move(parents), attempts, last);
    append(offspring, std::move(children));
  }
  colony.admit(context, std::move(offspring));
  if (colony.best().score > best().score) colony.finders_ = 1;
  if (leaves_ == 1 && gains[0] > 0) colony.pace_ += gains[0];  // No merge has told it yet.

  // The search can only end once the spine has settled, so near its bound on work nothing goes on at once.
  const double spent = work_ + static_cast<double>(context.record.work);
  for (std::size_t index = 0; index < due.size(); ++index) {
    const std::uint64_t share = (context.record.work - of_operators) / due.size() + pass_over(context.graph);
    const auto cost = static_cast<double>(yields[index].work + share);
    const double pace = gains[index] * spent / cost;
    const bool near_end = spent + 2 * cost > most_work(context) && work_ < 2 * most_work(context);
    const double lag = pace > 0 ? std::max(colony.pace_ / pace, near_end ? 2.0 : 0.0) : HUGE_VAL;
    colony.scheduler_.record(context.policy, due[index], cost, lag, tree_work_);
  }
  colony.source_ = all_operators()[due[std::ranges::max_element(gains) - gains.begin()].row].name;
  ++colony.turns_;
  colony.end_turn(context);
  co_return colony;
}

void Colony::admit(const Context& context, Members members) {
  drop_repeats(members, bank_.members());
  if (members.empty()) return;
  if (bank_.size() < capacity(context)) {
    bank_.enlarge(std::move(members), capacity(context), context.hardware.threads);
  } else {
    bank_.update(std::move(members), context.hardware.threads);
    bank_.shrink_cutoff(context.policy.cutoff_ratio);
    bank_.sort();
  }
}

void Colony::end_turn(const Context& context) {
  work_ += static_cast<double>(context.record.work);
  if (turns_ == 0) tree_work_ += static_cast<double>(context.record.work);
  settled_ = scheduler_.choose(context, tree_work_).empty();
}

void Colony::archive(Archive& archive) {
  archive(bank_, scheduler_, source_, leaves_, finders_, turns_, work_, tree_work_, pace_, gain_of_merge_,
          settled_);
  Archive::require(bank_.size() > 0 && std::ranges::none_of(members(), &Member::empty));
}

}  // namespace modcsa
