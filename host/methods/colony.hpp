// A bank with its scheduler: one node of CSA's tree. What it becomes depends on its key and its children
// alone.
#pragma once

#include "operators/scheduler.hpp"
#include "population/bank.hpp"
#include "runtime/context.hpp"

namespace modcsa {

class Colony {
 public:
  enum class Stage : std::uint8_t {
    kFilling,    ///< A leaf with its first members. Its next turn fills the bank.
    kImproving,  ///< The scheduler has chosen the next turn.
    kSettled,    ///< No operator deserves another.
  };

  /// The first turn of a leaf. The very first bank is given its members, and any other starts afresh.
  static Job<Colony> found(Context& context, Members members, Key key);
  /// The first turn of any other node.
  static Job<Colony> merge(Context& context, const Colony& senior, const Colony& junior, Key key);
  /// The colony after one more turn. Each turn gets a context of its own.
  Job<Colony> next(Context& context, Key key) const;

  [[nodiscard]] Stage stage() const { return stage_; }
  [[nodiscard]] bool settled() const { return stage_ == Stage::kSettled; }
  [[nodiscard]] const Members& members() const { return bank_.members(); }
  [[nodiscard]] const Member& best() const { return members().front(); }
  /// How many of the first banks below it reached its best score on their own.
  [[nodiscard]] std::uint32_t finders() const { return finders_; }
  /// What it did last.
  [[nodiscard]] std::string_view source() const;

  void archive(Archive& archive);

 private:
  [[nodiscard]] std::uint32_t attempts(const Context& context) const;
  [[nodiscard]] bool holds_up_search(const Context& context) const;
  [[nodiscard]] bool pays_to_go_deeper(const Context& context, const Colony& before) const;
  [[nodiscard]] bool deserves_a_turn(const Context& context) const;
  void admit(const Context& context, Members members);
  void book_work(const Context& context);
  void choose_next(const Context& context);

  Stage stage_ = Stage::kFilling;
  Bank bank_;
  Scheduler scheduler_;
  std::uint32_t leaves_ = 1;
  std::uint32_t finders_ = 1;
  std::uint32_t turns_ = 0;    ///< That its scheduler has given out.
  std::uint32_t last_ = 0;     ///< The operator of the last turn.
  std::uint32_t next_ = 0;     ///< That of the next, unless it has settled.
  Score first_score_ = 0;      ///< The best that it was given.
  double inherited_work_ = 0;  ///< Of the tree below it, or of its founding.
  double own_work_ = 0;
  double critical_path_ = 0;  ///< The work along the longest chain of attempts that led here.
  bool first_bank_ = false;   ///< Whether it is the very first bank.
};

}  // namespace modcsa
