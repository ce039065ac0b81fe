#include "operators/scheduler.hpp"

#include "operators/operators.hpp"

namespace modcsa {
namespace {

/// Any more, and the sweeps of a step would overflow.
constexpr std::uint32_t kMostEffort = 12;

}  // namespace

Scheduler::Scheduler(const Context& context, bool weak_structure) {
  for (const OperatorRow& row : kOperators) {
    const double price = row.price * static_cast<double>(pass_over(context.graph));
    standings_.push_back({std::string(row.name), HUGE_VAL,
                          row.for_weak && weak_structure ? 0 : context.policy.patience * price});
  }
}

std::optional<Scheduler::Choice> Scheduler::choose(const Context& context, double now) const {
  const Policy& policy = context.policy;
  std::optional<Choice> chosen;
  for (std::uint32_t row = 0; row < standings_.size(); ++row) {
    const Standing& standing = standings_[row];
    if (standing.due > now || (chosen && standing.rank() >= standings_[chosen->row].rank()) ||
        !kOperators[row].suits(context.graph) || policy.without == standing.name)
      continue;
    // One that is long overdue makes up for it side by side.
    const double attempts = 1 + (now - standing.due) / (policy.patience * standing.price);
    chosen = {row, static_cast<std::uint32_t>(std::min<double>(attempts, policy.most_attempts)),
              standing.effort};
  }
  return chosen;
}

void Scheduler::record(const Policy& policy, const Choice& turn, double cost, double lag, double now) {
  Standing& standing = standings_[turn.row];
  standing.price = cost / turn.attempts;
  // Effort grows while it gains, and when it can afford several attempts.
  if (standing.effort < kMostEffort && (lag < policy.patience || turn.attempts >= 2)) {
    ++standing.effort;
    standing.price *= 2;
  }
  standing.last = now;
  standing.lag = lag;
  standing.failures = std::isfinite(lag) ? 0 : standing.failures + 1;
  standing.due = standing.end_of_wait(policy);
}

void Scheduler::revise(const Policy& policy, double ratio) {
  for (Standing& standing : standings_) {
    if (!std::isfinite(standing.lag)) continue;
    standing.lag *= ratio;
    standing.due = standing.end_of_wait(policy);
  }
}

void Scheduler::archive(Archive& archive) {
  archive(standings_);
  if (!archive.reading() || standings_.empty()) return;
  // Operators are known by name, so the table may change. A new one is due at once.
  const std::vector<Standing> saved = std::exchange(standings_, {});
  for (const OperatorRow& row : kOperators) {
    const auto found = std::ranges::find(saved, row.name, &Standing::name);
    standings_.push_back(found != saved.end() ? *found : Standing{std::string(row.name), HUGE_VAL});
    Archive::require(standings_.back().effort <= kMostEffort && standings_.back().price > 0 &&
                     standings_.back().due >= 0 && standings_.back().last >= 0);
  }
}

}  // namespace modcsa
