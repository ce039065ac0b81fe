// CSA's colonies form a fixed tree: first banks are its leaves, and equals merge. One thread walks it depth
// first. More threads run ahead, and what they find is handed out in the one-thread order all the same.
#pragma once

#include <bit>
#include <deque>
#include <memory>

#include "methods/colony.hpp"

namespace modcsa {

/// What one turn of a colony brought.
struct TurnReport {
  Member best;  ///< Empty unless it may be a record.
  std::uint64_t work = 0;
  std::uint64_t evaluations = 0;
  std::string source;
  bool ends_spine = false;  ///< Whether everything searched so far has now been merged, and has settled.
  std::uint32_t finders = 0;

  void archive(Archive& archive) { archive(best, work, evaluations, source, ends_spine, finders); }
};

class ColonyTree {
 public:
  ColonyTree(Context& context, Key key) : context_(context), key_(key) {}
  ColonyTree(const ColonyTree&) = delete;
  ColonyTree& operator=(const ColonyTree&) = delete;
  ~ColonyTree() {
    const std::scoped_lock lock(guard_);
    closing_ = true;
  }

  /// No more than about this many nodes run ahead of need, unless the search turns out longer.
  void expect_nodes(std::uint64_t nodes) {
    horizon_ = 2 * std::bit_floor(std::max<std::uint64_t>(nodes, 1)) - 1;
  }
  /// Gives the first leaf some of its members.
  void seed(Members members) { append(seeds_, std::move(members)); }
  /// Throws Halt if the search is cut short.
  TurnReport next();
  /// The best that any colony holds, whether or not its turn has come.
  [[nodiscard]] Member best_in_hand();
  /// At an end of the spine, the first banks behind it.
  [[nodiscard]] std::uint64_t merged_leaves() const { return (head_ + 1) / 2; }
  /// The bank at the last end of the spine.
  [[nodiscard]] Members population() const { return spine_; }
  void archive(Archive& archive);

 private:
  static constexpr std::uint64_t kLeaf = ~std::uint64_t{0};

  struct Node {
    std::uint64_t senior = kLeaf;  ///< Its junior child is the node just before it.
    std::uint64_t place = 0;       ///< Of a leaf, among the leaves.
    bool on_spine = false;
    std::shared_ptr<const Colony> colony;  ///< After its last turn. Its parent's first turn takes it away.
    bool settled = false;
    std::deque<TurnReport> unread;
    bool running = false;

    void archive(Archive& archive);
  };
  struct Subtree {
    std::uint64_t root = 0;
    std::uint64_t leaves = 0;
    void archive(Archive& archive) { archive(root, leaves); }
  };

  void plan_node();
  void start_ready();
  Detached grow(Dispatcher& dispatcher, std::uint64_t number, Node& node);
  void publish(std::uint64_t number, const std::shared_ptr<const Colony>& colony, const Record& cost);

  Context& context_;
  Key key_;
  std::uint64_t lookahead_ = 0;
  std::uint64_t horizon_ = ~std::uint64_t{0};
  Members seeds_;
  Members spine_;

  std::mutex guard_;
  std::map<std::uint64_t, Node> nodes_;  ///< Numbered in the one-thread order.
  std::vector<Subtree> unmerged_;        ///< Of the nodes planned so far, the spine first.
  std::uint64_t planned_ = 0;
  std::uint64_t head_ = 0;  ///< The node whose reports are being handed out.
  std::optional<Score> record_;
  bool closing_ = false;
  std::optional<Dispatcher> dispatcher_;  ///< Last, so that its coroutines end before the nodes do.
};

}  // namespace modcsa
