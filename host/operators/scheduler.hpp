// Decides when an operator has a turn. One that gains faster than the tree of colonies goes on at once, with
// twice the effort. Any other waits, the longer the less it gained, but none is starved.
#pragma once

#include <vector>

#include "dispatch/context.hpp"

namespace modcsa {

class Scheduler {
 public:
  struct Choice {
    std::uint32_t row = kNone;  ///< In all_operators(), unless none is due.
    std::uint32_t attempts = 0;
    std::uint32_t effort = 0;
  };

  Scheduler() = default;
  Scheduler(const Context& context, bool weak_structure);

  /// `now` is the work that the tree has done so far.
  [[nodiscard]] Choice choose(const Context& context, double now) const;
  /// `lag` is how many times faster the tree gains than that turn did.
  void record(const Policy& policy, const Choice& turn, double cost, double lag, double now);

  void archive(Archive& archive);

 private:
  struct Standing {
    std::string name;
    double price = 0;  ///< The work expected of its next attempt. Infinite before its first turn.
    double due = 0;
    std::uint32_t effort = 0;

    void archive(Archive& archive) { archive(name, price, due, effort); }
  };

  std::vector<Standing> standings_;  ///< In the order of all_operators().
};

}  // namespace modcsa
