// Edge lists, CSV and TSV.
#include <algorithm>

#include "io/formats/edge_layout.hpp"
#include "io/formats/readers.hpp"
#include "io/formats/suspect_names.hpp"
#include "io/text/rows.hpp"

namespace modcsa::io {
namespace {

/// The value under a key in a Python dictionary such as {'weight': np.float64(2.5)}.
std::optional<std::string_view> dictionary_value(std::string_view dictionary, const std::string& key) {
  for (const char quote : {'\'', '"'}) {
    const std::size_t at = dictionary.find(fmt::format("{0}{1}{0}:", quote, key));
    if (at == std::string::npos) continue;
    std::string_view value = dictionary.substr(at + key.size() + 3);
    value = value.substr(0, value.find_first_of(",})"));
    return trim(value.substr(value.find('(') + 1));
  }
  return std::nullopt;
}

class EdgeTableReader {
 public:
  EdgeTableReader(std::string_view text, Listing& listing)
      : listing_(listing), layout_(find_edge_layout(text, listing)), rows_(text, layout_.separator) {
    listing.two_mode = layout_.two_mode;
    layout_.two_mode = layout_.two_mode && !listing.options.graph.bipartite;
    listing.list.edges.reserve(std::min(Lines(text).most_left(), text.size() / 4));
  }

  void read() {
    while (rows_.next()) {
      if (rows_.line() >= layout_.first_line && (!rows_.comment() || is_hashtag_row())) read_row();
    }
    add_waiting();
    if (lookalikes_ > 0)
      listing_.notify(fmt::format(
          "skipped {} lines that begin with # as comments (quote a name that begins so)", lookalikes_));
    warn_of_unknown_header();
    listing_.list.nodes = static_cast<std::uint32_t>(names_.names.size());
    listing_.list.names = std::move(names_.names);
    notice_suspect_names(listing_);
    listing_.two_mode = listing_.two_mode || has_separate_ends();
  }

 private:
  /// A line such as "#cats,#dogs" is an edge in a file with a header or with such names in its second column.
  bool is_hashtag_row() {
    const std::string_view raw = rows_.raw();
    if (!rows_.split_hashtags()) return false;
    if (rows_.fields().size() != std::max<std::size_t>(layout_.width, 2) || names_edge_ends(rows_.copy()))
      return false;
    if (layout_.hashtags || (layout_.has_header && layout_.first_line > 1 && (raw[1] < '0' || raw[1] > '9')))
      return true;
    ++lookalikes_;
    return false;
  }

  void read_row() {
    const std::size_t line = rows_.line();
    const std::string_view source = rows_.field(layout_.source);
    const std::string_view target = rows_.field(layout_.target);
    if (source.empty() || target.empty())
      fail_at(line, "an edge needs two nodes, and this row lacks one; complete or remove it");
    const std::size_t width = rows_.fields().size();
    if (width != layout_.width && layout_.width > 0 &&
        (width > layout_.width || layout_.separator == kBlanks) &&
        !(ignores_weights() && layout_.separator == kBlanks && std::max(width, layout_.width) == 3)) {
      fail_at(line,
              "the row has {} fields where others have {}; give every row the same columns and quote names "
              "that hold a separator, or pass --format",
              width, layout_.width);
    }
    if (layout_.has_header && repeats_header(source, target)) return;
    double weight = 1;
    if (layout_.weight != EdgeLayout::kNoColumn) {
      const std::string_view value = rows_.field(layout_.weight);
      const std::string& key = listing_.options.weight;
      const auto given = layout_.dictionary ? dictionary_value(value, key.empty() ? "weight" : key) : value;
      if (given) weight = listing_.weight(*given, line);
    }
    Direction direction = layout_.direction;
    if (layout_.type != EdgeLayout::kNoColumn) {
      const std::string type = lower(rows_.field(layout_.type));
      if (type == "directed") direction = Direction::kOneWay;
      if (type == "undirected" || type == "mutual") direction = Direction::kTwoWay;
    }
    add_edge(source, target, weight, direction);
    if (layout_.layer == EdgeLayout::kNoColumn) return;
    add_waiting();
    listing_.end_layer(rows_.field(layout_.layer), line);
  }

  [[nodiscard]] bool ignores_weights() const {
    return listing_.options.graph.unweighted || listing_.options.weight == "none";
  }

  void add_edge(std::string_view source, std::string_view target, double weight, Direction direction) {
    const Edge numbers{NameTable::small_number(source), NameTable::small_number(target)};
    if (numbers.source != 0 && numbers.target != 0 && !layout_.two_mode) {
      names_.prefetch(numbers.source);
      names_.prefetch(numbers.target);
      waiting_.push_back({numbers, weight, direction});
      if (waiting_.size() == kMostWaiting) add_waiting();
      return;
    }
    add_waiting();
    const std::uint32_t from =
        layout_.two_mode ? names_.intern(fmt::format("left {}", source)) : names_.intern(source);
    const std::uint32_t to =
        layout_.two_mode ? names_.intern(fmt::format("right {}", target)) : names_.intern(target);
    listing_.add(from, to, weight, direction);
  }

  void add_waiting() {
    for (const auto& [numbers, weight, direction] : waiting_) {
      const std::uint32_t from = names_.intern(numbers.source);
      listing_.add(from, names_.intern(numbers.target), weight, direction);
    }
    waiting_.clear();
  }

  /// Whether no name is in both columns, though both repeat names.
  [[nodiscard]] bool has_separate_ends() const {
    const EdgeList& list = listing_.list;
    std::vector<std::uint8_t> ends(list.nodes);
    for (const Edge edge : list.edges) {
      if ((ends[edge.source] |= 1U) == 3 || (ends[edge.target] |= 2U) == 3) return false;
    }
    return list.edges.size() >= std::max<std::size_t>(list.nodes, 8) && !listing_.options.graph.directed;
  }

  /// Files joined end to end repeat their header.
  static bool repeats_header(std::string_view source, std::string_view target) {
    return source.size() == 6 && lower(source) == "source" && lower(target) == "target";
  }

  void warn_of_unknown_header() const {
    const auto& edges = listing_.list.edges;
    if (layout_.has_header || listing_.options.header || edges.size() < 2 || to_real(names_.names[0])) return;
    if (std::none_of(edges.begin() + 1, edges.end(),
                     [](Edge edge) { return std::min(edge.source, edge.target) < 2; })) {
      listing_.notify(
          fmt::format("the first row, {}, is read as an edge, though its names appear nowhere else (--header "
                      "yes makes it the header)",
                      shown(names_.names[0])));
    }
  }

  /// A row of two numbers waits while its names' entries are fetched from memory.
  struct Waiting {
    Edge numbers;
    double weight;
    Direction direction;
  };
  static constexpr std::size_t kMostWaiting = 128;

  Listing& listing_;
  EdgeLayout layout_;
  Rows rows_;
  NameTable names_;
  std::vector<Waiting> waiting_;
  std::size_t lookalikes_ = 0;
};

}  // namespace

void read_edge_table(std::string_view text, Listing& listing) {
  EdgeTableReader(text, listing).read();
}

}  // namespace modcsa::io
