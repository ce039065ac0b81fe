#include <map>
#include <unordered_map>
#include <unordered_set>

#include "io/tables/listing.hpp"
#include "io/tables/sample.hpp"

namespace modcsa::io {
namespace {

/// Files that were joined end to end repeat theirs, which would hide the columns of numbers.
bool is_repeated_header(const Row& first, std::span<const std::string_view> row) {
  return std::ranges::equal(first, row) &&
         std::ranges::none_of(first, [](const std::string& name) { return to_real(name).has_value(); });
}

}  // namespace

Sample::Sample(const Table& table, const ReadOptions& options, std::size_t most_rows)
    : table(table), options(options) {
  constexpr std::size_t kMostCells = 1U << 21U;
  std::size_t total = 0;
  for (Rows all = table.rows(); rows.size() < most_rows && total < kMostCells && !(whole = !all.next());) {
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
           return row.size() == width || (table.separator != kBlanks && row.size() >= 2 &&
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
  const auto shared = std::ranges::count_if(
      sides, [](const auto& entry) { return entry.second == 3 && !marks_a_gap(entry.first); });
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

}  // namespace modcsa::io
