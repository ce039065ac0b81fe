#include "io/formats/edge_layout.hpp"

#include <algorithm>
#include <map>

#include "io/text/rows.hpp"

namespace modcsa::io {
namespace {

using Row = std::vector<std::string>;
constexpr std::size_t kNoColumn = EdgeLayout::kNoColumn;
constexpr std::size_t kSampleRows = 1000;

std::size_t find_column(const Row& header, std::string_view name) {
  const auto plain = [](std::string_view text) {
    std::string word = lower(text);
    std::erase_if(word, [](char c) { return c == ' ' || c == '_' || c == '-' || c == '.' || c == '#'; });
    return word;
  };
  auto found = std::ranges::find(header, name);
  if (found == header.end()) found = std::ranges::find(header, plain(name), plain);
  return found == header.end() ? kNoColumn : found - header.begin();
}

std::optional<std::pair<std::size_t, std::size_t>> find_ends(const Row& row) {
  constexpr std::pair<const char*, const char*> kPairs[] = {{"source", "target"},
                                                            {"source", "destination"},
                                                            {"from", "to"},
                                                            {"src", "dst"},
                                                            {"src", "dest"},
                                                            {"src", "trg"},
                                                            {"src", "tgt"},
                                                            {"origin", "destination"},
                                                            {"sender", "receiver"},
                                                            {"sender", "recipient"},
                                                            {"fromnodeid", "tonodeid"},
                                                            {"fromnode", "tonode"},
                                                            {"fromid", "toid"},
                                                            {"sourceid", "targetid"},
                                                            {"sourcenode", "targetnode"},
                                                            {"ego", "alter"},
                                                            {"von", "nach"},
                                                            {"quelle", "ziel"},
                                                            {"source", "cible"},
                                                            {"origen", "destino"},
                                                            {"id1", "id2"},
                                                            {"node1", "node2"},
                                                            {"nodea", "nodeb"},
                                                            {"protein1", "protein2"},
                                                            {"gene1", "gene2"}};
  for (const auto& [source, target] : kPairs) {
    const std::pair ends{find_column(row, source), find_column(row, target)};
    if (ends.first != kNoColumn && ends.second != kNoColumn) return ends;
  }
  return std::nullopt;
}

class LayoutFinder {
 public:
  LayoutFinder(std::string_view text, Listing& listing) : listing_(listing), options_(listing.options) {
    layout_.separator = detect_separator(text);
    sample(text);
  }

  EdgeLayout find() {
    if (rows_.empty()) return layout_;
    find_header();
    if (first_ == rows_.size())
      fail_at(lines_.back(),
              "there are no edges below the header, and modularity is undefined without edges");
    layout_.first_line = layout_.has_header && header_line_ > 0 ? header_line_ + 1 : 1;
    if (!layout_.has_header && first_ > 0) layout_.first_line = lines_[first_];
    // R writes no name over its row names.
    if (layout_.separator != ',' && !header_.empty() && header_.size() + 1 == usual_width() && serial(0))
      header_.insert(header_.begin(), "");
    layout_.width = header_.empty() ? usual_width() : header_.size();
    if (!options_.layer.empty()) layout_.layer = chosen_column(options_.layer, "--layer");
    choose_ends();
    if (is_end(layout_.layer))
      throw Error("the layers would come from a column of nodes; pass another --layer");
    choose_weight();
    layout_.type = find_column(header_, "type");
    return layout_;
  }

 private:
  void sample(std::string_view text) {
    Rows rows(text, layout_.separator);
    while (rows_.size() < kSampleRows && rows.next()) {
      if (rows.comment()) {
        if (rows_.empty()) read_comment(rows.raw());
        continue;
      }
      rows_.push_back(rows.copy());
      lines_.push_back(rows.line());
      layout_.hashtags = layout_.hashtags || rows.field(1).starts_with('#');
    }
    if (rows_.size() == 1) sample_hashtags(text);
    if (rows_.empty()) layout_.hashtags = true;
  }

  /// In a network of hashtags, every row below the header looks like a comment.
  void sample_hashtags(std::string_view text) {
    Rows rows(text, layout_.separator);
    while (rows_.size() < kSampleRows && rows.next()) {
      if (rows.line() <= lines_.front() || !rows.split_hashtags() ||
          rows.fields().size() != rows_.front().size())
        continue;
      rows_.push_back(rows.copy());
      lines_.push_back(rows.line());
      layout_.hashtags = layout_.hashtags || rows.field(1).starts_with('#');
    }
  }

  /// KONECT and SNAP describe the file in comments, and NumPy puts the header in one.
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
    if (comment.find('"') != std::string::npos) return;
    if (Rows row(comment, layout_.separator); row.next() && find_ends(row.copy()))
      commented_header_ = row.copy();
  }

