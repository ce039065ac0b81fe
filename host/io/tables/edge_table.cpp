// Edge lists, CSV and TSV.
#include <algorithm>
#include <utility>

#include "io/tables/dictionary.hpp"
#include "io/tables/format.hpp"
#include "io/tables/plain_table.hpp"
#include "io/tables/rules.hpp"
#include "io/tables/suspect_names.hpp"
#include "io/text/rows.hpp"
#include "support/parallel.hpp"

namespace modcsa::io {
namespace {

class EdgeTableReader {
 public:
  EdgeTableReader(const Table& table, Listing& listing)
      : listing_(listing), table_(table, listing), rows_(table.rows()) {
    listing.columns = {layout_.source, layout_.target, layout_.layer};
    listing.two_mode = layout_.two_mode;
    layout_.two_mode = layout_.two_mode && !listing.options.graph.bipartite;
  }

  void read() {
    if (!read_plain_table(table_)) {
      table_.row = &rows_;
      listing_.list = {.dense = listing_.dense};
      read_rows();
    }
    EdgeList& list = listing_.list;
    list.ordered_by_appearance = true;
    if (list.edges.empty()) return;
    table_.roles.resize(list.nodes);
    const auto note = [roles = table_.roles.data()](std::uint32_t node, std::uint8_t role) {
      if ((load_shared(roles[node]) & role) == 0) __atomic_fetch_or(roles + node, role, __ATOMIC_RELAXED);
    };
    parallel_each(listing_.threads, list.edges.size(), [&](std::size_t index) {
      note(list.edges[index].source, Evidence::kSource);
      note(list.edges[index].target, Evidence::kTarget);
    });
    decide(Stage::kGraph);
  }

 private:
  void read_rows() {
    const std::string_view text = table_.sample.table.text;
    listing_.list.edges.reserve(std::min(Lines(text).most_left(), text.size() / 4));
    while (rows_.next()) {
      const bool is_data = rows_.line() >= layout_.first_line && (!rows_.comment() || is_hashtag_row());
      if (is_data) read_row(rows_.line());
      if (!is_data && rows_.comment()) decide(Stage::kComment);
    }
    add_waiting();
    judge_lookalikes();
    if (lone_ > 0)
      listing_.notify(fmt::format("{} row{} without a target: each gives a node, and no edge", lone_,
                                  lone_ == 1 ? "" : "s"));
    if (table_.rows_without_ends > 0)
      listing_.notify(fmt::format("rows with neither end, such as those of nodes, are skipped: {}",
                                  table_.rows_without_ends));
    listing_.list.nodes = static_cast<std::uint32_t>(names_.names.size());
    listing_.list.names = std::move(names_.names);
    join_padded_names(listing_);
  }

  bool decide(Stage stage) {
    add_waiting();
    return table_.decide(stage);
  }

  /// A line such as "#cats,#dogs" is an edge in a file with a header or with such names in its second column.
  /// Other comments that have the shape of a row wait until all the names are known.
  bool is_hashtag_row() {
    const std::string_view raw = rows_.raw();
    if (!rows_.try_comment() || rows_.fields().size() != std::max<std::size_t>(layout_.width, 2) ||
        find_ends(rows_.copy()))
      return false;
    if (layout_.weight != kNoColumn && !layout_.dictionary && !to_real(rows_.field(layout_.weight)))
      return false;
    const bool tight = raw.size() > 1 && !is_blank(raw[1]) && raw[1] != '#';
    const bool below_header = layout_.has_header && layout_.first_line > 1 && (raw[1] < '0' || raw[1] > '9');
    if (tight && (layout_.name_marks.find(raw[0]) != std::string::npos || (raw[0] == '#' && below_header)))
      return true;
    lookalikes_.push_back(
        {rows_.line(), raw, !listing_.list.edges.empty() || !waiting_.empty() || below_header});
    return false;
  }

