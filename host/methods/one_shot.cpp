// Leiden and Louvain: one partition, on all threads.
#include "methods/driver.hpp"

namespace modcsa {
namespace {

class OneShot final : public Driver {
 public:
  OneShot(Context& context, Key key)
      : context_(context),
        key_(key),
        current_(context.init),
        refined_(context.options.method == Method::kLeiden),
        left_(context.parameter("cycles", kNone)) {}

  void step() override {
    const Step cycle{.action = refined_ ? Action::kVCycle : Action::kLouvain,
                     .sweeps = refined_ && !context_.paper() ? 3 : kNone};
    Batch batch{.graph = &context_.graph, .steps = {cycle}, .tasks = {{key_[left_]}}};
    if (!current_.empty()) {
      batch.parents = {&current_.partition};
      batch.tasks[0].start = 0;
    }
    Member next = std::move(context_.run(batch).front());
    left_ = current_.empty() || next.score > current_.score ? left_ - 1 : 0;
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