  [[nodiscard]] std::size_t usual_width() const {
    std::map<std::size_t, std::size_t> counts;
    for (std::size_t row = first_; row < rows_.size(); ++row) ++counts[rows_[row].size()];
    return std::max_element(counts.rbegin(), counts.rend(),
                            [](auto a, auto b) { return a.second < b.second; })
        ->first;
  }
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    return column < rows_[row].size() ? std::string_view(rows_[row][column]) : std::string_view();
  }
  template <class Test>
  [[nodiscard]] std::size_t count(std::size_t column, std::size_t from, const Test& test) const {
    std::size_t passed = 0;
    for (std::size_t row = from; row < rows_.size(); ++row) passed += test(cell(row, column)) ? 1 : 0;
    return passed;
  }
  [[nodiscard]] std::size_t numbers(std::size_t column, std::size_t from) const {
    return count(column, from, [](std::string_view text) { return to_real(text).has_value(); });
  }
  [[nodiscard]] bool serial(std::size_t column) const {
    const std::uint64_t start = to_count(cell(first_, column)).value_or(2);
    for (std::size_t row = first_; row < rows_.size(); ++row) {
      if (to_count(cell(row, column)) != start + (row - first_)) return false;
    }
    return start < 2;
  }

  [[nodiscard]] bool names_columns(const Row& row) const {
    for (const std::string* option :
         {&options_.source, &options_.destination, &options_.weight, &options_.layer}) {
      if (!option->empty() && !to_count(*option) && find_column(row, *option) != kNoColumn) return true;
    }
    return find_ends(row).has_value();
  }

  /// Whether some column is all numbers below this row, and is not one here.
  [[nodiscard]] bool heads_numbers(std::size_t row) const {
    for (std::size_t column = 0; column < rows_[row].size() && row + 1 < rows_.size(); ++column) {
      // A row of numbers with one bad value is an edge with a mistake.
      if (column >= 2 && to_real(cell(row, 0)) && to_real(cell(row, 1))) return false;
      if (column < 2 && to_real(cell(row, 1 - column)) && !cell(row, column).empty()) continue;
      if (!to_real(cell(row, column)) && numbers(column, row + 1) == rows_.size() - row - 1) return true;
    }
    return false;
  }

  void find_header() {
    const std::size_t reach = std::min(kMostTitleRows, rows_.size());
    std::size_t found = kNoColumn;
    for (std::size_t row = 0; row < reach && found == kNoColumn && options_.header != false; ++row) {
      if (names_columns(rows_[row])) found = row;
    }
    if (found == kNoColumn) {
      const std::size_t width = usual_width();
      const auto is_title = [&](const Row& row) {
        return !to_real(row[0]) && (row.size() == 1 || row.size() > width);
      };
      while (first_ + 1 < reach && width > 1 && is_title(rows_[first_])) ++first_;
      for (std::size_t row = first_; row < reach && options_.header != false; ++row) {
        if (heads_numbers(row) &&
            (row == first_ || numbers(0, first_) + numbers(1, first_) == 2 * (rows_.size() - row - 1)))
          found = row;
      }
      if (found == kNoColumn && options_.header == true) found = first_;
      if (found != kNoColumn)
        listing_.notify(
            fmt::format("line {} is read as the header (--header no makes it an edge)", lines_[found]));
    }
    if (const std::size_t titles = found == kNoColumn ? first_ : found; titles > 0) {
      listing_.notify(fmt::format("skipped {} title line{} at the top", titles, titles == 1 ? "" : "s"));
    }
    if (found != kNoColumn) {
      header_ = rows_[found];
      header_line_ = lines_[found];
      first_ = found + 1;
    } else if (commented_header_.size() == usual_width()) {
      header_ = commented_header_;
    }
    layout_.has_header = !header_.empty();
  }

  [[nodiscard]] std::size_t chosen_column(const std::string& choice, const char* option) const {
    const std::size_t named = find_column(header_, choice);
    const std::size_t column = named != kNoColumn ? named : to_count(choice).value_or(0) - 1;
    if (column >= layout_.width) {
      fail_at(header_line_ > 0 ? header_line_ : lines_[first_],
              "there is no column {} for {}; give a name from the header, or a number from 1 to {}",
              shown(choice), option, layout_.width);
    }
    return column;
  }

