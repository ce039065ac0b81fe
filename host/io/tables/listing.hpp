// What a reader fills in, with the rules for indices, names and weights that all formats share.
#pragma once

#include <array>

#include "io/tables/column_names.hpp"
#include "io/text/lines.hpp"
#include "io/text/names.hpp"
#include "modcsa/io.hpp"
#include "support/machine.hpp"

namespace modcsa::io {

enum class Direction : std::uint8_t { kUnstated, kOneWay, kTwoWay };

class Listing {
 public:
  explicit Listing(const ReadOptions& options) : options(options) {}

  const ReadOptions& options;
  int threads = threads_or_all(options.graph.threads);
  EdgeList list;
  Attributes attributes;  ///< Empty unless the options keep them.
  std::string weight_origin;
  /// Whether the file gave any weight. The list holds none while all are 1.
  bool gave_weights = false;

  /// Whether the file says that it has two modes, or looks like it.
  bool two_mode = false;
  /// Whether it gives every pair of nodes a value, so that ignoring the values would link them all.
  bool dense = false;
  /// Whether the edges are as Graph::edges has them already.
  bool merged = false;
  /// Whether its separator says that a comma is a decimal one.
  bool expects_commas = false;
  /// Whether its numbers may have Fortran's exponent, D.
  bool from_fortran = false;
  /// Whether the reader has had a use for --member.
  bool took_member = false;
  /// Of a table of edges, and otherwise kNoColumn.
  struct Columns {
    std::size_t source = kNoColumn;
    std::size_t target = kNoColumn;
    std::size_t layer = kNoColumn;
  } columns;
  /// For each stage of rules.inc, the last rule that decided or asked.
  std::array<std::string_view, 6> rules;

  void add(std::uint32_t source, std::uint32_t target, double weight, Direction direction) {
    list.states_direction = list.states_direction || direction == Direction::kOneWay;
    push({source, target}, weight);
    if (direction == Direction::kTwoWay && options.graph.directed && source != target)
      push({target, source}, weight);
  }
  /// The one of that name, which it adds if need be. Null unless attributes are kept.
  Attribute* kept_attribute(std::vector<Attribute>& kept, std::string_view name) const;
  /// Gives the nodes or edges from `first` up to `end` a value, if attributes are kept.
  void keep(std::vector<Attribute>& kept, std::string_view name, std::string_view value, std::size_t first,
            std::size_t end) const;
  /// Puts the edges added since the last call in this layer.
  void end_layer(std::string_view name, std::size_t line);
  /// Makes the nodes those of a table's rows and then its columns. A list of names may be empty, for numbers.
  void declare_modes(std::uint64_t rows, std::uint64_t columns,
                     const std::vector<std::string>& row_names = {},
                     const std::vector<std::string>& column_names = {});
  /// Reads a node count, and refuses one past the limit.
  void declare_nodes(std::string_view text, std::size_t line);
  /// Reads the index of a declared node, counted from `base`.
  [[nodiscard]] std::uint32_t index(std::string_view text, std::size_t line, std::uint64_t base = 1) const {
    const auto value = to_count(text);
    if (!value || *value - base >= list.nodes) refuse_index(list.nodes, text, line, base);
    return static_cast<std::uint32_t>(*value - base);
  }
  /// The same for one of `count` rows or columns.
  [[nodiscard]] static std::uint32_t index_below(std::uint32_t count, std::string_view text,
                                                 std::size_t line) {
    const auto value = to_count(text);
    if (!value || *value - 1 >= count) refuse_index(count, text, line);
    return static_cast<std::uint32_t>(*value - 1);
  }
  /// Under `unweighted`, 0 for a zero, -1 for a negative number where signs count, and 1 for anything else.
  [[nodiscard]] double weight(std::string_view text, std::size_t line);
  /// The weight in a cell of a matrix, where a missing value is no link.
  [[nodiscard]] double cell(std::string_view text, std::size_t line, bool diagonal);
  /// The same for a number that was stored as one.
  [[nodiscard]] double cell(double value, bool diagonal);
  /// Whether --member, or else coming first, chooses the part of a file that has this name and index.
  [[nodiscard]] bool is_chosen(std::string_view name, std::size_t index) const {
    return options.member.empty() ? index == 0
                                  : options.member == (name.empty() ? std::to_string(index + 1) : name);
  }
  /// The index of that one among the file's graphs or relations. Throws if there are several, and none is
  /// chosen.
  std::size_t choose_member(std::vector<std::string> names, const char* kind);
  /// Asks what only the whole file can tell, and gives the last notices.
  void finish() const;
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
  [[noreturn]] static void refuse_index(std::uint32_t count, std::string_view text, std::size_t line,
                                        std::uint64_t base = 1);

  [[noreturn]] void refuse_negative(const std::string& where) const;
  void check_marks(std::string_view text, std::size_t line);

  char decimal_mark_ = 0;
  std::string first_mark_;  ///< The first weight that has one, with its line.
  bool marks_may_group_ = true;
  bool any_whole_ = false;
  std::size_t gaps_ = 0;
  NameTable layers_;
};

[[noreturn]] void ask_for_member(const std::string& cause, const std::vector<std::string>& names);

/// Whether the text is how some program writes a missing value.
bool marks_a_gap(std::string_view text);

}  // namespace modcsa::io
