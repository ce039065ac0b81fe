// What a reader fills in, with the rules for indices, names and weights that all formats share.
#pragma once

#include <unordered_map>

#include "io/text/lines.hpp"
#include "modcsa/io.hpp"

namespace modcsa::io {

/// Numbers names in the order of their first appearance.
class NameTable {
 public:
  /// The value of a name of up to seven digits with no leading zero, and otherwise 0. Such names are looked
  /// up in an array, of at most 64 MB.
  static std::uint32_t small_number(std::string_view name) {
    if (name.size() > 7 || name.starts_with('0')) return 0;
    std::uint32_t number = 0;
    for (const char digit : name) {
      if (digit < '0' || digit > '9') return 0;
      number = 10 * number + (digit - '0');
    }
    return number;
  }
  std::uint32_t intern(std::string_view name);
  std::uint32_t intern(std::uint32_t number) {
    return number < by_number_.size() && by_number_[number] != 0 ? by_number_[number] - 1
                                                                 : add_number(number);
  }
  void prefetch(std::uint32_t number) const {
    if (number < by_number_.size()) __builtin_prefetch(&by_number_[number]);
  }
  std::vector<std::string> names;

 private:
  std::uint32_t add_number(std::uint32_t number);

  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };
  std::vector<std::uint32_t> by_number_;  ///< One more than the index, for names that are small numbers.
  std::unordered_map<std::string, std::uint32_t, Hash, std::equal_to<>> by_text_;
};

enum class Direction : std::uint8_t { kUnstated, kOneWay, kTwoWay };

class Listing {
 public:
  explicit Listing(const ReadOptions& options) : options(options) {}

  const ReadOptions& options;
  EdgeList list;
  std::string weight_origin;
  /// Whether the file gave any weight. The list holds none while all are 1.
  bool gave_weights = false;

  void add(std::uint32_t source, std::uint32_t target, double weight, Direction direction) {
    list.states_direction = list.states_direction || direction == Direction::kOneWay;
    push({source, target}, weight);
    if (direction == Direction::kTwoWay && options.graph.directed && source != target)
      push({target, source}, weight);
  }
  /// Reads a node count, and refuses one past the limit.
  void declare_nodes(std::string_view text, std::size_t line);
  /// Reads the index of a declared node, counted from `base`.
  [[nodiscard]] std::uint32_t index(std::string_view text, std::size_t line, std::uint64_t base = 1) const {
    const auto value = to_count(text);
    if (!value || *value - base >= list.nodes) refuse_index(text, line);
    return static_cast<std::uint32_t>(*value - base);
  }
  /// Under `unweighted`, 0 for a zero and 1 for anything else.
  [[nodiscard]] double weight(std::string_view text, std::size_t line);
  /// Takes `labels` as the names if every node has one of its own. Tells whether it did.
  bool name_nodes(std::vector<std::string> labels);
  void notify(const std::string& message) const {
    if (options.graph.notify) options.graph.notify(message);
  }

 private:
  void push(Edge edge, double weight) {
    if (weight != 1 || !list.weights.empty()) {
      if (list.weights.empty()) list.weights.reserve(list.edges.capacity());
      list.weights.resize(list.edges.size(), 1);
      list.weights.push_back(weight);
    }
    list.edges.push_back(edge);
  }
  [[noreturn]] void refuse_index(std::string_view text, std::size_t line) const;

  char decimal_mark_ = 0;
};

/// How surely a column or attribute of this name holds weights: 0 for not at all.
int weight_rank(std::string_view name);

}  // namespace modcsa::io
