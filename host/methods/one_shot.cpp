// Leiden and Louvain: one partition, on all threads.
#include "methods/driver.hpp"

namespace modcsa {
namespace {

/// Unless the user gives their number. On a long path every cycle shifts some border by a node, for a gain in
/// the ninth decimal; real networks have settled well before.
constexpr std::uint32_t kMostCycles = 128;

class OneShot final : public Driver {
 public:
  OneShot(Context& context, Key key)
      : context_(context),
        key_(key),
        current_(context.init),
        refined_(context.options.method == Method::kLeiden),
        left_(context.parameter("cycles", kNone)) {}

  void step() override {
    Step cycle{.action = refined_ ? Action::kVCycle : Action::kLouvain};
    if (refined_ && !context_.paper()) cycle.sweeps = 2;
    Batch batch{.graph = &context_.graph, .steps = {cycle}, .tasks = {{key_[left_]}}};
    if (!current_.empty()) {
      batch.parents = {&current_.partition};
      batch.tasks[0].start = 0;
    }
    Member next = std::move(context_.run(batch).front());
    const bool gained = current_.empty() || next.score > current_.score;
    left_ = gained && left_ != kNone - kMostCycles + 1 ? left_ - 1 : 0;
    current_ = std::move(next);
  }
  [[nodiscard]] bool finished() const override { return left_ == 0; }

 private:
  Context& context_;
  Key key_;
  Member current_;
  bool refined_;
  std::uint32_t left_;
};

}  // namespace

DriverPointer make_one_shot(Context& context, Key key) {
  return std::make_unique<OneShot>(context, key);
}

}  // namespace modcsa
