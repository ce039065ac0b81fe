#include "io/tables/edge_layout.hpp"
#include "io/tables/ends.hpp"

namespace modcsa::io {
namespace {

class LayoutFinder {
 public:
  LayoutFinder(std::string_view text, Listing& listing)
      : listing_(listing), options_(listing.options), sample_(text, options_) {
    layout_.separator = sample_.separator;
    listing.expects_commas = sample_.separator == ';';
    for (const std::string_view comment : sample_.head_comments) read_comment(comment);
    if (sample_.rows.size() <= 1) sample_hashtags();
    for (const char mark : {'#', '%'}) {
      if (std::ranges::any_of(sample_.rows,
                              [&](const Row& row) { return row.size() > 1 && row[1].starts_with(mark); }))
        layout_.name_marks += mark;
    }
  }

  EdgeLayout find() {
    if (sample_.rows.empty()) return layout_;
    header_ = find_header(sample_, listing_);
    if (header_.first == sample_.rows.size())
      fail_at(sample_.lines.back(),
              "there are no edges below the header, and modularity is undefined without edges");
    layout_.has_header = !names_.empty();
    layout_.first_line = header_.line > 0 ? header_.line + 1 : header_.first > 0 ? first_line() : 1;
    const std::size_t width = sample_.usual_width(header_.first);
    // R writes no name over its row names.
    if (layout_.separator != ',' && !names_.empty() && names_.size() + 1 == width &&
        is_serial(sample_, 0, header_.first))
      names_.insert(names_.begin(), "");
    layout_.width = names_.empty() ? width : names_.size();
    layout_.dictionary =
        names_.empty() && width > 2 && sample_.cell(header_.first, width - 1).starts_with('{');
    if (layout_.dictionary && width > 3)
      fail_at(first_line(),
              "the names hold the separator, so the two ends cannot be told apart; export the graph with "
              "tabs between them, or as GraphML");
    if (!options_.layer.empty())
      layout_.layer = chosen_column(sample_, header_, layout_.width, options_.layer, "--layer");
    choose_ends(sample_, header_, listing_, layout_);
    if (is_end(layout_.layer))
      throw Error("the layers would come from a column of nodes; pass another --layer");
    if (layout_.has_header) keep_end_names();
    listing_.dense = find_column(names_, "var1") != kNoColumn;
    choose_weight();
    layout_.type = find_column(names_, "type");
    return layout_;
  }

 private:
  /// In a network of hashtags, every row below the header looks like a comment.
  void sample_hashtags() {
    constexpr std::size_t kEnough = 1000;
    std::vector<Row>& found = sample_.rows;
    for (Rows rows(sample_.text, layout_.separator); found.size() < kEnough && rows.next();) {
      if ((!found.empty() && rows.line() <= sample_.lines.front()) || !rows.split_hashtags()) continue;
      if (found.empty() ? !rows.field(1).starts_with(rows.raw()[0])
                        : rows.fields().size() != found.front().size())
        continue;
      found.push_back(rows.copy());
      sample_.lines.push_back(rows.line());
    }
  }

  /// KONECT and SNAP describe the file in comments.
  void read_comment(std::string_view comment) {
    comment.remove_prefix(std::min(comment.find_first_not_of("#%/ \t"), comment.size()));
    std::string_view rest = comment;
    const auto first = take_word(rest);
    const auto second = take_word(rest);
    if (is_konect_header(comment)) {
      layout_.direction = first == "asym" ? Direction::kOneWay : Direction::kTwoWay;
      layout_.two_mode = first == "bip";
      konect_weights_ = second != "unweighted";
    }
    if (second == "graph" && first == "Directed") layout_.direction = Direction::kOneWay;
    if (second == "graph" && first == "Undirected") layout_.direction = Direction::kTwoWay;
  }

  [[nodiscard]] std::size_t first_line() const { return sample_.lines[header_.first]; }
  [[nodiscard]] std::size_t numbers(std::size_t column) const {
    return count_numbers(sample_, column, header_.first);
  }
  [[nodiscard]] bool is_end(std::size_t column) const {
    return column == layout_.source || column == layout_.target;
  }

  void keep_end_names() {
    const std::string& source = names_[layout_.source];
    const std::string& target = names_[layout_.target];
    const bool also_nodes = layout_.width == 2 && header_.line > 0 && !find_ends(names_) &&
                            names_a_node(sample_, header_.first - 1, header_.first);
    if (!also_nodes && !to_real(source)) layout_.end_names.emplace(lower(source), lower(target));
  }

