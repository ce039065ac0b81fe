#include <map>
#include <unordered_map>
#include <unordered_set>

#include "io/tables/sample.hpp"

namespace modcsa::io {
namespace {

constexpr std::size_t kRowsForSeparator = 200;

/// How well a separator makes edges of the text. Where names hold one separator and another parts them, both
/// may split every row, but only one gives ends that meet.
Fit fit_of_separator(std::string_view text, char separator, const ReadOptions& options) try {
  const Sample sample(text, separator, options, kRowsForSeparator);
  if (sample.rows.empty()) return Fit::kNo;
  if (sample.has_named_ends()) return Fit::kSure;
  if (!sample.is_even()) return Fit::kNo;
  const Row& last = sample.rows.back();
  if (separator == kBlanks && last.size() > 2 &&
      (last.size() > 3 || (!to_real(last[2]) && !last[2].starts_with('{'))))
    return Fit::kNo;
  const bool row_of_matrix =
      last.size() > 3 && std::all_of(last.begin() + 1, last.end(),
                                     [](const std::string& cell) { return to_real(cell).has_value(); });
  return row_of_matrix || sample.overlap({0, 1}) > 0 ? Fit::kLikely : Fit::kPossible;
} catch (const Error&) {
  return Fit::kNo;
}

/// Files that were joined end to end repeat theirs, which would hide the columns of numbers.
bool is_repeated_header(const Row& first, std::span<const std::string_view> row) {
  return std::ranges::equal(first, row) &&
         std::ranges::none_of(first, [](const std::string& name) { return to_real(name).has_value(); });
}

std::string spelled(char separator) {
  return separator == kBlanks ? "blank" : separator == '\t' ? "tab" : fmt::format("'{}'", separator);
}

char choose_separator(std::string_view text, const ReadOptions& options) {
  if (!options.separator.empty())
    return options.separator == "blank"   ? kBlanks
           : options.separator.size() > 1 ? '\t'
                                          : options.separator[0];
  const char usual = detect_separator(text);
  if (text.starts_with("sep=") || usual == '\t') return usual;
  const Fit own = fit_of_separator(text, usual, options);
  char best = usual;
  Fit lead = own;
  char rival = 0;
  for (const char other : {'\t', ';', '|', ',', kBlanks}) {
    const Fit fit = other == usual || own == Fit::kSure ? Fit::kNo : fit_of_separator(text, other, options);
    if (fit > lead) std::tie(best, lead, rival) = std::tuple(other, fit, 0);
    if (fit != lead || fit != Fit::kPossible || other == best) continue;
    // Blanks beside a separator are padding, and a comma beside a semicolon is a decimal one.
    const bool explained = (other == kBlanks && text.find(std::string{usual, ' '}) != std::string::npos) ||
                           (usual == ';' && other == ',') || usual == kBlanks;
    if (!explained) rival = other;
  }
  if (rival != 0)
    throw Error(fmt::format("the fields may be parted in two ways; pass --separator {} or --separator {}",
                            spelled(best), spelled(rival)));
  // Rows of many lengths may be an adjacency list, so only ends that meet, or rows left whole, speak against
  // them.
  if (own != Fit::kNo || lead != Fit::kPossible) return best;
  return std::ranges::count(Sample(text, usual, options, kRowsForSeparator).rows, 1U, &Row::size) > 0 ? best
                                                                                                      : usual;
}

}  // namespace

Sample::Sample(std::string_view text, const ReadOptions& options)
    : Sample(text, choose_separator(text, options), options) {}

Sample::Sample(std::string_view text, char separator, const ReadOptions& options, std::size_t most_rows)
    : text(text), options(options), separator(separator) {
  constexpr std::size_t kMostCells = 1U << 21U;
  std::size_t total = 0;
  for (Rows all(text, separator); rows.size() < most_rows && total < kMostCells && all.next();) {
    if (all.comment()) {
      if (rows.empty()) head_comments.push_back(all.raw());
      continue;
    }
    if (!rows.empty() && is_repeated_header(rows.front(), all.fields())) continue;
    total += rows.emplace_back(all.copy()).size();
    lines.push_back(all.line());
    cells.push_back(all.cells());
  }
}

std::size_t Sample::usual_width(std::size_t first) const {
  std::map<std::size_t, std::size_t> counts;
  for (std::size_t row = first; row < rows.size(); ++row) ++counts[rows[row].size()];
  return std::max_element(counts.rbegin(), counts.rend(), [](auto a, auto b) { return a.second < b.second; })
      ->first;
}

bool Sample::is_even() const {
  if (rows.empty()) return false;
  const std::size_t width = usual_width();
  const auto first = std::ranges::find(rows, width, &Row::size);
  const std::size_t fewest_cells = *std::min_element(cells.begin() + (first - rows.begin()), cells.end());
  // Empty fields at the end of a row are not counted, unless blanks part them.
  return width >= 2 && first - rows.begin() < std::ptrdiff_t{kMostTitleRows} &&
         std::all_of(first, rows.end(), [&](const Row& row) {
           return row.size() == width || (separator != kBlanks && row.size() >= 2 &&
                                          (row.size() < width || row.size() <= fewest_cells));
         });
}

bool Sample::has_named_ends() const {
  const auto names_ends = [](const Row& row) { return find_ends(row).has_value(); };
  return std::ranges::any_of(std::span(rows).first(std::min(rows.size(), kMostTitleRows)), names_ends);
}

double Sample::overlap(Ends columns, std::size_t first) const {
  std::unordered_map<std::string_view, unsigned> sides;
  for (std::size_t row = first; row < rows.size(); ++row) {
    sides[cell(row, columns.first)] |= 1U;
    sides[cell(row, columns.second)] |= 2U;
  }
  sides.erase("");
  const auto shared = std::ranges::count_if(sides, [](const auto& entry) { return entry.second == 3; });
  return static_cast<double>(shared) / static_cast<double>(std::max<std::size_t>(sides.size(), 1));
}

bool Sample::names_a_node(std::size_t row, std::size_t first) const {
  for (std::size_t other = first; other < rows.size(); ++other) {
    for (const std::size_t column : {0, 1}) {
      const std::string_view name = cell(other, column);
      if (!name.empty() && (!to_real(name) || rows[row].size() <= rows[other].size() + 2) &&
          std::ranges::count(rows[row], name) > 0)
        return true;
    }
  }
  return false;
}

std::size_t Sample::numbers(std::size_t column, std::size_t first) const {
  std::size_t count = 0;
  for (std::size_t row = first; row < rows.size(); ++row) count += to_number(cell(row, column)) ? 1 : 0;
  return count;
}

bool Sample::holds_times(std::size_t column, std::size_t first) const {
  for (std::size_t row = first; row < rows.size(); ++row) {
    const double value = to_real(cell(row, column)).value_or(0);
    if (!(value >= 1e8 && value < 5e18) &&
        !(value >= 19000101 && value <= 21001231 && cell(row, column).size() == 8))
      return false;
  }
  return true;
}

bool Sample::is_serial(std::size_t column, std::size_t first) const {
  const std::uint64_t start = to_count(cell(first, column)).value_or(2);
  for (std::size_t row = first; row < rows.size(); ++row) {
    if (to_count(cell(row, column)) != start + (row - first)) return false;
  }
  return start < 2;
}

std::size_t Sample::distinct(std::size_t column, std::size_t first) const {
  std::unordered_set<std::string_view> values;
  for (std::size_t row = first; row < rows.size(); ++row) values.insert(cell(row, column));
  return values.size();
}

void check_table_options(const ReadOptions& options) {
  const std::string& separator = options.separator;
  if ((separator.size() > 1 && separator != "tab" && separator != "\\t" && separator != "blank") ||
      separator == "\"" || separator == "\n")
    throw UsageError(
        fmt::format("{} is not a separator; give one character, tab or blank", shown(separator)));
  if (!options.decimal.empty() && options.decimal != "point" && options.decimal != "comma")
    throw UsageError(
        fmt::format("{} is not a decimal mark; choose from point, comma", shown(options.decimal)));
  if (options.split.size() > 1 && options.split != "none")
    throw UsageError("--split takes one character, or none");
}

}  // namespace modcsa::io