  void choose_ends() {
    const auto named = find_ends(header_);
    const bool indexed =
        header_.size() > 2 &&
        (header_[0].empty() || (serial(0) && (lower(header_[0]) == "id" || lower(header_[0]) == "index")));
    std::vector<std::size_t> free;  // The columns that may be ends.
    for (std::size_t column = indexed ? 1 : 0; column < layout_.width; ++column) {
      if (column != layout_.layer && (header_.empty() || weight_rank(header_[column]) < 2))
        free.push_back(column);
    }
    if (free.size() < 2)
      fail_at(lines_[first_],
              "an edge needs two nodes, parted by a tab, comma, semicolon, bar or space; --format names "
              "another format");
    std::tie(layout_.source, layout_.target) = named.value_or(std::pair{free[0], free[1]});
    if (!options_.source.empty()) layout_.source = chosen_column(options_.source, "--source");
    if (!options_.destination.empty()) layout_.target = chosen_column(options_.destination, "--destination");
    if (layout_.source == layout_.target)
      throw Error("both ends of an edge would come from one column; pass --source and --destination");
    if (named || !options_.source.empty() || !options_.destination.empty() || free.size() == 2) return;
    if (free.size() > 5 && options_.format.empty()) {
      fail_at(
          lines_[first_],
          "{} columns make neither a square matrix nor a plain edge list; pass --source and --destination",
          layout_.width);
    }
    if (layout_.has_header) {
      listing_.notify(fmt::format("edges run from column {} to {} (--source and --destination choose others)",
                                  shown(header_[free[0]]), shown(header_[free[1]])));
    }
  }

  void choose_weight() {
    if (options_.weight == "none") return;
    layout_.dictionary = layout_.width == 3 && cell(first_, 2).starts_with('{');
    if (layout_.dictionary) {
      take_weight(2);
    } else if (!options_.weight.empty()) {
      take_weight(chosen_column(options_.weight, "--weight"));
    } else if (layout_.has_header) {
      choose_named_weight();
    } else if (const std::size_t third = layout_.layer <= 2 ? 3 : 2;
               layout_.width > third && !is_end(third) && konect_weights_ != false) {
      judge_third_column(third);
    }
  }

  [[nodiscard]] bool is_end(std::size_t column) const {
    return column == layout_.source || column == layout_.target;
  }

  void take_weight(std::size_t column) {
    if (is_end(column)) throw Error("the weights would come from a column of nodes; pass another --weight");
    layout_.weight = column;
    listing_.weight_origin =
        "column " + (column < header_.size() ? shown(header_[column]) : std::to_string(column + 1));
  }

  void choose_named_weight() {
    int best = 0;
    std::string numeric;
    for (std::size_t column = 0; column < header_.size(); ++column) {
      if (is_end(column) || column == layout_.layer || header_[column].empty()) continue;
      const bool has_numbers = numbers(column, first_) > 0;
      if (has_numbers) numeric += (numeric.empty() ? "" : ", ") + shown(header_[column]);
      if (const int rank = weight_rank(header_[column]); rank > best && (has_numbers || rank == 2)) {
        best = rank;
        take_weight(column);
      }
    }
    if (best == 0 && !numeric.empty() && !options_.graph.unweighted) {
      listing_.notify(fmt::format("columns not read as weights: {} (--weight chooses one)", numeric));
    }
  }

  void judge_third_column(std::size_t column) {
    const bool quiet = options_.graph.unweighted || konect_weights_.has_value();
    if (numbers(column, first_) == 0) {
      if (layout_.separator == kBlanks && !quiet && numbers(layout_.width - 1, first_) > 0) {
        fail_at(lines_[first_],
                "column {0} is not a number, and names may hold spaces; quote them, or pass --weight with a "
                "column or 'none'",
                column + 1);
      }
      if (!quiet) listing_.notify(fmt::format("column {0} is not numeric, and is ignored", column + 1));
      return;
    }
    const auto is_time = [](std::string_view text) {
      const double value = to_real(text).value_or(0);
      // Since 1970, in anything from seconds to nanoseconds.
      return (value >= 1e8 && value < 5e18) || (text.size() == 8 && value >= 19000101 && value <= 21001231);
    };
    if (!quiet && count(column, first_, is_time) == rows_.size() - first_) {
      fail_at(lines_[first_],
              "column {0} looks like times, not weights; pass --weight none to ignore it, or --weight {0} to "
              "use it",
              column + 1);
    }
    if (!quiet)
      listing_.notify(fmt::format("column {0} is read as the weight (--weight none ignores it)", column + 1));
    take_weight(column);
  }

  Listing& listing_;
  const ReadOptions& options_;
  EdgeLayout layout_;
  std::vector<Row> rows_;
  std::vector<std::size_t> lines_;
  std::size_t first_ = 0;  ///< The first row of data.
  Row header_;
  Row commented_header_;
  std::size_t header_line_ = 0;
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

bool names_edge_ends(const std::vector<std::string>& row) {
  return find_ends(row).has_value();
}

}  // namespace modcsa::io