  /// It is an edge if its first name is a node's, or if its second is and it is no edge that was commented
  /// out.
  void judge_lookalikes() {
    const bool numbered =
        std::ranges::all_of(names_.names, [](const std::string& name) { return to_real(name).has_value(); });
    for (std::size_t before = SIZE_MAX, round = 0; lookalikes_.size() < before && round < 8; ++round) {
      before = lookalikes_.size();
      std::erase_if(lookalikes_, [&](const Lookalike& comment) {
        reread(comment);
        const std::string_view first = rows_.field(0);
        const std::string_view bare =
            trim(first.substr(std::min(first.find_first_not_of("#%/"), first.size())));
        const bool commented_out = bare.empty() ? layout_.separator == kBlanks && !layout_.dictionary
                                                : names_.contains(bare) || (numbered && to_real(bare));
        const bool known =
            names_.contains(rows_.field(layout_.target)) || names_.contains(rows_.field(layout_.source));
        if (!names_.contains(first) &&
            (commented_out || !(known || (layout_.dictionary && rows_.field(2).starts_with('{')))))
          return false;
        read_row(comment.line);
        add_waiting();
        return true;
      });
    }
    std::size_t skipped = 0;
    for (const Lookalike& comment : lookalikes_) {
      reread(comment);
      if (rows_.field(0).size() < 2 || is_blank(comment.raw[1])) continue;
      ++skipped;
      const bool both_marked = rows_.field(1).size() > 1 && rows_.field(1).starts_with(comment.raw[0]);
      if (!numbered && (comment.among_edges || layout_.weight != kNoColumn || both_marked) &&
          !names_.contains(rows_.field(0).substr(1)))
        fail_at(comment.line,
                "this may be a comment or an edge; put a blank after the mark of a comment, or export names "
                "that begin so in quotes");
    }
    if (skipped > 0)
      listing_.notify(fmt::format(
          "skipped {} lines that begin with # or % as comments (quote a name that begins so)", skipped));
  }

  struct Lookalike {
    std::size_t line;
    std::string_view raw;
    bool among_edges;
  };
  void reread(const Lookalike& comment) {
    rows_ = Rows(comment.raw, layout_.separator);
    rows_.next();
    rows_.split_comment();
  }

  /// Two stray quotes make one cell of all the rows between them.
  void check_quotes(std::size_t line) const {
    for (std::size_t column = 0; column < rows_.fields().size(); ++column) {
      Lines lines(rows_.field(column));
      std::string_view inner;
      for (lines.next(inner); lines.next(inner);) {
        const std::string_view first = inner.substr(0, inner.find(layout_.separator));
        if (std::cmp_equal(std::ranges::count(inner, layout_.separator) + 1, layout_.width) &&
            (names_.contains(first) || (table_.is_end(column) && layout_.separator != kBlanks)))
          fail_at(line,
                  "a quote opens a cell that holds the next rows; export the table with the quotes in its "
                  "names doubled, or pass --format edges if that is one cell");
      }
    }
  }

