// LGL: a line "# name" for a node, and below it one for each neighbour, with or without a weight.
#include "io/formats/all_formats.hpp"

namespace modcsa::io {
namespace {

/// What the first lines show, if they are read as LGL.
struct Lists {
  std::size_t with_neighbours = 0;  ///< How many nodes have a list.
  bool meet = false;                ///< Some neighbour has a line of its own.
  bool repeats = false;             ///< Some neighbour comes twice.
  bool bare = false;                ///< Some neighbour has no weight.
  bool numbered = true;             ///< Every neighbour is a number.
  bool begins_with_number = false;
  bool heads_hold_separator = true;
};

std::optional<Lists> lists_in(const Sample& sample) {
  constexpr std::size_t kMostLines = 100'000;
  Lists lists;
  NameTable heads;
  NameTable neighbours;
  bool after_head = false;
  Lines lines(sample.table.text);
  for (std::string_view line; lines.next(line) && lines.number() < kMostLines;) {
    const std::string_view first = take_word(line);
    const std::string_view second = take_word(line);
    if (first.empty()) continue;
    if (!take_word(line).empty()) return std::nullopt;
    if (first == "#") {
      if (second.empty() || heads.contains(second)) return std::nullopt;
      lists.meet |= neighbours.contains(second);
      lists.heads_hold_separator &= second.find(sample.table.separator) != std::string::npos;
      heads.intern(second);
    } else {
      if (heads.names.empty() || (!second.empty() && !to_real(second))) return std::nullopt;
      lists.with_neighbours += after_head ? 1 : 0;
      lists.meet |= heads.contains(first);
      lists.repeats |= neighbours.contains(first);
      lists.bare |= second.empty();
      lists.numbered &= to_real(first).has_value();
      neighbours.intern(first);
    }
    after_head = first == "#";
  }
  lists.begins_with_number = !heads.names.empty() && to_real(heads.names.front());
  return lists;
}

}  // namespace

bool announces_lgl(std::string_view text, std::string_view path) {
  return path.ends_with(".lgl") && trim(text).starts_with('#');
}

/// A table with comments of one word has the same shape, so it takes more than that.
Fit fit_of_lgl(const Sample& sample) {
  const std::optional<Lists> lists = sample.head_comments.empty() ? std::nullopt : lists_in(sample);
  if (!lists) return Fit::kNo;
  const bool parted = sample.table.separator != kBlanks && sample.table.separator != '\t';
  if (lists->with_neighbours < 2) {
    if (parted || lists->repeats || (lists->numbered && !lists->begins_with_number)) return Fit::kNo;
    return lists->bare ? Fit::kPossible : Fit::kLikely;
  }
  if (!lists->meet && parted) return lists->heads_hold_separator ? Fit::kLikely : Fit::kNo;
  if (lists->bare || (lists->meet && !lists->numbered)) return Fit::kSure;
  return lists->meet || !lists->numbered || lists->begins_with_number ? Fit::kLikely : Fit::kNo;
}

void read_lgl(std::string_view text, Listing& listing) {
  listing.weight_origin = "the second column";
  NameTable names;
  std::optional<std::uint32_t> source;
  Lines lines(text);
  for (std::string_view line; lines.next(line);) {
    const std::string_view first = take_word(line);
    const std::string_view second = take_word(line);
    if (first.empty()) continue;
    if (!take_word(line).empty() || (first == "#" && second.empty()) || (first != "#" && !source))
      fail_at(lines.number(),
              "expected '# name', or a neighbour and its weight; if names hold blanks, export the graph as "
              "GraphML instead");
    if (first == "#") {
      source = names.intern(second);
    } else {
      listing.add(*source, names.intern(first), second.empty() ? 1 : listing.weight(second, lines.number()),
                  Direction::kTwoWay);
    }
  }
  listing.list.nodes = static_cast<std::uint32_t>(names.names.size());
  listing.list.names = std::move(names.names);
  listing.list.ordered_by_appearance = true;
}

Format lgl_format() {
  return {.name = "lgl",
          .read = read_lgl,
          .announces = announces_lgl,
          .fit = fit_of_lgl,
          .reading = "LGL",
          .extensions = {".lgl"},
          .example = "# a\nb\n# b\nc\n"};
}

}  // namespace modcsa::io
