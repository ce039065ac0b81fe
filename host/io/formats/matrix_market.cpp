#include <utility>

#include "io/formats/all_formats.hpp"
#include "io/tables/plain_rows.hpp"

namespace modcsa::io {
namespace {

struct Banner {
  bool present = false;
  bool array = false;
  bool pattern = false;
  bool symmetric = false;
};

/// Where the entries go.
struct Matrix {
  Listing& listing;
  Banner banner;
  std::uint32_t rows;
  std::uint32_t columns;

  void add(std::uint32_t row, std::uint32_t column, double weight) const {
    if (listing.two_mode) {
      listing.add(row, rows + column, weight, Direction::kTwoWay);
      if (banner.symmetric && row != column) listing.add(column, rows + row, weight, Direction::kTwoWay);
    } else {
      listing.add(row, column, weight,
                  !banner.present    ? Direction::kUnstated
                  : banner.symmetric ? Direction::kTwoWay
                                     : Direction::kOneWay);
    }
  }
};

Banner read_banner(std::string_view text) {
  Lines lines(text);
  std::string_view line;
  while (lines.next(line) && (trim(line).empty() || trim(line).front() == '%' || trim(line).front() == '#')) {
    const std::string lowered = lower(line.substr(0, 200));
    const std::size_t start = lowered.find_first_not_of("% \t");
    if (start == std::string::npos || lowered.compare(start, 12, "matrixmarket") != 0) continue;
    std::string_view rest = std::string_view(lowered).substr(start + 12);
    const auto object = take_word(rest);
    const auto layout = take_word(rest);
    const auto field = take_word(rest);
    const auto symmetry = take_word(rest);
    if (field == "complex")
      fail_at(lines.number(), "the matrix is complex; save its magnitudes or its pattern instead");
    if (symmetry == "skew-symmetric")
      fail_at(lines.number(), "a skew-symmetric matrix has negative weights; save its magnitudes instead");
    if (object != "matrix" || (layout != "coordinate" && layout != "array")) {
      fail_at(lines.number(), "the banner must begin '%%MatrixMarket matrix coordinate' or '... array'");
    }
    if (symmetry != "general" && symmetry != "symmetric" && symmetry != "hermitian") {
      fail_at(lines.number(), "the banner must end in 'general' or 'symmetric', not {}", shown(symmetry));
    }
    return {true, layout == "array", field == "pattern", symmetry != "general"};
  }
  return {};
}

void read_array(Lines& lines, const Matrix& matrix) {
  std::uint32_t row = 0;
  std::uint32_t column = 0;
  bool only_ones = true;
  for (std::string_view line; lines.next_content(line);) {
    for (auto word = take_word(line); !word.empty(); word = take_word(line)) {
      if (column == matrix.columns || matrix.rows == 0)
        fail_at(lines.number(), "there are more values than a matrix of {} rows holds; correct the size line",
                matrix.rows);
      const double weight = matrix.listing.cell(word, lines.number(), row == column);
      if (weight != 0) matrix.add(row, column, weight);
      only_ones = only_ones && (row == column ? std::abs(weight - 1) < 1e-6 : weight <= 1);
      if (++row == matrix.rows) {
        ++column;
        row = matrix.banner.symmetric ? column : 0;
      }
    }
  }
  if (column < matrix.columns)
    fail_at(lines.number(), "the values end in column {} of {}; the file is cut short", column + 1,
            matrix.columns);
  // No program adds totals to this format, so only a diagonal of ones can be other than loops.
  matrix.listing.list.dense = only_ones;
}

bool read_plain_entries(std::string_view text, const Matrix& matrix, std::uint64_t promised) {
  Listing& listing = matrix.listing;
  const Banner banner = matrix.banner;
  if (!banner.present || listing.two_mode || (banner.symmetric && listing.options.graph.directed) ||
      !read_plain_rows(text, {kBlanks, !banner.pattern, 1, {matrix.rows, matrix.columns}}, listing))
    return false;
  if (listing.list.edges.size() == promised) {
    listing.list.states_direction = !banner.symmetric;
    return true;
  }
  listing.list.edges.clear();
  listing.list.weights.clear();
  return false;
}

void read_entries(Lines& lines, const Matrix& matrix, std::uint64_t promised) {
  const Banner banner = matrix.banner;
  Listing& listing = matrix.listing;
  if (read_plain_entries(lines.rest(), matrix, promised)) return;
  listing.list.edges.reserve(std::min<std::uint64_t>(promised, lines.rest().size() / 4));
  std::uint64_t found = 0;
  for (std::string_view line; lines.next_content(line); ++found) {
    if (found == promised)
      fail_at(lines.number(), "{} entries were promised, and there are more; correct the size line",
              promised);
    const std::uint32_t row = Listing::index_below(matrix.rows, take_word(line), lines.number());
    const std::uint32_t column = Listing::index_below(matrix.columns, take_word(line), lines.number());
    const std::string_view value = take_word(line);
    const bool valued = banner.present ? !banner.pattern : !value.empty();
    const std::string_view extra = valued ? take_word(line) : value;
    if (!extra.empty() && extra.front() != '%' && !listing.options.graph.unweighted) {
      fail_at(lines.number(),
              "the entry has more values than the banner allows; correct the banner, or pass --unweighted");
    }
    matrix.add(row, column, valued ? listing.weight(value, lines.number()) : 1);
  }
  if (found < promised)
    fail_at(lines.number(), "{} entries promised, {} found; the file is cut short, or its size line is wrong",
            promised, found);
}

}  // namespace

bool announces_matrix_market(std::string_view text, std::string_view /*path*/) {
  std::string_view line;
  const std::size_t end = Lines(text).next_content(line) ? line.data() - text.data() : text.size();
  const std::string comments = lower(text.substr(0, std::min<std::size_t>(end, 1U << 16U)));
  return comments.find("%matrixmarket") != std::string::npos ||
         comments.find("% matrixmarket") != std::string::npos;
}

void read_matrix_market(std::string_view text, Listing& listing) {
  const Banner banner = read_banner(text);
  listing.from_fortran = true;
  Lines lines(text);
  std::string_view line;
  if (!lines.next_content(line)) fail_at(lines.number(), "the size line is missing; the file is cut short");
  const auto rows = take_word(line);
  auto columns = take_word(line);
  auto entries = take_word(line);
  if (!banner.present && entries.empty()) entries = std::exchange(columns, rows);
  listing.declare_nodes(rows, lines.number());
  const auto promised = banner.array ? std::optional<std::uint64_t>(0) : to_count(entries);
  if (!to_count(columns) || !promised)
    fail_at(lines.number(), "the size line must give rows, columns and entries as whole numbers");
  const std::uint32_t height = listing.list.nodes;
  if (to_count(columns) != height && banner.symmetric)
    fail_at(lines.number(),
            "a symmetric matrix must be square, not {} by {}; correct the banner or the size line", rows,
            columns);
  if (to_count(columns) != height || listing.options.graph.bipartite)
    listing.declare_modes(height, *to_count(columns));
  const Matrix matrix{listing, banner, height, static_cast<std::uint32_t>(*to_count(columns))};
  listing.list.dense = banner.array;
  listing.dense = banner.array ||
                  *promised > std::uint64_t{matrix.rows} * matrix.columns / (banner.symmetric ? 3 : 2) + 8;
  if (*promised > kMaxEdges)
    fail_at(lines.number(), "{} entries are past the limit of {}", *promised, kMaxEdges);
  if (!banner.present) {
    listing.notify(
        fmt::format("line {} is read as a size, {} nodes and {} edges (--format edges makes it an edge)",
                    lines.number(), rows, entries));
  }
  listing.weight_origin = "the matrix values";
  if (banner.array) {
    read_array(lines, matrix);
  } else {
    read_entries(lines, matrix, *promised);
  }
}

/// Pairs of node numbers under a line that counts them.
Fit fit_of_bare_matrix_market(const Sample& sample) {
  Lines lines(sample.table.text);
  std::string_view line;
  if (!lines.next_content(line)) return Fit::kNo;
  const std::size_t size_line = lines.number();
  const std::uint64_t nodes = to_count(take_word(line)).value_or(0);
  std::uint64_t entries = to_count(take_word(line)).value_or(0);
  const bool pair = line.empty();
  if (!pair) entries = entries == nodes ? to_count(take_word(line)).value_or(0) : 0;
  if (entries == 0 || !line.empty()) return Fit::kNo;
  std::uint64_t found = 0;
  bool has_zero = false;
  for (; lines.next_content(line); ++found) {
    for (int end = 0; end < 2; ++end) {
      const std::uint64_t node = to_count(take_word(line)).value_or(UINT64_MAX);
      if (node > nodes || found == entries) return Fit::kNo;
      has_zero = has_zero || node == 0;
    }
  }
  if (found != entries || metis_format().fit(sample) != Fit::kNo) return Fit::kNo;
  if (has_zero || (pair && entries <= nodes)) {
    fail_at(size_line,
            "this may be an edge, or the counts of nodes and edges; pass --header no for an edge, --header "
            "yes for counts");
  }
  return Fit::kSure;
}

Format matrix_market_format() {
  return {.name = "mtx",
          .read = read_matrix_market,
          .announces = announces_matrix_market,
          .fit = fit_of_bare_matrix_market,
          .reading = "a size line and entries",
          .extensions = {".mtx"},
          .example = "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1\n3 2 1\n"};
}

}  // namespace modcsa::io
