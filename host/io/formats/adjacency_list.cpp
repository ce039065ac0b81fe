// Adjacency lists: a node and then its neighbours, on one line or, from NetworkX, on several.
#include <unordered_set>
#include <utility>

#include "io/formats/table.hpp"
#include "io/tables/dictionary.hpp"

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
void for_each_list(std::string_view text, char separator, const Body& body) {
  const std::string_view data = past_networkx_header(text);
  Rows rows(data, separator);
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

Closure closure_of(std::string_view text, char separator) {
  Closure closure;
  NameTable names;
  for_each_list(text, separator, [&](const auto& list) {
    closure.repeats = names.intern(list[0]) != closure.names++ || closure.repeats;
  });
  for_each_list(text, separator, [&](const auto& list) {
    for (const std::string_view other : list) {
      if (!other.empty()) names.intern(other);
    }
  });
  closure.unknown = closure.repeats ? 0 : names.names.size() - closure.names;
  closure.names = names.names.size();
  return closure;
}

/// The one under which every neighbour has a row, if there is such.
char separator_of(std::string_view text, const ReadOptions& options) {
  for (const char separator : {'\t', kBlanks, ',', ';', '|'}) {
    if (!options.separator.empty() || past_networkx_header(text).find(separator) == std::string::npos)
      continue;
    const Closure closure = closure_of(text, separator);
    // A mark that is only in names leaves rows whole, or cuts names that have no row.
    if (!closure.repeats && closure.unknown == 0) return separator;
  }
  return Sample(text, options).separator;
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
  if (is_multiline(sample.text)) return Fit::kSure;
  std::unordered_set<std::string_view> heads;
  for (const Row& row : sample.rows) {
    if (row[0].empty() || !heads.insert(row[0]).second) return Fit::kNo;
  }
  const bool even = sample.is_even();
  const auto wider = [](const Row& row) { return row.size() != 2; };
  if (even && (sample.rows.size() < kEnoughRows ||
               std::ranges::none_of(std::span(sample.rows).subspan(kEnoughRows - 1), wider)))
    return Fit::kNo;
  const Closure closure = closure_of(sample.text, sample.separator);
  if (closure.repeats) return Fit::kNo;
  // With rows of one length, a last column of few values holds weights.
  if (even)
    return closure.unknown == 0 && sample.overlap({0, sample.usual_width() - 1}) > 0.5 ? Fit::kLikely
                                                                                       : Fit::kNo;
  return closure.unknown == 0                  ? Fit::kLikely
         : 2 * closure.unknown < closure.names ? Fit::kPossible
                                               : Fit::kNo;
}

void read_adjacency_list(std::string_view text, Listing& listing) {
  const bool from_networkx = past_networkx_header(text) != text;
  NameTable names;
  if (is_multiline(text)) {
    read_multiline(text, listing, names);
  } else {
    const char separator = separator_of(text, listing.options);
    if (const Closure closure = closure_of(text, separator);
        from_networkx && (closure.repeats || closure.unknown > 0))
      throw Error(
          "NetworkX gives each node one row, and here that fails, so names hold the separator; export the "
          "graph as GraphML instead");
    bool at_header = listing.options.header == true;
    for_each_list(text, separator, [&](const std::vector<std::string_view>& list) {
      if (std::exchange(at_header, false)) return;
      const std::uint32_t node = names.intern(list[0]);
      for (const std::string_view other : std::span(list).subspan(1)) {
        if (!other.empty()) listing.add(node, names.intern(other), 1, Direction::kUnstated);
      }
    });
  }
  listing.list.nodes = static_cast<std::uint32_t>(names.names.size());
  listing.list.names = std::move(names.names);
}

Format adjacency_list_format() {
  return {.name = "adjlist",
          .read = read_adjacency_list,
          .announces = announces_adjacency_list,
          .fit = fit_of_adjacency_list,
          .reading = "an adjacency list",
          .has_attributes = true,
          .extensions = {".adjlist"},
          .example = "a\nb a c\nc\n"};
}

}  // namespace modcsa::io
