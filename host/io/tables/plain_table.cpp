#include "io/tables/plain_table.hpp"

#include <cmath>
#include <utility>

#include "io/tables/plain_rows.hpp"
#include "io/tables/suspect_names.hpp"

namespace modcsa::io {
namespace {

class PlainTableReader {
 public:
  explicit PlainTableReader(Evidence& table) : table_(table) {}

  /// False unless each row of the frame is an edge, of which no rule has anything to say.
  bool read_columns(const Frame& frame) {
    const ReadOptions& options = listing_.options;
    if (layout_.first_line != 2 || layout_.joined || layout_.type != kNoColumn || options.split.size() == 1)
      return false;
    const auto whole = [&](std::size_t column) {
      return column == kNoColumn ? FrameColumn{} : frame.column(column, frame.rows);
    };
    if (!read_plain_columns({whole(layout_.source), whole(layout_.target)}, frame.rows, listing_) ||
        has_odd_row(frame))
      return false;
    join_padded_names(listing_);
    if (layout_.weight == kNoColumn && layout_.layer == kNoColumn) return true;
    const FrameColumn weights = whole(layout_.weight);
    const FrameColumn layers = whole(layout_.layer);
    const bool as_stored = weights.is_numeric() && !options.graph.unweighted && options.decimal.empty();
    listing_.gave_weights = layout_.weight != kNoColumn;
    const std::vector<Edge> edges = std::exchange(listing_.list.edges, {});
    listing_.list.edges.reserve(edges.size());
    std::string buffer;
    for (std::size_t row = 0; row < edges.size(); ++row) {
      double weight = layout_.weight == kNoColumn ? 1 : as_stored ? weights.number(row) : NAN;
      const bool plain = weight >= 0 || options.graph.negatives != Negatives::kRefuse;
      if (!plain || !std::isfinite(weight)) weight = listing_.weight(weights.cell(row, buffer), row + 2);
      listing_.add(edges[row].source, edges[row].target, weight, layout_.direction);
      if (layout_.layer != kNoColumn) listing_.end_layer(layers.cell(row, buffer), row + 2);
    }
    return true;
  }

  /// False unless the table is plain rows and no more.
  bool read_plain() {
    const bool weighted = layout_.weight != kNoColumn;
    const bool both_ways = layout_.direction == Direction::kTwoWay && listing_.options.graph.directed;
    if (layout_.source != 0 || layout_.target != 1 || layout_.width != (weighted ? 3 : 2) ||
        layout_.dictionary || layout_.layer != kNoColumn || layout_.two_mode || both_ways ||
        !listing_.options.split.empty() ||
        (weighted && (table_.keeps_columns() || listing_.expects_commas)) || listing_.dense)
      return false;
    Lines lines(table_.sample.table.text);
    for (std::string_view skipped; lines.number() + 1 < table_.line();) lines.next(skipped);
    const std::string_view text = lines.rest();
    // The table of their nodes then takes no more memory than the text, or 64 MB.
    const auto most =
        static_cast<std::uint32_t>(std::clamp<std::size_t>(text.size() / 4, 1U << 24U, kMaxNodes));
    const PlainRows rows{layout_.separator, weighted, 0, {most, most}};
    constexpr std::size_t kBytesWorthSharing = 1U << 16U;
    if (text.size() < kBytesWorthSharing) return false;
    EdgeList& list = listing_.list;
    const bool numbered = read_plain_rows(text, rows, listing_);
    const auto names = numbered ? std::vector<std::string_view>() : read_named_rows(text, rows, listing_);
    // The rule end_mark judges a loop in the last row.
    if (list.edges.empty() || list.edges.back().source == list.edges.back().target ||
        has_odd_row(text, names))
      return false;
    list.states_direction = layout_.direction == Direction::kOneWay;
    if (numbered) name_by_numbers(listing_);
    if (!numbered) join_padded_names(listing_);
    return true;
  }

 private:
  /// Whether a rule has anything to say of a row that brings two new names. The reader of rows then lets it
  /// speak.
  bool has_odd_row(std::string_view text, std::span<const std::string_view> names) {
    for (std::size_t node = 0; node + 1 < names.size(); ++node) {
      const char* const first = names[node].data();
      const bool begins_row = first == text.data() || first[-1] == '\n';
      if (!begins_row || names[node + 1].data() != first + names[node].size() + 1) continue;
      Rows row(text.substr(first - text.data()), layout_.separator);
      if (row.next() && is_odd(row)) return true;
    }
    return false;
  }

  bool has_odd_row(const Frame& frame) {
    const EdgeList& list = listing_.list;
    std::vector<std::size_t> used{layout_.source, layout_.target, layout_.weight, layout_.layer};
    std::erase(used, kNoColumn);
    Rows cells(frame);
    std::uint32_t known = 0;
    const auto is_new = [&](std::uint32_t node) {
      return node >= known && NameTable::small_number(list.names[node]) == 0;
    };
    for (std::size_t row = 0; row < list.edges.size(); ++row) {
      const auto [source, target] = list.edges[row];
      if (is_new(source) && is_new(target)) {
        cells.go_to(row, used);
        // The rule end_mark judges a loop in the last row.
        if ((source == target && row + 1 == list.edges.size()) || is_odd(cells)) return true;
      }
      known = std::max({known, source + 1, target + 1});
    }
    return std::ranges::any_of(list.names,
                               [](const std::string& name) { return name.find('\n') != std::string::npos; });
  }

  bool is_odd(const Rows& row) {
    table_.row = &row;
    try {
      return table_.decide(Stage::kRow);
    } catch (const Error&) {
      return true;
    }
  }

  Evidence& table_;
  Listing& listing_ = table_.listing;
  const EdgeLayout& layout_ = table_.layout;
};

}  // namespace

bool read_plain_table(Evidence& table) {
  PlainTableReader reader(table);
  const Frame* const frame = table.sample.table.frame;
  return frame != nullptr ? reader.read_columns(*frame) : reader.read_plain();
}

}  // namespace modcsa::io
