#include "methods/colony.hpp"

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

/// A score is what a partition falls short of the worth of all edges.
bool structure_is_weak(const Context& context, Score start) {
  return -static_cast<double>(start) > context.policy.weak_shortfall * context.problem.all_worth;
}

/// V-cycles from singletons. They share no level, since recombination can only mend where they differ.
Batch fresh_starts(const Context& context, std::uint32_t count, Key key) {
  const Step cycle{.action = Action::kVCycle, .sweeps = context.policy.start_sweeps};
  Batch starts = batch_of(context.graph, {}, {cycle}, count, key);
  // Singletons grow along edges. Where the best communities need not be connected, all such starts can miss
  // them alike.
  const GeneralTerms* const terms = context.graph.general();
  if (terms != nullptr && terms->joins_distant) starts.tasks.back().start = kFromRandom;
  return starts;
}

Job<Members> recombined(Context& context, Members parents, std::uint32_t attempts, Key key) {
  sort_best_first(parents);
  const Turn turn{parents, attempts, 0, key};
  co_return co_await recombine(context, turn);
}

}  // namespace

Job<Colony> Colony::found(Context& context, Members members, bool tries_dear, Key key) {
  Colony colony;
  const Batch batch = fresh_starts(context, context.parameter("bank") - (members.empty() ? 0 : 1), key[0]);
  Members starts = co_await context.submit(batch);
  colony.first_score_ = best_score(members.empty() ? starts : members);
  const bool dear_first = tries_dear && structure_is_weak(context, colony.first_score_);
  colony.scheduler_ = Scheduler(context, dear_first);
  colony.probes_ = !members.empty() || dear_first;
  append(members, std::move(starts));
  colony.admit(context, std::move(members));
  Members children = co_await recombined(context, colony.members(), colony.attempts(context), key[1]);
  colony.admit(context, std::move(children));
  colony.begin_turns(context);
  co_return colony;
}

Job<Colony> Colony::merge(Context& context, const Colony& senior, const Colony& junior, Key key) {
  Colony colony;
  colony.scheduler_ = senior.scheduler_;
  colony.scheduler_.merge(junior.scheduler_);
  colony.leaves_ = senior.leaves_ + junior.leaves_;
  colony.first_score_ = std::max(senior.best().score, junior.best().score);
  colony.finders_ = 0;
  Members all;
  Members kept;  // Half from each, however they compare: their differences are what the next turn works on.
  for (const Colony* child : {&senior, &junior}) {
    colony.work_ += child->work_;
    if (child->best().score == colony.first_score_) colony.finders_ += child->finders_;
    append(all, child->members());
    const auto half = static_cast<std::ptrdiff_t>(std::min(child->members().size(), capacity(context) / 2));
    kept.insert(kept.end(), child->members().begin(), child->members().begin() + half);
  }
  colony.admit(context, std::move(kept));
  Members children = co_await recombined(context, std::move(all), colony.attempts(context), key);
  colony.admit(context, std::move(children));
  colony.begin_turns(context);
  co_return colony;
}

Job<Colony> Colony::next(Context& context, Key key) const {
  const OperatorRow& row = all_operators()[next_];
  Members parents = members();
  const Turn turn{parents, attempts(context), scheduler_.effort(next_), key[turns_][0]};
  Members offspring = co_await row.run(context, turn);
  drop_repeats(offspring, members());
  // Recombination gains from almost any new partition, which says nothing for a deeper one.
  const bool won = !offspring.empty() && best_score(offspring) > best().score;
  if (row.recombined && !offspring.empty()) {
    append(parents, offspring);
    const Key second = key[turns_][1];
    Members children = co_await recombined(context, std::move(parents), turn.attempts, second);
    append(offspring, std::move(children));
  }
  Colony colony = *this;
  colony.admit(context, std::move(offspring));
  const auto gain = static_cast<double>(colony.best().score - best().score);
  const std::uint64_t work = context.record.work + pass_over(context.graph) / 2;  // With the bank's update.
  colony.scheduler_.record(context.policy, next_, gain * work_, static_cast<double>(work), turn.attempts);
  colony.work_ += static_cast<double>(context.record.work);
  ++colony.turns_;
  colony.last_ = next_;
  if (!(row.deepens && won && colony.pays_to_go_deeper(context, gain))) colony.choose_next(context);
  co_return colony;
}

std::string_view Colony::source() const {
  return turns_ == 0 ? "recombine" : all_operators()[last_].name;
}

std::uint32_t Colony::attempts(const Context& context) const {
  const Policy& policy = context.policy;
  const std::uint32_t usual = std::min(policy.attempts_of_leaf * leaves_, policy.most_attempts);
  return context.by_preset(1U, 1U, 4U, 1U) * (leaves_ == 1 ? 1 : usual);
}

bool Colony::pays_to_go_deeper(const Context& context, double gain) const {
  const Policy& policy = context.policy;
  return probes_ && gain > policy.part_to_deepen * static_cast<double>(best().score - first_score_) &&
         work_ < policy.deepest_chain * most_work(context);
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

void Colony::begin_turns(const Context& context) {
  const Policy& policy = context.policy;
  const auto first_step = static_cast<double>(context.record.work);
  work_ += first_step;
  last_work_ = work_ + (probes_ ? policy.first_work : policy.brief_work) * first_step;
  if (probes_) last_work_ = std::min(last_work_, policy.longest_chain * most_work(context));
  choose_next(context);
}

void Colony::choose_next(const Context& context) {
  if (best().score > first_score_) finders_ = 1;
  settled_ = context.options.preset == Preset::kFast || (turns_ > 0 && work_ >= last_work_);
  if (!settled_) next_ = scheduler_.choose(context, attempts(context));
}

void Colony::archive(Archive& archive) {
  archive(bank_, scheduler_, leaves_, finders_, turns_);
  transfer_operator(archive, last_);
  bool goes_on = !settled_;
  if (archive.version() == 2) {
    archive(next_);
    goes_on = next_ != kNone;
    next_ = index_in_format_2(next_);
  } else {
    transfer_operator(archive, next_);
  }
  double further_work = 0;  // A file may give the work in two parts.
  bool unused = false;
  archive(first_score_, work_, further_work, last_work_, probes_, unused);
  if (archive.version() > 2) archive(goes_on);
  work_ += further_work;
  settled_ = !goes_on;
  // The first operator stands in for one that has gone.
  if (last_ == kNone) last_ = 0;
  if (next_ == kNone) next_ = 0;
  Archive::require(bank_.size() > 0 && std::ranges::none_of(members(), &Member::empty));
}

}  // namespace modcsa
