// Adjacency lists: a node and then its neighbours, on one line or, from NetworkX, on several.
#include <unordered_set>
#include <utility>

#include "io/tables/dictionary.hpp"
#include "io/tables/format.hpp"

namespace modcsa::io {
namespace {

/// It writes three comments, of which the second is the time.
std::string_view past_networkx_header(std::string_view text) {
  Lines lines(text);
  std::string_view head[3];
  for (std::string_view& line : head) {
    if (!lines.next(line) || !line.starts_with('#')) return text;
  }
  return head[1].starts_with("# GMT ") ? lines.rest() : text;
}

/// Calls body(node and neighbours). In a file from NetworkX nothing else is a comment.
template <class Body>
void for_each_list(Table table, const Body& body) {
  const std::string_view text = table.text;
  const std::string_view data = table.text = past_networkx_header(text);
  Rows rows = table.rows();
  if (data != text) rows.keep_marks();
  while (rows.next()) {
    if (rows.comment() && data == text) continue;
    if (rows.comment()) rows.split_comment();
    std::vector<std::string_view> list = rows.fields();
    if (list.empty()) continue;
    if (list[0].size() > 1 && list[0].ends_with(':') && data == text) list[0].remove_suffix(1);
    body(list);
  }
}

struct Closure {
  std::size_t names = 0;
  std::size_t unknown = 0;  ///< Neighbours that have no row.
  bool repeats = false;     ///< Whether a node has two rows.
};

Closure closure_of(const Table& table) {
  Closure closure;
  NameTable names;
  for_each_list(table, [&](const auto& list) {
    closure.repeats = names.intern(list[0]) != closure.names++ || closure.repeats;
  });
  for_each_list(table, [&](const auto& list) {
    for (const std::string_view other : list) {
      if (!other.empty()) names.intern(other);
    }
  });
  closure.unknown = closure.repeats ? 0 : names.names.size() - closure.names;
  closure.names = names.names.size();
  return closure;
}

/// With the separator under which every neighbour has a row, if there is such.
Table table_of_lists(std::string_view text, const ReadOptions& options) {
  for (const char separator : {'\t', kBlanks, ',', ';', '|'}) {
    if (!options.separator.empty() || past_networkx_header(text).find(separator) == std::string::npos)
      continue;
    const Closure closure = closure_of({text, separator});
    // A mark that is only in names leaves rows whole, or cuts names that have no row.
    if (!closure.repeats && closure.unknown == 0) return {text, separator};
  }
  return {text, options};
}

/// Whether it has words above rows of numbers, or numbered names such as "friend1" and "friend2" that are no
/// nodes.
bool has_header(const Sample& sample) {
  if (sample.options.header || sample.rows.size() < 2) return sample.options.header.value_or(false);
  const Row& top = sample.rows.front();
  if (top.size() < 2 ||
      std::ranges::any_of(top, [](const std::string& word) { return to_real(word).has_value(); }) ||
      sample.names_a_node(0, 1))
    return false;
  const bool numbered =
      top.size() > 2 && !is_digit(top[0].empty() ? ' ' : top[0].back()) && !paired_columns(top).empty();
  return numbered || sample.numbers(0, 1) + 1 == sample.rows.size();
}

/// What a survey writes where nobody was named.
bool names_nobody(std::string_view cell) {
  return cell.empty() || marks_a_gap(cell) || (!is_letter(cell[0]) && to_real(cell).value_or(1) <= 0);
}

/// Whether the later columns hold the first column's numbers, none twice in a row. Counts in a two-mode table
/// repeat.
bool holds_nominations(const Sample& sample) {
  if (!has_header(sample) || sample.rows[0].size() < 3 || weight_rank(sample.rows[0][2]) > 0) return false;
  const std::span rows = std::span(sample.rows).subspan(1);
  std::unordered_set<std::string_view> named;
  for (const Row& row : rows) {
    std::unordered_set<std::string_view> own;
    for (std::size_t column = 0; column < row.size(); ++column) {
      if (names_nobody(row[column])) continue;
      if (!own.insert(row[column]).second) return false;
      if (column >= 2) named.insert(row[column]);
    }
  }
  const std::size_t known =
      std::ranges::count_if(rows, [&](const Row& row) { return named.contains(row[0]); });
  return 3 * named.size() >= rows.size() && (sample.whole ? 2 * known > named.size() : known > 0);
}

/// Programs write weights after each neighbour, or call a weighted edge list by this name.
/// Where the user has `named` the format, whole numbers in pairs are taken for nodes.
void refuse_weights(const Table& table, bool named) {
  NameTable heads;
  std::size_t rows = 0;
  std::size_t with_pairs = 0;
  std::size_t widest = 0;
  for_each_list(table, [&](const auto& list) {
    heads.intern(list[0]);
    ++rows;
    with_pairs += list.size() % 2 == 1 && (list.size() == 1 || to_real(list.back())) ? 1 : 0;
    widest = std::max(widest, list.size());
  });
  const auto is_weight = [&](std::string_view word) {
    const std::size_t mark = word.find_last_of(":,=");
    if (heads.contains(word)) return false;
    if (mark != std::string::npos)
      return to_real(word.substr(mark + 1, word.find(')') - mark - 1)).has_value();
    return word.starts_with('{') || (to_real(word) && (!to_count(word) || !to_real(heads.names[0])));
  };
  std::size_t neighbours = 0;
  std::size_t weights = 0;
  for_each_list(table, [&](const auto& list) {
    neighbours += list.size() - 1;
    weights += std::count_if(list.begin() + 1, list.end(), is_weight);
  });
  constexpr std::size_t kNoAccident = 6;  // Rows that all have a node and then pairs.
  const bool pairs =
      with_pairs == rows && widest > 1 && ((rows >= kNoAccident && !named) || rows > heads.names.size());
  if (pairs || (weights > 0 && 3 * weights >= neighbours))
    throw Error(
        "the rows seem to hold weights, which an adjacency list cannot; export one edge to a row and pass "
        "--format edges, or pass --weight none if all are nodes");
}

/// The name and the degree in a line such as "ash 3".
std::optional<std::pair<std::string_view, std::uint64_t>> head_of(std::string_view line) {
  const std::size_t gap = line.find_last_of(" \t,;|");
  const auto degree = gap == std::string::npos || gap == 0 ? std::nullopt : to_count(line.substr(gap + 1));
  if (!degree) return std::nullopt;
  return std::pair(line.substr(0, gap), *degree);
}

bool is_multiline(std::string_view text) {
  Lines lines(past_networkx_header(text));
  for (std::string_view line; lines.next(line);) {
    if (lines.rest().size() + line.size() + 1 >= text.size() && line.starts_with('#')) continue;
    const auto head = head_of(line);
    if (!head) return false;
    if (head->second > 0)
      return lines.next(line) && line.ends_with('}') && line.find('{') != std::string::npos;
  }
  return false;
}

void read_multiline(std::string_view text, Listing& listing, NameTable& names) {
  listing.weight_origin = "the dictionaries";
  const std::string_view data = past_networkx_header(text);
  Lines lines(text);
  for (std::string_view line; lines.next(line);) {
    if (line.data() < data.data() || trim(line).empty() || (data == text && line.starts_with('#'))) continue;
    const auto head = head_of(line);
    if (!head) fail_at(lines.number(), "a node and its number of neighbours must come here");
    const std::uint32_t node = names.intern(head->first);
    for (std::uint64_t left = head->second; left > 0; --left) {
      if (!lines.next(line))
        fail_at(lines.number(), "{} more neighbours were promised; the file is cut short", left);
      const std::size_t open = line.ends_with("{}") ? line.size() - 2 : line.find("{'");
      if (open == std::string::npos || open < 2)
        fail_at(lines.number(), "a neighbour and its dictionary must come here");
      listing.add(node, names.intern(line.substr(0, open - 1)),
                  weight_in_dictionary(line.substr(open), lines.number(), listing), Direction::kUnstated);
    }
  }
}

}  // namespace

bool announces_adjacency_list(std::string_view text, std::string_view path) {
  return path.ends_with(".adjlist") || past_networkx_header(text) != text;
}

Fit fit_of_adjacency_list(const Sample& sample) {
  constexpr std::size_t kEnoughRows = 6;
  if (sample.rows.size() < 2 || sample.has_named_ends()) return Fit::kNo;
  if (is_multiline(sample.table.text)) return Fit::kSure;
  std::unordered_set<std::string_view> heads;
  for (const Row& row : sample.rows) {
    if (row[0].empty() || !heads.insert(row[0]).second) return Fit::kNo;
  }
  // It ties with the other readings, so that the user is asked.
  if (sample.rows.size() >= kEnoughRows && sample.numbers(1, 1) > 0 && holds_nominations(sample))
    return std::max(two_mode_table_format().fit(sample), Fit::kLikely);
  const bool even = sample.is_even();
  const auto wider = [](const Row& row) { return row.size() != 2; };
  if (even && (sample.rows.size() < kEnoughRows ||
               std::ranges::none_of(std::span(sample.rows).subspan(kEnoughRows - 1), wider)))
    return Fit::kNo;
  const Closure closure = closure_of(sample.table);
  if (closure.repeats) return Fit::kNo;
  // With rows of one length, a last column of few values holds weights.
  if (even)
    return closure.unknown == 0 && sample.overlap({0, sample.usual_width() - 1}) > 0.5 ? Fit::kLikely
                                                                                       : Fit::kNo;
  return closure.unknown == 0                  ? Fit::kLikely
         : 2 * closure.unknown < closure.names ? Fit::kPossible
                                               : Fit::kNo;
}

void read_adjacency_list(const Table& table, Listing& listing) {
  const std::string_view text = table.text;
  const bool from_networkx = past_networkx_header(text) != text;
  NameTable names;
  if (is_multiline(text)) {
    read_multiline(text, listing, names);
  } else {
    if (const Closure closure = from_networkx ? closure_of(table) : Closure();
        closure.repeats || closure.unknown > 0)
      throw Error(
          "NetworkX gives each node one row, and here that fails, so names hold the separator; export the "
          "graph as GraphML instead");
    const bool survey = !from_networkx && has_header(Sample(table, listing.options));
    if (survey && !listing.options.header)
      listing.notify("the first row is read as the header (--header no makes it a node's)");
    if (!from_networkx && !survey && listing.options.weight != "none")
      refuse_weights(table, !listing.options.format.empty());
    NameTable heads;
    if (survey) for_each_list(table, [&](const auto& list) { heads.intern(list[0]); });
    bool at_header = survey;
    for_each_list(table, [&](const std::vector<std::string_view>& list) {
      if (std::exchange(at_header, false)) return;
      const std::uint32_t node = names.intern(list[0]);
      for (const std::string_view other : std::span(list).subspan(1)) {
        const bool nobody = other.empty() || (survey && names_nobody(other) && !heads.contains(other));
        if (!nobody) listing.add(node, names.intern(other), 1, Direction::kUnstated);
      }
    });
  }
  listing.list.nodes = static_cast<std::uint32_t>(names.names.size());
  listing.list.names = std::move(names.names);
  listing.list.ordered_by_appearance = true;
}

/// A file that says what it is need not look like any other table.
void read_named_adjacency_list(std::string_view text, Listing& listing) {
  read_adjacency_list(is_multiline(text) ? Table(text, kBlanks) : table_of_lists(text, listing.options),
                      listing);
}

Format adjacency_list_format() {
  return {.name = "adjlist",
          .read = read_named_adjacency_list,
          .read_table = read_adjacency_list,
          .announces = announces_adjacency_list,
          .fit = fit_of_adjacency_list,
          .reading = "an adjacency list",
          .has_attributes = true,
          .extensions = {".adjlist"},
          .example = "a\nb a c\nc\n"};
}

}  // namespace modcsa::io
