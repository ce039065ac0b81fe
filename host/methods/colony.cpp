#include "methods/colony.hpp"

#include "methods/csa.hpp"
#include "operators/portfolio.hpp"
#include "runtime/work.hpp"

namespace modcsa {
namespace {

/// A first bank begins with this many members, and is filled in its second turn.
constexpr std::uint32_t kFirstMembers = 2;

/// When a colony has done enough. A sibling and the merge with it would cost as much again as the tree below,
/// and gain some part of what this colony has gained, so an operator must promise a better rate than that.
struct Patience {
  double part_of_gain;
  double least_work;  ///< Beside that of its founding.
  std::uint32_t most_turns;
};
/// The very first bank gives the early answers, and learns which operators suit the graph. Every other one is
/// brief, which keeps the tree shallow and its machine full.
constexpr Patience kPatienceOfFirstBank{0.1, 2, kNone};
constexpr Patience kUsualPatience{2, 0, 3};

/// The higher in the tree, the fewer colonies there are to fill a machine, so the wider each one works.
constexpr std::uint32_t kMostAttempts = 16;
std::uint32_t attempts_above(std::uint32_t leaves) {
  constexpr std::uint32_t kForEachLeaf = 3;
  return leaves == 1 ? 1 : std::min(kForEachLeaf * leaves, kMostAttempts);
}

std::size_t capacity(const Context& context) {
  constexpr std::size_t kLeast = 8;
  return std::max<std::size_t>(kLeast, context.parameter("bank") + 2);
}

Job<Members> recombined(Context& context, Members parents, std::uint32_t attempts, Key key) {
  sort_best_first(parents);
  const Turn turn{parents, attempts, 0, key};
  co_return co_await recombine(context, turn);
}

}  // namespace

Job<Colony> Colony::found(Context& context, Members members, Key key) {
  Colony colony;
  colony.scheduler_ = Scheduler(static_cast<double>(pass_over(context.graph)));
  colony.first_bank_ = !members.empty();
  if (!colony.first_bank_) colony.scheduler_.stagger(key[2]);
  const Members none;
  const Turn starts{none, colony.first_bank_ ? 1U : 2U, 0, key[0]};
  Members fresh = co_await start_afresh(context, starts);
  append(members, std::move(fresh));
  sort_best_first(members);
  colony.first_score_ = members.front().score;
  colony.last_ = index_of_operator("recombine");
  const bool full = context.parameter("bank") == kFirstMembers;
  if (colony.first_bank_ || full) {
    Members children = co_await recombined(context, members, colony.attempts(context), key[1]);
    append(members, std::move(children));
  }
  colony.admit(context, std::move(members));
  colony.filling_ = !full;
  colony.end_turn(context);
  co_return colony;
}

Job<Colony> Colony::merge(Context& context, const Colony& senior, const Colony& junior, Key key) {
  Colony colony;
  colony.scheduler_ = senior.scheduler_;
  colony.scheduler_.merge(junior.scheduler_);
  colony.leaves_ = senior.leaves_ + junior.leaves_;
  colony.first_score_ = std::max(senior.best().score, junior.best().score);
  colony.last_ = index_of_operator("recombine");
  colony.finders_ = 0;
  Members all;
  Members kept;  // Half from each, however they compare: their differences are what the next turns work on.
  for (const Colony* child : {&senior, &junior}) {
    colony.critical_path_ = std::max(colony.critical_path_, child->critical_path_);
    colony.inherited_work_ += child->inherited_work_ + child->own_work_;
    if (child->best().score == colony.first_score_) colony.finders_ += child->finders_;
    append(all, child->members());
    const auto half = static_cast<std::ptrdiff_t>(std::min(child->members().size(), capacity(context) / 2));
    kept.insert(kept.end(), child->members().begin(), child->members().begin() + half);
  }
  colony.admit(context, std::move(kept));
  Members children = co_await recombined(context, std::move(all), colony.attempts(context), key);
  colony.admit(context, std::move(children));
  colony.end_turn(context);
  co_return colony;
}

Job<Colony> Colony::next(Context& context, Key key) const {
  const OperatorRow& row = all_operators()[next_];
  Members parents = members();
  const std::uint32_t count = filling_ ? context.parameter("bank") - kFirstMembers : attempts(context);
  key = key[filling_ ? kNone : turns_];
  const Turn turn{parents, count, scheduler_.effort(next_), key[0]};
  Members offspring = co_await row.run(context, turn);
  drop_repeats(offspring, members());
  if (row.recombined && !offspring.empty()) {
    append(parents, offspring);
    const Key second = key[1];
    Members children = co_await recombined(context, std::move(parents), attempts(context), second);
    append(offspring, std::move(children));
  }
  Colony colony = *this;
  colony.admit(context, std::move(offspring));
  colony.last_ = next_;
  colony.filling_ = false;
  if (!filling_) {
    ++colony.turns_;
    const std::uint64_t work = context.record.work + pass_over(context.graph) / 2;  // With the bank's update.
    colony.scheduler_.record(next_, static_cast<double>(colony.best().score - best().score),
                             static_cast<double>(work), inherited_work_ + own_work_, count);
  }
  colony.end_turn(context);
  if (row.takes_effort() && colony.pays_to_go_deeper(context, *this)) colony.next_ = next_;
  co_return colony;
}

std::string_view Colony::source() const {
  return all_operators()[last_].name;
}

std::uint32_t Colony::attempts(const Context& context) const {
  return context.by_preset(1U, 1U, 4U, 1U) * attempts_above(leaves_);
}

/// No number of cores shortens a chain of narrow turns. Where the graph is so large that the whole search has
/// few turns, such a chain may take only a small part of its work. A first bank has one turn in any case.
bool Colony::holds_up_search(const Context& context) const {
  constexpr double kLongestChain = 1.0 / 24;
  if (attempts_above(leaves_) == kMostAttempts || (leaves_ == 1 && turns_ == 0)) return false;
  return critical_path_ > kLongestChain * most_work_of_csa(context.graph, context.options.preset);
}

/// On some graphs one long anneal is worth more than any number of short ones. So while a turn brings the
/// very first bank a good part of all that it has gained, the next effort follows at once, on a longer chain.
bool Colony::pays_to_go_deeper(const Context& context, const Colony& before) const {
  const Score gain = best().score - before.best().score;
  const Score good_part = before.last_ == last_ ? 8 : 4;  // An operator that has shown it once needs less.
  constexpr double kLongestChain = 1.0 / 8;
  const Preset preset = context.options.preset;
  return first_bank_ && preset != Preset::kFast && gain > (best().score - first_score_) / good_part &&
         critical_path_ < kLongestChain * most_work_of_csa(context.graph, preset);
}

void Colony::admit(const Context& context, Members members) {
  drop_repeats(members, bank_.members());
  if (members.empty()) return;
  if (bank_.size() < capacity(context)) {
    bank_.enlarge(std::move(members), capacity(context), context.hardware.threads);
  } else {
    bank_.update(std::move(members), context.hardware.threads);
    bank_.shrink_cutoff(0.5);
    bank_.sort();
  }
}

void Colony::end_turn(const Context& context) {
  own_work_ += static_cast<double>(context.record.work);
  critical_path_ += static_cast<double>(context.record.work) / attempts(context);
  if (filling_) {
    next_ = index_of_operator("fresh");
    return;
  }
  if (inherited_work_ == 0) inherited_work_ = std::exchange(own_work_, 0);
  const auto gain = static_cast<double>(best().score - first_score_);
  if (gain > 0) finders_ = 1;
  const Patience patience = first_bank_ ? kPatienceOfFirstBank : kUsualPatience;
  const bool promising =
      scheduler_.best_last_rate() > gain / (inherited_work_ + own_work_) * patience.part_of_gain;
  const bool goes_on = turns_ == 0 || own_work_ < inherited_work_ * patience.least_work ||
                       (promising && turns_ < patience.most_turns);
  next_ = goes_on && !holds_up_search(context) && context.options.preset != Preset::kFast
              ? scheduler_.choose(context.graph, attempts(context))
              : kNone;
}

void Colony::archive(Archive& archive) {
  archive(bank_, scheduler_, leaves_, finders_, turns_);
  transfer_operator(archive, last_);
  transfer_operator(archive, next_);
  archive(first_score_, inherited_work_, own_work_, critical_path_, first_bank_, filling_);
  bool goes_on = !settled();
  if (archive.version() > 2) archive(goes_on);
  // The first operator stands in for one that has gone.
  if (last_ == kNone) last_ = 0;
  if (goes_on && next_ == kNone) next_ = 0;
  Archive::require(bank_.size() > 0 && std::ranges::none_of(members(), &Member::empty));
}

}  // namespace modcsa
