// Decides when an operator has a turn. One that gains faster than the tree of colonies goes on at once, with
// twice the effort. Any other waits, the longer the less it gained, but none is starved.
#pragma once

#include <cmath>
#include <vector>

#include "dispatch/context.hpp"

namespace modcsa {

class Scheduler {
 public:
  struct Choice {
    std::uint32_t row = 0;  ///< In kOperators.
    std::uint32_t attempts = 0;
    std::uint32_t effort = 0;
  };

  Scheduler() = default;
  Scheduler(const Context& context, bool weak_structure);

  /// The one that has been due longest, or else gained fastest. `now` is the work that the tree has done so
  /// far.
  [[nodiscard]] std::optional<Choice> choose(const Context& context, double now) const;
  /// `lag` is how many times faster the tree gains than that turn did.
  void record(const Policy& policy, const Choice& turn, double cost, double lag, double now);
  /// The tree now gains by this `ratio` of its pace before. Those that lagged behind it may be due sooner.
  void revise(const Policy& policy, double ratio);

  void archive(Archive& archive);

 private:
  struct Standing {
    std::string name;
    double price = 0;  ///< The work expected of its next attempt. Infinite before its first turn.
    double due = 0;
    std::uint32_t effort = 0;
    double last = 0;  ///< When it had its turn.
    double lag = HUGE_VAL;
    std::uint32_t failures = 0;  ///< In a row.

    [[nodiscard]] std::pair<double, double> rank() const { return {due, lag}; }
    [[nodiscard]] double end_of_wait(const Policy& policy) const {
      return last + std::clamp(lag - 1, 0.0, policy.patience * std::max(failures, 1U)) * price;
    }
    void archive(Archive& archive) { archive(name, price, due, effort, last, lag, failures); }
  };

  std::vector<Standing> standings_;  ///< In the order of kOperators.
};

}  // namespace modcsa
