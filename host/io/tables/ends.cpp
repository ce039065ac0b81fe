#include "io/tables/ends.hpp"

#include <cmath>

namespace modcsa::io {
namespace {

class EndFinder {
 public:
  EndFinder(const Sample& sample, const Header& header, const Listing& listing, EdgeLayout& layout)
      : sample_(sample),
        header_(header),
        names_(header.names),
        listing_(listing),
        options_(listing.options),
        layout_(layout) {}

  void choose() {
    const bool given = !options_.source.empty() || !options_.destination.empty();
    const auto named = find_ends(names_);
    if (!given && !named && find_joined()) return;
    const std::vector<std::size_t> free = free_columns();
    if (free.size() < 2)
      fail_at(line(),
              "an edge needs two nodes, parted by a tab, comma, semicolon, bar or space; --separator names "
              "another mark, and --format another format");
    Ends ends = named.value_or(Ends{free[0], free[1]});
    if (!options_.source.empty())
      ends.first = chosen_column(sample_, header_, layout_.width, options_.source, "--source");
    if (!options_.destination.empty())
      ends.second = chosen_column(sample_, header_, layout_.width, options_.destination, "--destination");
    if (ends.first == ends.second)
      throw Error("both ends of an edge would come from one column; pass --source and --destination");
    if (!given && !layout_.has_header && options_.separator.empty()) check_words(ends);
    if (!given && !named && free.size() > 2) ends = weigh(free);
    if (!given && !named && layout_.has_header && layout_.width > 2 &&
        (free.size() > 2 || ends != Ends{0, 1})) {
      listing_.notify(fmt::format("edges run from column {} to {} (--source and --destination choose others)",
                                  shown(names_[ends.first]), shown(names_[ends.second])));
    }
    std::tie(layout_.source, layout_.target) = ends;
  }

 private:
  static constexpr std::size_t kMostPlainColumns = 5;
  static constexpr double kManyMeet = 0.3;  ///< An overlap that is no accident.

  [[nodiscard]] std::size_t line() const { return sample_.lines[header_.first]; }

  bool find_joined() {
    for (const char* name : {"name", "shared name"}) {
      const std::size_t column = find_column(names_, name);
      const auto is_joined = [&](const Row& row) { return column < row.size() && split_joined(row[column]); };
      if (!std::ranges::all_of(std::span(sample_.rows).subspan(header_.first), is_joined)) continue;
      layout_.source = layout_.target = column;
      listing_.notify(fmt::format(
          "both ends are read from column {} (--source and --destination choose others)", shown(name)));
      return layout_.joined = true;
    }
    return false;
  }

  /// Those that may be ends.
  [[nodiscard]] std::vector<std::size_t> free_columns() const {
    std::size_t first = 0;
    for (; first + 2 < names_.size(); ++first) {
      const std::string name = lower(names_[first]);
      const bool counts =
          (name == "id" || name == "index" || name == "x") && is_serial(sample_, first, header_.first);
      if (!name.empty() && !name.starts_with("unnamed: ") && name != "...1" && !counts) break;
    }
    std::vector<std::size_t> free;
    for (std::size_t column = first; column < layout_.width; ++column) {
      if (column != layout_.layer && (names_.empty() || weight_rank(names_[column]) < 2))
        free.push_back(column);
    }
    std::vector<std::size_t> narrowed = free;
    std::erase_if(narrowed,
                  [&](std::size_t column) { return !names_.empty() && describes_edges(names_[column]); });
    // "year,name,value" is two modes and a weight.
    const bool meet = narrowed.size() >= 2 && weight_rank(names_.empty() ? "" : names_[narrowed[1]]) == 0 &&
                      sample_.overlap({narrowed[0], narrowed[1]}, header_.first) >=
                          sample_.overlap({free[0], free[1]}, header_.first) &&
                      is_numeric(narrowed[0]) == is_numeric(narrowed[1]);
    return meet ? narrowed : free;
  }

  [[nodiscard]] bool is_numeric(std::size_t column) const {
    return count_numbers(sample_, column, header_.first) == sample_.rows.size() - header_.first;
  }

  /// In "Ng, Al Li, Bo" the comma is in the names, and the second field ends with what other rows begin with.
  void check_words(Ends ends) const {
    if (layout_.separator == kBlanks || layout_.separator == '\t' || sample_.overlap(ends, header_.first) > 0)
      return;
    NameTable sources;
    for (const Row& row : sample_.rows) sources.intern(row[0]);
    const auto meets = [&](const Row& row) {
      const std::size_t blank = row.size() > 2 ? row[1].rfind(' ') : std::string::npos;
      return blank != std::string::npos && sources.contains(std::string_view(row[1]).substr(blank + 1));
    };
    if (4 * std::ranges::count_if(sample_.rows, meets) >= std::ssize(sample_.rows))
      fail_at(line(),
              "blanks seem to part names that hold both blanks and '{0}'; export the list with tabs instead, "
              "or pass --separator '{0}'",
              layout_.separator);
  }

