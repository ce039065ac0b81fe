#include "io/tables/table.hpp"

#include "io/tables/sample.hpp"

namespace modcsa::io {
namespace {

constexpr std::size_t kSniffedRows = 200;

/// How many of the first rows split into two fields or more.
std::size_t rows_split_by(std::string_view text, char separator) {
  Rows rows(text, separator);
  std::size_t count = 0;
  try {
    for (std::size_t row = 0; row < kSniffedRows && rows.next(); ++row) {
      if (rows.comment() && rows.raw().size() > 1 && is_letter(rows.raw()[1])) rows.split_comment();
      if (rows.comment() && rows.fields().empty()) --row;
      count += rows.fields().size() >= 2 ? 1 : 0;
    }
  } catch (const Error&) {
    return count;  // The quotes make no sense under this separator, or the reader will report them.
  }
  return count;
}

/// Whether the separator appears only inside the values of rows that blanks divide: "1 2 0,5", or "a b {'x':
/// 1, 'y': 2}".
bool only_within_values(std::string_view text, char separator) {
  Lines lines(text);
  std::size_t rows = 0;
  std::size_t matches = 0;
  for (std::string_view line; rows < kSniffedRows && lines.next_content(line); ++rows) {
    const std::string_view whole = line;
    const auto first = take_word(line);
    const auto second = take_word(line);
    const auto third = take_word(line);
    if (separator == '\t') {
      matches += to_count(first) && to_count(second) && whole[first.size()] == ' ' ? 1 : 0;
    } else if (first.find(separator) == std::string::npos && second.find(separator) == std::string::npos) {
      matches += third.starts_with('{') || to_real(third) ? 1 : 0;
    }
  }
  return 2 * matches > rows;
}

/// How well a separator makes edges of the text. Where names hold one separator and another parts them, both
/// may split every row, but only one gives ends that meet.
Fit fit_of_separator(std::string_view text, char separator, const ReadOptions& options) try {
  const Sample sample({text, separator}, options, kSniffedRows);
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

std::string spelled(char separator) {
  return separator == kBlanks ? "blank" : separator == '\t' ? "tab" : fmt::format("'{}'", separator);
}

char choose_separator(std::string_view text, const ReadOptions& options) {
  if (!options.separator.empty())
    return options.separator == "blank"   ? kBlanks
           : options.separator.size() > 1 ? '\t'
                                          : options.separator[0];
  const char usual = usual_separator(text);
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
  return std::ranges::count(Sample({text, usual}, options, kSniffedRows).rows, 1U, &Row::size) > 0 ? best
                                                                                                   : usual;
}

}  // namespace

Table::Table(std::string_view text, const ReadOptions& options)
    : Table(text, choose_separator(text, options)) {}

std::string Table::with_row(const LineError& error) const {
  std::string_view row;
  for (Lines lines(text); lines.number() < error.line && lines.next(row);) continue;
  std::string cells;
  if (frame != nullptr && error.line >= 2 && error.line < frame->rows + 2) {
    Rows found(*frame);
    found.go_to(error.line - 2);
    row = cells = fmt::format("{}", fmt::join(found.fields(), ","));
  }
  return trim(row).empty() ? error.what() : fmt::format("{}; the row is {}", error.what(), shown(row));
}

char usual_separator(std::string_view text) {
  if (text.starts_with("sep=") && text.size() > 5 && text[5] == '\n') return text[4];
  const std::size_t by_blanks = rows_split_by(text, kBlanks);
  char best = kBlanks;
  std::size_t most = 0;
  for (const char separator : {'\t', ';', '|', ','}) {
    // A title may hold any of them, so a later one must do better by more than a row.
    const std::size_t count = rows_split_by(text, separator);
    if (count <= most + (most > 1 ? 1 : 0) || 2 * count < by_blanks || only_within_values(text, separator))
      continue;
    most = count;
    best = separator;
  }
  return best;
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
