// Shares work among the operators by what each has gained for its counted work, and starves none.
//
// Every operator earns credit at its share of all the work done, and the next turn goes to the one that will
// soonest afford it. A costly operator with a small share thus waits until the search is long enough.
#pragma once

#include <vector>

#include "runtime/context.hpp"

namespace modcsa {

class Scheduler {
 public:
  Scheduler() = default;
  explicit Scheduler(const Context& context, bool dear_first = false);

  [[nodiscard]] std::uint32_t choose(const Context& context, std::uint32_t attempts) const;
  [[nodiscard]] std::uint32_t effort(std::uint32_t chosen) const { return standings_[chosen].effort; }

  /// Gains shrink as a search goes on, so `gain` comes multiplied by the work before it.
  void record(const Policy& policy, std::uint32_t chosen, double gain, double work, std::uint32_t attempts);
  /// Takes in what another bank's scheduler has learnt.
  void merge(const Scheduler& other);

  void archive(Archive& archive);

 private:
  struct Standing {
    double price = 0;  ///< The work expected of its next attempt.
    double credit = 0;
    double gain = 0;
    double work = 0;
    std::uint32_t effort = 0;
  };

  [[nodiscard]] std::vector<double> shares(const Policy& policy) const;

  std::vector<Standing> standings_;  ///< In the order of all_operators().
};

}  // namespace modcsa
