// A bank: one node of CSA's tree. What it becomes depends on its key and its children alone. It is founded or
// merged, and on the tree's spine gives the operators their turns. It has then settled.
#pragma once

#include "dispatch/context.hpp"
#include "operators/scheduler.hpp"
#include "population/bank.hpp"

namespace modcsa {

class Colony {
 public:
  /// A leaf, with its place among the leaves. The very first is given some partitions, and begins the spine.
  static Job<Colony> found(Context& context, Members given, std::uint64_t place, Key key);
  /// Any other node: its children's members, recombined. It is on the spine if its senior is.
  static Job<Colony> merge(Context& context, const Colony& senior, const Colony& junior, Key key);
  /// The colony after one more turn, which recombines the offspring of the last if there are any, and
  /// otherwise is an operator's. Each turn gets a context of its own.
  Job<Colony> next(Context& context, Key key) const;

  [[nodiscard]] bool settled() const { return settled_; }
  [[nodiscard]] const Members& members() const { return bank_.members(); }
  [[nodiscard]] const Member& best() const;
  /// How many of the leaves below it reached its best score on their own.
  [[nodiscard]] std::uint32_t finders() const { return finders_; }
  /// What it did last.
  [[nodiscard]] const std::string& source() const { return source_; }

  void archive(Archive& archive);

 private:
  /// Holds those that are fit for the bank, and tells the scheduler how the operator did.
  void take_offspring(const Context& context, const Scheduler::Choice& choice, Members offspring);
  /// Keeps them for a recombination of that many attempts, or admits them at once if there is to be none.
  void hold(const Context& context, Members members, std::uint32_t attempts);
  void admit(const Context& context, Members members, const Atoms& atoms);
  /// Books the context's work, and settles unless there is more to do.
  void end_turn(const Context& context);

  Bank bank_;
  Members offspring_;  ///< Best first.
  std::uint32_t attempts_ = 0;
  Scheduler scheduler_;  ///< Empty off the spine.
  std::string source_;
  std::uint32_t leaves_ = 1;
  std::uint32_t finders_ = 1;
  std::uint32_t turns_ = 0;
  double work_ = 0;       ///< With that of the tree below it.
  double tree_work_ = 0;  ///< The same without any turns, so that they do not make each other due.
  double pace_ = 0;       ///< What the tree is expected to gain by as much work again.
  bool settled_ = false;
};

}  // namespace modcsa
