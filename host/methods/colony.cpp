#include "methods/colony.hpp"

#include "methods/csa.hpp"
#include "operators/portfolio.hpp"

namespace modcsa {
namespace {

std::uint32_t attempts_above(const Policy& policy, std::uint32_t leaves) {
  return leaves == 1 ? 1 : std::min(policy.attempts_of_leaf * leaves, policy.most_attempts);
}

/// A first bank, and room for its first children.
std::size_t capacity(const Context& context) {
  return context.parameter("bank") + context.policy.first_members;
}

Job<Members> recombined(Context& context, Members parents, std::uint32_t attempts, Key key) {
  sort_best_first(parents);
  const Turn turn{parents, attempts, 0, key};
  co_return co_await recombine(context, turn);
}

}  // namespace

Job<Colony> Colony::found(Context& context, Members members, Key key) {
  Colony colony;
  colony.scheduler_ = Scheduler(context);
  colony.first_bank_ = !members.empty();
  if (!colony.first_bank_) {
    const Members none;
    const Turn starts{none, context.policy.first_members, 0, key[0]};
    members = co_await start_afresh(context, starts);
  }
  colony.admit(context, std::move(members));
  colony.first_score_ = colony.best().score;
  colony.last_ = colony.next_ = index_of_operator("fresh");
  colony.book_work(context);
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
  colony.book_work(context);
  colony.choose_next(context);
  co_return colony;
}

Job<Colony> Colony::next(Context& context, Key key) const {
  const OperatorRow& row = all_operators()[next_];
  Members parents = members();
  const bool fills = stage_ == Stage::kFilling;
  const std::uint32_t lacking = std::max(context.parameter("bank") - context.policy.first_members, 1U);
  const std::uint32_t count = fills ? lacking : attempts(context);
  key = key[fills ? kNone : turns_];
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
  if (!fills) {
    ++colony.turns_;
    const std::uint64_t work = context.record.work + pass_over(context.graph) / 2;  // With the bank's update.
    colony.scheduler_.record(context.policy, next_, static_cast<double>(colony.best().score - best().score),
                             static_cast<double>(work), inherited_work_ + own_work_, count);
  }
  colony.book_work(context);
  colony.choose_next(context);
  if (row.deepens && colony.pays_to_go_deeper(context, *this)) {
    colony.stage_ = Stage::kImproving;
    colony.next_ = next_;
  }
  co_return colony;
}

std::string_view Colony::source() const {
  return all_operators()[last_].name;
}

std::uint32_t Colony::attempts(const Context& context) const {
  return context.by_preset(1U, 1U, 4U, 1U) * attempts_above(context.policy, leaves_);
}

/// Where the graph is so large that the whole search has few turns, a chain of narrow ones may take only a
/// small part of its work. A leaf has one turn in any case.
bool Colony::holds_up_search(const Context& context) const {
  const Policy& policy = context.policy;
  if (attempts_above(policy, leaves_) == policy.most_attempts || (leaves_ == 1 && turns_ == 0)) return false;
  return critical_path_ >
         policy.longest_chain * most_work_of_csa(context.graph, context.options.preset, policy);
}

bool Colony::pays_to_go_deeper(const Context& context, const Colony& before) const {
  const Policy& policy = context.policy;
  const Preset preset = context.options.preset;
  const auto gain = static_cast<double>(best().score - before.best().score);
  return first_bank_ && gain > policy.part_to_deepen * static_cast<double>(best().score - first_score_) &&
         critical_path_ < policy.deepest_chain * most_work_of_csa(context.graph, preset, policy);
}

bool Colony::deserves_a_turn(const Context& context) const {
  const Policy& policy = context.policy;
  if (context.options.preset == Preset::kFast || holds_up_search(context)) return false;
  const double own_rate = static_cast<double>(best().score - first_score_) / (inherited_work_ + own_work_);
  const double next_rate = scheduler_.best_last_rate();
  if (first_bank_)
    return own_work_ < policy.first_work * inherited_work_ ||
           next_rate > policy.part_to_beat_first * own_rate;
  return turns_ == 0 || (turns_ < policy.brief_turns && next_rate > policy.part_to_beat * own_rate);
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

void Colony::book_work(const Context& context) {
  own_work_ += static_cast<double>(context.record.work);
  critical_path_ += static_cast<double>(context.record.work) / attempts(context);
}

void Colony::choose_next(const Context& context) {
  if (inherited_work_ == 0) inherited_work_ = std::exchange(own_work_, 0);
  if (best().score > first_score_) finders_ = 1;
  stage_ = deserves_a_turn(context) ? Stage::kImproving : Stage::kSettled;
  if (!settled()) next_ = scheduler_.choose(context, attempts(context));
}

void Colony::archive(Archive& archive) {
  archive(bank_, scheduler_, leaves_, finders_, turns_);
  transfer_operator(archive, last_);
  // Format 2 tells a settled colony by a next operator of kNone.
  std::uint32_t number = next_;
  if (archive.version() == 2) {
    archive(number);
    next_ = index_in_format_2(number);
  } else {
    transfer_operator(archive, next_);
  }
  bool fills = stage_ == Stage::kFilling;
  archive(first_score_, inherited_work_, own_work_, critical_path_, first_bank_, fills);
  bool goes_on = archive.reading() ? number != kNone : !settled();
  if (archive.version() > 2) archive(goes_on);
  stage_ = fills ? Stage::kFilling : goes_on ? Stage::kImproving : Stage::kSettled;
  // The first operator stands in for one that has gone.
  if (last_ == kNone) last_ = 0;
  if (next_ == kNone) next_ = 0;
  Archive::require(bank_.size() > 0 && std::ranges::none_of(members(), &Member::empty));
}

}  // namespace modcsa
