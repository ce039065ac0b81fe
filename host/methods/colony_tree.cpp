#include "methods/colony_tree.hpp"

namespace modcsa {
namespace {

/// How many nodes may run ahead. Ranks must agree on it, and a GPU wants hundreds of tasks.
std::uint64_t lookahead_of(const Context& context) {
  constexpr std::uint64_t kForEachThread = 4;
  constexpr std::uint64_t kForEachRank = 16;
  constexpr std::uint64_t kForGpus = 127;
  if (context.hardware.team.size() > 1) return kForEachRank * context.hardware.team.size();
  if (context.hardware.backend.pace() == Pace::kStream) return kForGpus;
  return context.hardware.tasks == 1 ? 1 : kForEachThread * context.hardware.tasks;
}

}  // namespace

TurnReport ColonyTree::next() {
  if (!dispatcher_) {
    dispatcher_.emplace(context_.hardware, context_.stop);
    lookahead_ = lookahead_of(context_);
  }
  {
    const std::scoped_lock lock(guard_);
    while (horizon_ <= head_) horizon_ = 2 * horizon_ + 1;
    while (planned_ < std::min(head_ + lookahead_, horizon_)) plan_node();
    start_ready();
  }
  dispatcher_->work_until(
      [&] {
        const std::scoped_lock lock(guard_);
        return !nodes_.at(head_).unread.empty();
      },
      context_.backend_seconds);
  const std::scoped_lock lock(guard_);
  Node& node = nodes_.at(head_);
  TurnReport report = std::move(node.unread.front());
  node.unread.pop_front();
  if (!report.best.empty()) record_ = std::max(report.best.score, record_.value_or(report.best.score));
  if (node.settled && node.unread.empty()) {
    if (node.on_spine) spine_ = node.colony->members();
    if (node.senior != kLeaf) {
      nodes_.erase(node.senior);
      nodes_.erase(head_ - 1);
    }
    seeds_.clear();
    ++head_;
  }
  return report;
}

void ColonyTree::plan_node() {
  Node& node = nodes_[planned_];
  const std::size_t count = unmerged_.size();
  const std::uint64_t last = count > 0 ? unmerged_.back().leaves : 0;
  // Waiting for its equal would leave half of the work unused whenever a clock ends the search.
  const bool joins_spine =
      count == 2 && last >= context_.policy.senior_leaves && 4 * last >= unmerged_.front().leaves;
  if (count >= 2 && (last == unmerged_[count - 2].leaves || joins_spine)) {
    unmerged_.pop_back();
    node.senior = unmerged_.back().root;
    unmerged_.back() = {planned_, unmerged_.back().leaves + last};
  } else {
    for (const Subtree& subtree : unmerged_) node.place += subtree.leaves;
    unmerged_.push_back({planned_, 1});
  }
  node.on_spine = unmerged_.size() == 1;
  if (context_.hardware.timeline != nullptr) {
    auto& waits = context_.hardware.timeline->waits.emplace_back();
    if (node.senior != kLeaf) waits = {node.senior, planned_ - 1};
  }
  ++planned_;
}

void ColonyTree::start_ready() {
  for (auto& [number, node] : nodes_) {
    if (node.running || node.settled) continue;
    if (node.senior != kLeaf && !(nodes_.at(node.senior).settled && nodes_.at(number - 1).settled)) continue;
    node.running = true;
    grow(*dispatcher_, number, node);
  }
}

Detached ColonyTree::grow(Dispatcher& dispatcher, std::uint64_t number, Node& node) {
  std::shared_ptr<const Colony> colony = node.colony;
  std::shared_ptr<const Colony> senior = node.senior == kLeaf ? nullptr : nodes_.at(node.senior).colony;
  std::shared_ptr<const Colony> junior = node.senior == kLeaf ? nullptr : nodes_.at(number - 1).colony;
  Members seeds = number == 0 ? seeds_ : Members();
  const Key key = key_[number];
  try {
    Dispatcher::Request a_thread(dispatcher, number);
    co_await a_thread;  // Until here, the caller holds the lock.
    while (!colony || !colony->settled()) {
      Context context = context_.fork(dispatcher, number);
      Job<Colony> turn = colony   ? colony->next(context, key[0])
                         : senior ? Colony::merge(context, *senior, *junior, key[1])
                                  : Colony::found(context, std::exchange(seeds, {}), node.place, key[1]);
      Colony after = co_await turn;
      colony = std::make_shared<const Colony>(std::move(after));
      senior = junior = nullptr;
      publish(number, colony, context.record);
      dispatcher.announce();
    }
  } catch (...) {
    dispatcher.fail(std::current_exception());
  }
}

void ColonyTree::publish(std::uint64_t number, const std::shared_ptr<const Colony>& colony,
                         const Record& cost) {
  const std::scoped_lock lock(guard_);
  if (closing_) throw Halt();
  Node& node = nodes_.at(number);
  const Member& best = colony->best();
  const bool gained = !node.colony || best.score > node.colony->best().score;
  node.settled = colony->settled();
  node.unread.push_back({gained && (!record_ || best.score > *record_) ? best : Member(), cost.work,
                         cost.evaluations, colony->source(), node.settled && node.on_spine,
                         colony->finders()});
  node.colony = colony;
  // The spine's banks are kept until their turn has come, since one may be the last.
  for (const std::uint64_t child : {node.senior, number - 1}) {
    if (node.senior != kLeaf && (child < head_ || !nodes_.at(child).on_spine))
      nodes_.at(child).colony = nullptr;
  }
  if (node.settled) start_ready();
}

Member ColonyTree::best_in_hand() {
  const std::scoped_lock lock(guard_);
  const Member* best = nullptr;
  for (const auto& [number, node] : nodes_) {
    if (node.colony && (best == nullptr || node.colony->best().score > best->score))
      best = &node.colony->best();
  }
  return best != nullptr ? *best : Member();
}

void ColonyTree::Node::archive(Archive& archive) {
  bool held = colony != nullptr;
  archive(senior, place, on_spine, settled, unread, held);
  if (!held) return;
  Colony copy = archive.reading() ? Colony() : *colony;
  archive(copy);
  if (archive.reading()) colony = std::make_shared<const Colony>(std::move(copy));
}

void ColonyTree::archive(Archive& archive) {
  const std::scoped_lock lock(guard_);
  std::vector<std::uint64_t> numbers;
  numbers.reserve(nodes_.size());
  for (const auto& [number, node] : nodes_) numbers.push_back(number);
  archive(seeds_, spine_, unmerged_, planned_, head_, numbers);
  for (const std::uint64_t number : numbers) archive(nodes_[number]);
  if (!archive.reading()) return;
  Archive::require(head_ <= planned_ && planned_ - head_ <= nodes_.size());
  for (std::uint64_t number = head_; number < planned_; ++number) {
    Archive::require(nodes_.contains(number));
    const Node& node = nodes_.at(number);
    Archive::require(node.settled ? !node.unread.empty() && (node.colony || !node.on_spine)
                                  : !node.colony || !node.colony->settled());
    for (const std::uint64_t child : {node.senior, number - 1}) {
      Archive::require(node.senior == kLeaf || (child < number && nodes_.contains(child) &&
                                                (node.colony || node.settled || !nodes_.at(child).settled ||
                                                 nodes_.at(child).colony)));
    }
  }
}

}  // namespace modcsa