  void read_row(std::size_t line) {
    if (rows_.spans_lines() && listing_.options.format.empty()) {
      add_waiting();
      check_quotes(line);
    }
    std::string_view source = rows_.field(layout_.source);
    std::string_view target = rows_.field(layout_.target);
    if (layout_.joined) std::tie(source, target) = split_joined(source).value_or(std::pair("", ""));
    const auto is_new = [&](std::string_view name) {
      return NameTable::small_number(name) == 0 && !names_.contains(name);
    };
    if (is_new(source) && is_new(target) && decide(Stage::kRow)) return;
    // R leaves only a missing value unquoted.
    if (target == "NA" && rows_.was_quoted(layout_.source) && !rows_.was_quoted(layout_.target)) target = "";
    const auto has_weight = [&] { return to_real(rows_.field(layout_.weight)).value_or(0) > 0; };
    if (target.empty() && !source.empty() && !has_weight() && layout_.separator != kBlanks &&
        rows_.cells() > 1 &&
        (rows_.fields().size() <= std::max(layout_.source, layout_.target) + 1 || layout_.has_header)) {
      add_waiting();
      names_.intern(source);
      ++lone_;
      return;
    }
    if (source.empty() || target.empty())
      fail_at(line,
              "an edge needs two nodes, and this row lacks one; complete or remove it, or name the right "
              "--separator");
    const std::size_t width = rows_.fields().size();
    const bool fills_empty_cell = rows_.cells() <= table_.cells;
    if (width != layout_.width && layout_.width > 0 &&
        (layout_.separator == kBlanks || (width > layout_.width && !fills_empty_cell)) &&
        !(ignores_weights() && layout_.separator == kBlanks && std::max(width, layout_.width) == 3)) {
      fail_at(line,
              "the row has {} fields where others have {}; give every row the same columns and quote names "
              "that hold a separator, or pass --format",
              width, layout_.width);
    }
    double weight = 1;
    if (layout_.weight != kNoColumn) {
      const std::string_view value = rows_.field(layout_.weight);
      weight =
          layout_.dictionary ? weight_in_dictionary(value, line, listing_) : listing_.weight(value, line);
    }
    Direction direction = layout_.direction;
    if (layout_.type != kNoColumn) {
      const std::string type = lower(rows_.field(layout_.type));
      if (type == "directed") direction = Direction::kOneWay;
      if (type == "undirected" || type == "mutual") direction = Direction::kTwoWay;
    }
    if (table_.keeps_columns()) add_waiting();
    const std::size_t first = listing_.list.edges.size();
    if (const std::string& split = listing_.options.split; split.size() == 1) {
      for (const std::string_view each : split_cell(target, split[0]))
        add_edge(source, each, weight, direction);
    } else {
      add_edge(source, target, weight, direction);
    }
    if (table_.keeps_columns()) keep_columns(first);
    if (layout_.layer == kNoColumn) return;
    add_waiting();
    listing_.end_layer(rows_.field(layout_.layer), line);
  }

  /// The row's other cells are the attributes of its edges.
  void keep_columns(std::size_t first) {
    add_waiting();
    const Row& names = table_.header.names;
    for (std::size_t column = 0; column < names.size(); ++column) {
      if (!table_.is_end(column))
        listing_.keep(listing_.attributes.of_edges, names[column], rows_.field(column), first,
                      listing_.list.edges.size());
    }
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

  /// A row of two numbers waits while its names' entries are fetched from memory.
  struct Waiting {
    Edge numbers;
    double weight;
    Direction direction;
  };
  static constexpr std::size_t kMostWaiting = 128;

  Listing& listing_;
  Evidence table_;
  EdgeLayout& layout_ = table_.layout;
  Rows rows_;
  NameTable names_;
  std::vector<Waiting> waiting_;
  std::vector<Lookalike> lookalikes_;
  std::size_t lone_ = 0;
};

}  // namespace

bool announces_edge_table(std::string_view text, std::string_view /*path*/) {
  return text.starts_with('%') &&
         is_konect_header(lower(text.substr(1, std::min<std::size_t>(text.find('\n') - 1, 200))));
}

Fit fit_of_edge_table(const Sample& sample) {
  return sample.has_named_ends() ? Fit::kSure : sample.is_even() ? Fit::kLikely : Fit::kPossible;
}

void read_edge_table(const Table& table, Listing& listing) {
  EdgeTableReader(table, listing).read();
}

Format edge_table_format() {
  return {.name = "edges",
          .read_table = read_edge_table,
          .announces = announces_edge_table,
          .fit = fit_of_edge_table,
          .reading = "an edge list",
          .has_columns = true,
          .has_attributes = true,
          .extensions = {".edges", ".edgelist"},
          .example = "source,target\na,b\nb,c\n"};
}

}  // namespace modcsa::io
