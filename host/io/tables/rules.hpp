// The table of rules.inc, and what its rules see.
#pragma once

#include "io/tables/edge_layout.hpp"
#include "io/tables/sample.hpp"

namespace modcsa::io {

struct Header {
  Row names;              ///< Empty if it has none.
  std::size_t line = 0;   ///< 0 also for one in a comment.
  std::size_t first = 0;  ///< The sample's first row of data.
};

/// What each stage decides.
enum class Stage : std::uint8_t {
  kHeader,
  kEnds,
  kWeight,
  kRow,      ///< That a row whose names are both new is no edge.
  kComment,  ///< What a comment among the rows means.
  kGraph,    ///< Whether the graph has the shape of a table that was misread.
};

struct Evidence {
  /// Decides the header, the ends and the weight from the first rows.
  Evidence(const Table& table, Listing& listing);

  /// Tries the stage's rules in turn. False if none decides.
  bool decide(Stage stage);

  Listing& listing;
  const ReadOptions& options;
  Sample sample;
  Header header;
  EdgeLayout layout;
  std::vector<std::size_t> free;       ///< The columns that may be ends.
  std::optional<bool> konect_weights;  ///< What KONECT's first comment says.
  const Rows* row = nullptr;           ///< The one at hand.
  std::size_t cells = 0;  ///< That all rows of the sample have, with the empty ones at their ends.
  std::size_t rows_without_ends = 0;
  bool among_nodes = false;         ///< Whether a comment has announced nodes.
  std::vector<std::uint8_t> roles;  ///< Of each node: kSource, kTarget or both.
  static constexpr std::uint8_t kSource = 1;
  static constexpr std::uint8_t kTarget = 2;

  /// Of the first row of data.
  [[nodiscard]] std::size_t line() const { return sample.lines[header.first]; }
  [[nodiscard]] std::size_t numbers(std::size_t column) const { return sample.numbers(column, header.first); }
  [[nodiscard]] bool is_numeric(std::size_t column) const {
    return numbers(column) == sample.rows.size() - header.first;
  }
  [[nodiscard]] double overlap(Ends columns) const { return sample.overlap(columns, header.first); }
  [[nodiscard]] bool is_end(std::size_t column) const {
    return column == layout.source || column == layout.target;
  }
  [[nodiscard]] bool keeps_columns() const { return options.keep_attributes && layout.has_header; }
  /// The column that an option names, by name or by number.
  [[nodiscard]] std::size_t column_of(const std::string& choice, const char* option) const;
};

struct Rule {
  Stage stage;
  std::string_view name;
  std::string_view reason;
  bool (*decides)(Evidence&);
};

std::span<const Rule> all_rules();

namespace rules {
#define MODCSA_RULE(stage, name, reason) bool name(Evidence& table);
#include "io/tables/rules.inc"
#undef MODCSA_RULE
}  // namespace rules

/// The columns that may be ends.
std::vector<std::size_t> free_columns(const Evidence& table);

}  // namespace modcsa::io
