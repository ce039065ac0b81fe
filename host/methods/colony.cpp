#include "methods/colony.hpp"

#include <cmath>

#include "methods/csa.hpp"
#include "operators/operators.hpp"

namespace modcsa {
namespace {

/// A first bank's starts, and as many of their children.
std::size_t capacity(const Context& context) {
  return 2 * context.parameter<std::size_t>("bank");
}

/// Whether most of the edges within the communities of one start lie between those of another. Lanes then
/// agree on little, and long anneals of one partition gain more than many starts do.
bool structure_is_weak(const SearchGraph& graph, const Members& starts) {
  const std::vector<Label>& one = starts.front().partition.labels;
  const std::vector<Label>& other = starts.back().partition.labels;
  std::int64_t lead = 0;
  graph.visit([&](const auto& csr) {
    for (NodeId node = 0; node < csr.nodes(); ++node) {
      for (const auto [head, weight] : csr.neighbours(node)) {
        if (one[head] == one[node]) lead += other[head] == other[node] ? weight : -weight;
      }
    }
  });
  return lead < 0;
}

/// Adds V-cycles from singletons until there are that many members. They share no level, since recombination
/// can only mend where they differ.
Job<Members> filled(Context& context, Members members, std::size_t count, Key key) {
  if (members.size() < count) {
    Step cycle = kFreshCycle;
    if (context.options.preset == Preset::kFast) --cycle.sweeps;
    Batch batch = batch_of(&context.graph, {}, std::vector(1, cycle), count - members.size(), key);
    // Singletons grow along their heaviest edges. Under signs or limits, all such starts can miss the best
    // communities alike.
    if (context.graph.general() != nullptr) batch.tasks.back().start = kFromRandom;
    Members starts = co_await context.submit(batch);
    append(members, std::move(starts));
  }
  sort_best_first(members);
  co_return members;
}

/// Until a merge has told the tree's pace, a second bank is expected to add half of what the first gains.
double first_pace(Score gain) {
  return static_cast<double>(gain) / 2;
}

/// Of a colony with that many leaves below it.
std::uint32_t attempts_of(const Context& context, std::uint32_t leaves) {
  return context.by_preset(1U, 1U, 4U, 1U) *
         (leaves == 1 ? 1 : std::min(2 * leaves, context.policy.most_attempts));
}

}  // namespace

Job<Colony> Colony::found(Context& context, Members given, std::uint64_t place, Key key) {
  Colony colony;
  const bool fast = context.options.preset == Preset::kFast;
  // A generation takes some hundred passes, and several times the graph's memory. A search that can afford
  // only a few does better without.
  const bool with_lanes = !fast && context.graph.has_one_term() &&
                          most_work_of_csa(context.graph, context.options.preset, context.policy) >
                              400 * static_cast<double>(pass_over(context.graph));
  const auto starts = context.parameter<std::size_t>("bank");
  Members members = std::move(given);
  const std::optional<Score> first = members.empty() ? std::nullopt : std::optional(members.front().score);
  colony.source_ = "fresh";
  bool weak = false;
  if (place == 0 && !fast) {
    members = co_await filled(context, std::move(members), 2, key[0]);
    weak = context.graph.has_one_term() && structure_is_weak(context.graph, members);
    colony.scheduler_ = Scheduler(context, weak);
  }
  // Which beginning is better depends on the graph, and their children differ more than two of a kind.
  if (place % 2 == 1 && with_lanes) {
    const Batch melt = generations_of(context, Action::kMelt, {}, 1, key[2]);
    members = co_await context.submit(melt);
    colony.source_ = "melt";
  } else if (!weak) {
    members = co_await filled(context, std::move(members), starts, key[1]);
    if (with_lanes) {
      const Batch generation = generations_of(context, Action::kStarts, members, 1, key[2]);
      Members child = co_await context.submit(generation);
      append(members, std::move(child));
      colony.source_ = "starts";
    }
  }
  colony.hold(context, std::move(members), weak ? 0 : attempts_of(context, 1));
  colony.pace_ = first_pace(colony.best().score - first.value_or(colony.best().score));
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
  Recombined found =
      co_await recombine(context, context.graph, std::move(all), attempts_of(context, colony.leaves_), key);
  colony.admit(context, std::move(kept), found.atoms);
  colony.admit(context, Members(1, found.child), found.atoms);
  colony.finders_ = 0;
  for (const Colony* child : {&senior, &junior})
    colony.finders_ += child->best().score == colony.best().score ? child->finders_ : 0;
  colony.finders_ = std::max(colony.finders_, 1U);
  const auto gain = static_cast<double>(colony.best().score - senior.best().score);
  const double cost = junior.work_ + static_cast<double>(context.record.work);
  // Gains fall off fast, so the last merges count for little.
  colony.pace_ = (senior.pace_ / 4 + gain * (senior.work_ + cost) / cost) / 2;
  if (colony.pace_ < senior.pace_) colony.scheduler_.revise(context.policy, colony.pace_ / senior.pace_);
  colony.end_turn(context);
  co_return colony;
}

Job<Colony> Colony::next(Context& context, Key key) const {
  Colony colony = *this;
  if (offspring_.empty()) {
    // After a checkpoint, the operator that was due may have gone.
    if (const auto choice = scheduler_.choose(context, tree_work_)) {
      const Turn turn{members(), choice->attempts, choice->effort, key[++colony.turns_]};
      Members offspring = co_await kOperators[choice->row].run(context, turn);
      colony.take_offspring(context, *choice, std::move(offspring));
    }
  } else {
    Members parents = members();
    append(parents, offspring_);
    Recombined found =
        co_await recombine(context, context.graph, std::move(parents), attempts_, key[turns_][kNone]);
    colony.offspring_.push_back(std::move(found.child));
    colony.admit(context, std::exchange(colony.offspring_, {}), found.atoms);
    colony.source_ = "recombine";
  }
  if (colony.best().score > best().score) colony.finders_ = 1;
  if (leaves_ == 1) colony.pace_ += first_pace(colony.best().score - best().score);
  colony.end_turn(context);
  co_return colony;
}

void Colony::take_offspring(const Context& context, const Scheduler::Choice& choice, Members offspring) {
  const Score before = best().score;
  std::erase_if(offspring, [&](const Member& one) { return one.score < members().back().score; });
  hold(context, std::move(offspring), leaves_ > 1 ? choice.attempts : 0);
  source_ = kOperators[choice.row].name;

  // Recombination gains from almost any new partition, which says nothing for the operator.
  const auto gain = static_cast<double>(best().score - before);
  const auto cost = static_cast<double>(context.record.work + pass_over(context.graph));
  const double spent = work_ + cost;
  // The search can only end once the spine has settled, so near its bound on work nothing goes on at once.
  const double most_work = most_work_of_csa(context.graph, context.options.preset, context.policy);
  const bool near_end = spent + 2 * cost > most_work && work_ < 2 * most_work;
  const double pace = pace_ + (leaves_ == 1 ? first_pace(best().score - before) : 0);
  const double lag = gain > 0 ? std::max(pace * cost / (gain * spent), near_end ? 2.0 : 0.0) : HUGE_VAL;
  scheduler_.record(context.policy, choice, cost, lag, tree_work_);
}

void Colony::hold(const Context& context, Members members, std::uint32_t attempts) {
  drop_repeats(members, bank_.members());
  sort_best_first(members);
  attempts_ = attempts;
  if (attempts > 0 && bank_.size() + members.size() > 1) {
    offspring_ = std::move(members);
  } else {
    admit(context, std::move(members), {});
  }
}

const Member& Colony::best() const {
  const bool held =
      bank_.size() == 0 || (!offspring_.empty() && offspring_.front().score > members().front().score);
  return held ? offspring_.front() : members().front();
}

void Colony::admit(const Context& context, Members members, const Atoms& atoms) {
  drop_repeats(members, bank_.members());
  if (members.empty()) return;
  if (bank_.size() < capacity(context)) {
    bank_.enlarge(std::move(members), capacity(context), context.hardware.threads, atoms);
  } else {
    bank_.update(std::move(members), context.hardware.threads, atoms);
    bank_.shrink_cutoff(0.5);  // A bank has few updates, so D_cut must shrink fast.
    bank_.sort();
  }
}

void Colony::end_turn(const Context& context) {
  work_ += static_cast<double>(context.record.work);
  if (turns_ == 0) tree_work_ += static_cast<double>(context.record.work);
  settled_ = offspring_.empty() && !scheduler_.choose(context, tree_work_);
}

void Colony::archive(Archive& archive) {
  archive(bank_, offspring_, attempts_, scheduler_, source_, leaves_, finders_, turns_, work_, tree_work_,
          pace_, settled_);
  Archive::require(bank_.size() > 0 || (!offspring_.empty() && !settled_));
  Archive::require(std::ranges::none_of(members(), &Member::empty) &&
                   std::ranges::none_of(offspring_, &Member::empty));
  Archive::require(offspring_.empty() || (attempts_ > 0 && attempts_ <= 4 * Policy().most_attempts));
}

}  // namespace modcsa