  /// The first two, unless their names or their values speak for others.
  [[nodiscard]] Ends weigh(const std::vector<std::size_t>& free) const {
    const Ends usual{free[0], free[1]};
    const std::vector<Ends> paired = paired_columns(names_);
    if (std::ranges::count(paired, usual) > 0) return usual;
    if (const auto rival = rival_of(sample_, free)) {
      // The first rows of a long list may be too few to meet.
      const Sample more(sample_.text, sample_.separator, options_, 500'000);
      if (rival_of(more, free) && std::ranges::count(paired, *rival) > 0) return *rival;
      if (rival_of(more, free)) refuse_rival(usual, *rival);
    }
    if (counts_rows(free)) refuse_rival(usual, {free[1], free[2]});
    if (lists_neighbours(free))
      fail_at(
          line(),
          "columns {1} and {2} both hold nodes of column {0}; pass --format adjlist{3} to link all of a row "
          "to its first, or --source {0} --destination {1}",
          free[0] + 1, free[1] + 1, free[2] + 1, header_.line > 0 ? " --header yes" : "");
    if (free.size() > kMostPlainColumns && options_.format.empty())
      fail_at(line(),
              "{} columns make neither a matrix nor a plain edge list; pass --source and --destination",
              layout_.width);
    if (!paired.empty() && sample_.overlap(usual, header_.first) == 0) refuse_rival(usual, paired.front());
    return usual;
  }

  /// Whether the first column numbers the rows, and the next two are alike enough to be the ends. A tree or a
  /// path has such a column too, but weights take fewer values than nodes do, or are fractions.
  [[nodiscard]] bool counts_rows(const std::vector<std::size_t>& free) const {
    constexpr std::size_t kEnoughRows = 8;
    if (sample_.rows.size() < header_.first + kEnoughRows || !is_serial(sample_, free[0], header_.first) ||
        is_numeric(free[1]) != is_numeric(free[2]))
      return false;
    NameTable seconds;
    NameTable thirds;
    std::size_t along_path = 0;
    for (std::size_t row = header_.first; row < sample_.rows.size(); ++row) {
      seconds.intern(sample_.cell(row, free[1]));
      thirds.intern(sample_.cell(row, free[2]));
      along_path +=
          to_count(sample_.cell(row, free[1])) == to_count(sample_.cell(row, free[0])).value_or(0) + 1 ? 1
                                                                                                       : 0;
    }
    if (2 * along_path > sample_.rows.size()) return false;
    const auto is_fraction = [](const std::string& text) {
      const double value = to_real(text).value_or(0);
      return value != std::floor(value);
    };
    return 3 * thirds.names.size() > seconds.names.size() && thirds.names.size() > 1 &&
           std::ranges::none_of(thirds.names, is_fraction);
  }

  /// As in a survey with a column for each friend.
  [[nodiscard]] bool lists_neighbours(const std::vector<std::size_t>& free) const {
    const auto meets_first = [&](std::size_t column) {
      return count_numbers(sample_, column, header_.first) == 0 &&
             sample_.overlap({free[0], column}, header_.first) >= kManyMeet;
    };
    return free[0] == 0 && options_.format.empty() && meets_first(free[1]) && meets_first(free[2]);
  }

  /// Two columns whose values meet far more often than those of the first two.
  [[nodiscard]] std::optional<Ends> rival_of(const Sample& sample,
                                             const std::vector<std::size_t>& free) const {
    constexpr double kClear = 3;
    const double own = sample.overlap({free[0], free[1]}, header_.first);
    std::optional<Ends> best;
    double most = kClear * own;
    for (std::size_t second = 2; second < std::min<std::size_t>(free.size(), 8) && most < 1; ++second) {
      for (std::size_t first = 0; first < second; ++first) {
        const Ends pair{free[first], free[second]};
        const bool numbers = is_numeric(pair.first) && is_numeric(pair.second);
        // Weights and other numbers often look like numbered nodes, but not after a column of times or around
        // one of text.
        const bool after_first = first == 1 && second == 2 && is_numeric(free[0]);
        const bool around_text = first == 0 && second == 2 && !is_numeric(free[1]);
        if ((numbers && !after_first && !around_text) ||
            (!names_.empty() && weight_rank(names_[pair.second]) > 0))
          continue;
        const double overlap = sample.overlap(pair, header_.first);
        if (overlap > most && (numbers || first >= 2 ? overlap >= kManyMeet : overlap > 0))
          std::tie(best, most) = std::pair(pair, overlap);
      }
      if (best) return best;
    }
    return best;
  }

  [[noreturn]] void refuse_rival(Ends usual, Ends rival) const {
    const bool spaced = layout_.separator == kBlanks && !is_numeric(rival.first);
    fail_at(line(),
            "columns {} and {} look more like the ends of edges than {} and {}; pass --source {} "
            "--destination {}, or --source {} --destination {}{}",
            rival.first + 1, rival.second + 1, usual.first + 1, usual.second + 1, rival.first + 1,
            rival.second + 1, usual.first + 1, usual.second + 1,
            spaced ? ". If names hold blanks, export the list with tabs or commas instead" : "");
  }

  const Sample& sample_;
  const Header& header_;
  const Row& names_;
  const Listing& listing_;
  const ReadOptions& options_;
  EdgeLayout& layout_;
};

}  // namespace

std::size_t chosen_column(const Sample& sample, const Header& header, std::size_t width,
                          const std::string& choice, const char* option) {
  const std::size_t named = find_column(header.names, choice);
  const std::size_t column = named != kNoColumn ? named : to_count(choice).value_or(0) - 1;
  if (column >= width) {
    fail_at(header.line > 0 ? header.line : sample.lines[header.first],
            "there is no column {} for {}; give a name from the header, or a number from 1 to {}",
            shown(choice), option, width);
  }
  return column;
}

void choose_ends(const Sample& sample, const Header& header, const Listing& listing, EdgeLayout& layout) {
  EndFinder(sample, header, listing, layout).choose();
}

std::optional<std::pair<std::string_view, std::string_view>> split_joined(std::string_view cell) {
  const std::size_t open = cell.find(" (");
  const std::size_t close = cell.find(") ", open);
  if (close == std::string::npos || cell.find(" (", open + 1) != std::string::npos) return std::nullopt;
  return std::pair(cell.substr(0, open), cell.substr(close + 2));
}

}  // namespace modcsa::io
