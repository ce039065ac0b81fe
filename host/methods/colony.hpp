// A bank with its scheduler: one node of CSA's tree. What it becomes depends on its key and its children
// alone. It is founded or merged, gives its operators a few turns, and has then settled.
#pragma once

#include "operators/scheduler.hpp"
#include "population/bank.hpp"
#include "runtime/context.hpp"

namespace modcsa {

class Colony {
 public:
  /// A leaf: fresh starts, recombined. The very first bank is given some of its members. That one
  /// probes the operators. So does one that `tries_dear` operators first, if its starts find weak structure.
  static Job<Colony> found(Context& context, Members members, bool tries_dear, Key key);
  /// Any other node: its children's members, recombined.
  static Job<Colony> merge(Context& context, const Colony& senior, const Colony& junior, Key key);
  /// The colony after one more turn. Each turn gets a context of its own.
  Job<Colony> next(Context& context, Key key) const;

  [[nodiscard]] bool settled() const { return settled_; }
  [[nodiscard]] const Members& members() const { return bank_.members(); }
  [[nodiscard]] const Member& best() const { return members().front(); }
  /// How many of the first banks below it reached its best score on their own.
  [[nodiscard]] std::uint32_t finders() const { return finders_; }
  /// What it did last.
  [[nodiscard]] std::string_view source() const;

  void archive(Archive& archive);

 private:
  [[nodiscard]] std::uint32_t attempts(const Context& context) const;
  [[nodiscard]] bool pays_to_go_deeper(const Context& context, double gain) const;
  void admit(const Context& context, Members members);
  void begin_turns(const Context& context);
  void choose_next(const Context& context);

  Bank bank_;
  Scheduler scheduler_;
  std::uint32_t leaves_ = 1;
  std::uint32_t finders_ = 1;
  std::uint32_t turns_ = 0;  ///< That its scheduler has given out.
  std::uint32_t last_ = 0;   ///< The operator of the last of them.
  std::uint32_t next_ = 0;   ///< That of the next, unless it has settled.
  Score first_score_ = 0;    ///< The best that it was given, or else its best start.
  double work_ = 0;          ///< With that of the tree below it.
  double last_work_ = 0;     ///< From here on it begins no further turn.
  bool probes_ = false;      ///< Whether it takes more turns, to find out what suits the graph.
  bool settled_ = false;
};

}  // namespace modcsa
