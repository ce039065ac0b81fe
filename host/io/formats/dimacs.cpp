// DIMACS: a problem line, and then edges (e) or arcs (a). PACE leaves those letters out.
#include "io/formats/all_formats.hpp"

namespace modcsa::io {
namespace {

bool next_statement(Lines& lines, std::string_view& line) {
  while (lines.next_content(line)) {
    if (line.front() != 'c' || (line.size() > 1 && !is_blank(line[1]))) return true;
  }
  return false;
}

}  // namespace

bool announces_dimacs(std::string_view text, std::string_view /*path*/) {
  Lines lines(text);
  std::string_view line;
  return next_statement(lines, line) && take_word(line) == "p" && !to_real(take_word(line)) &&
         to_count(take_word(line)) && to_count(take_word(line));
}

void read_dimacs(std::string_view text, Listing& listing) {
  Lines lines(text);
  std::string_view line;
  if (!next_statement(lines, line) || take_word(line) != "p")
    fail_at(lines.number(), "the problem line, such as 'p edge 8 13', must come first");
  const bool has_costs = take_word(line) == "min";
  listing.declare_nodes(take_word(line), lines.number());
  const auto promised = to_count(take_word(line));
  if (!promised) fail_at(lines.number(), "the problem line must give the numbers of nodes and edges");
  listing.weight_origin = has_costs ? "the capacities" : "the arcs' values";
  std::uint64_t found = 0;
  while (next_statement(lines, line)) {
    const std::string_view kind = line.front() >= '0' && line.front() <= '9' ? "e" : take_word(line);
    if (kind == "n" || kind == "v" || kind == "d" || kind == "x") continue;
    if (kind != "e" && kind != "a")
      fail_at(lines.number(), "{} is not a kind of DIMACS line; expected e, a, n or c", shown(kind));
    const std::uint32_t source = listing.index(take_word(line), lines.number());
    const std::uint32_t target = listing.index(take_word(line), lines.number());
    if (has_costs) take_word(line);  // The least flow.
    const std::string_view value = take_word(line);
    listing.add(source, target, value.empty() ? 1 : listing.weight(value, lines.number()),
                kind == "a" ? Direction::kOneWay : Direction::kTwoWay);
    ++found;
  }
  // Writers differ on whether an edge counts once or from both ends.
  if (found != *promised && found != 2 * *promised && 2 * found != *promised)
    fail_at(lines.number(),
            "{} edges promised, {} found; the file is cut short, or its problem line is wrong", *promised,
            found);
  if (2 * found == *promised)
    listing.notify(
        fmt::format("{} edges promised, {} found: each is taken to count twice", *promised, found));
}

Format dimacs_format() {
  return {.name = "dimacs",
          .read = read_dimacs,
          .announces = announces_dimacs,
          .example = "p edge 3 2\ne 1 2\ne 2 3\n"};
}

}  // namespace modcsa::io
