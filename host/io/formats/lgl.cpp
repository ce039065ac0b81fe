// LGL: a line "# name" for a node, and below it one for each neighbour, with or without a weight.
#include "io/formats/readers.hpp"

namespace modcsa::io {

bool announces_lgl(std::string_view text, std::string_view path) {
  return path.ends_with(".lgl") && trim(text).starts_with('#');
}

Fit fit_of_lgl(const Sample& sample) {
  if (sample.head_comments.empty()) return Fit::kNo;
  NameTable heads;
  NameTable neighbours;
  bool bare = false;
  bool numbered = true;
  bool meet = false;
  Lines lines(sample.text);
  for (std::string_view line; lines.next(line) && lines.number() < 100'000;) {
    const std::string_view first = take_word(line);
    const std::string_view second = take_word(line);
    if (first.empty()) continue;
    if (!take_word(line).empty() || (first == "#" ? second.empty() : !second.empty() && !to_real(second)))
      return Fit::kNo;
    if (first != "#" && heads.names.empty()) return Fit::kNo;
    meet = meet || (first == "#" ? neighbours.contains(second) : heads.contains(first));
    (first == "#" ? heads : neighbours).intern(first == "#" ? second : first);
    bare = bare || second.empty();
    numbered = numbered && (first == "#" || to_real(first));
  }
  if (bare || (meet && !numbered)) return Fit::kSure;
  return meet || !numbered || to_real(heads.names.front()) ? Fit::kLikely : Fit::kNo;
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
}

}  // namespace modcsa::io