  void choose_weight() {
    if (options_.weight == "none") return;
    const std::size_t third = layout_.layer <= 2 ? 3 : 2;
    // The default headers of R and pandas say no more than none.
    const bool unnamed = names_.size() == 3 && (names_[2] == "V3" || names_[2] == "X3" || names_[2] == "2");
    if (layout_.dictionary) {
      take_weight(2);
    } else if (!options_.weight.empty()) {
      take_weight(chosen_column(sample_, header_, layout_.width, options_.weight, "--weight"));
    } else if (layout_.has_header && !unnamed) {
      choose_named_weight();
    } else if (layout_.width > third && !is_end(third) && konect_weights_ != false) {
      judge_column(third);
    }
  }

  void take_weight(std::size_t column) {
    if (is_end(column)) throw Error("the weights would come from a column of nodes; pass another --weight");
    layout_.weight = column;
    listing_.weight_origin =
        "column " + (column < names_.size() ? shown(names_[column]) : std::to_string(column + 1));
  }

  void choose_named_weight() {
    const bool from_string = find_column(names_, "preferredName_A") != kNoColumn;
    int best = 0;
    std::string numeric;
    for (std::size_t column = 0; column < names_.size(); ++column) {
      const std::string& name = names_[column];
      if (is_end(column) || column == layout_.layer || name.empty() || name.starts_with("Unnamed: "))
        continue;
      const bool has_numbers = numbers(column) > 0;
      if (has_numbers) numeric += (numeric.empty() ? "" : ", ") + shown(name);
      if (has_numbers) layout_.unread_numbers = name;
      // A matrix that R has melted has its values last.
      const bool implied =
          (from_string && name == "score") || (listing_.dense && column + 1 == names_.size());
      if (const int rank = implied ? 1 : weight_rank(name); rank > best && (has_numbers || rank == 2)) {
        best = rank;
        take_weight(column);
      }
    }
    if (best > 0) layout_.unread_numbers.clear();
    if (best == 0 && !numeric.empty() && !options_.graph.unweighted)
      listing_.notify(fmt::format("columns not read as weights: {} (--weight chooses one)", numeric));
  }

  void judge_column(std::size_t column) {
    const bool quiet = options_.graph.unweighted || konect_weights_.has_value();
    if (numbers(column) == 0) {
      const bool ends_are_clear = !options_.source.empty() ||
                                  sample_.overlap({layout_.source, layout_.target}, header_.first) > 0 ||
                                  (numbers(layout_.source) > 0 && numbers(layout_.target) > 0);
      if (layout_.separator == kBlanks && !quiet && (numbers(layout_.width - 1) > 0 || !ends_are_clear)) {
        fail_at(first_line(),
                "column {} is not a number, and names may hold spaces; quote them or export with tabs, or "
                "pass --weight with a column or 'none'",
                column + 1);
      }
      if (!quiet) listing_.notify(fmt::format("column {} is not numeric, and is ignored", column + 1));
      return;
    }
    const auto is_time = [&](const Row& row) {
      const double value = column < row.size() ? to_real(row[column]).value_or(0) : 0;
      // Since 1970, in anything from seconds to nanoseconds.
      return (value >= 1e8 && value < 5e18) ||
             (value >= 19000101 && value <= 21001231 && row[column].size() == 8);
    };
    if (!quiet && std::ranges::all_of(std::span(sample_.rows).subspan(header_.first), is_time))
      fail_at(first_line(),
              "column {0} looks like times, not weights; pass --weight none to ignore it, or --weight {0} to "
              "use it",
              column + 1);
    if (!quiet)
      listing_.notify(fmt::format("column {} is read as the weight (--weight none ignores it)", column + 1));
    take_weight(column);
  }

  Listing& listing_;
  const ReadOptions& options_;
  Sample sample_;
  Header header_;
  Row& names_ = header_.names;
  EdgeLayout layout_;
  std::optional<bool> konect_weights_;
};

}  // namespace

EdgeLayout find_edge_layout(std::string_view text, Listing& listing) {
  return LayoutFinder(text, listing).find();
}

bool is_konect_header(std::string_view comment) {
  const auto kind = take_word(comment);
  return (kind == "sym" || kind == "asym" || kind == "bip") && !take_word(comment).empty();
}

}  // namespace modcsa::io
