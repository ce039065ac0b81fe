// Shares work among the operators by what each has lately gained for its counted work, and starves none.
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
  explicit Scheduler(const Context& context);

  [[nodiscard]] std::uint32_t choose(const Context& context, std::uint32_t attempts) const;
  [[nodiscard]] std::uint32_t effort(std::uint32_t chosen) const { return standings_[chosen].effort; }
  /// The most that any operator gained for each unit of work, in its last turn. It halves with each turn
  /// since.
  [[nodiscard]] double best_last_rate() const;

  /// Gains shrink as a search goes on, so each is weighed by `age`, the work before it.
  void record(const Policy& policy, std::uint32_t chosen, double gain, double work, double age,
              std::uint32_t attempts);
  /// Takes in what another bank's scheduler has learnt.
  void merge(const Scheduler& other);

  void archive(Archive& archive);

 private:
  struct Standing {
    double price = 0;  ///< The work expected of its next attempt.
    double credit = 0;
    double gain = 0;  ///< Weighed, and fading with every turn of any operator.
    double work = 0;  ///< Fading alike.
    double last_rate = 0;
    std::uint32_t effort = 0;

    void archive(Archive& archive) { archive(price, credit, gain, work, last_rate, effort); }
  };

  [[nodiscard]] std::vector<double> shares(const Policy& policy) const;

  std::vector<Standing> standings_;  ///< In the order of all_operators().
};

}  // namespace modcsa
