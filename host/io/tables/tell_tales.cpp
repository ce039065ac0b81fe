#include <cmath>
#include <span>
#include <unordered_set>

#include "io/tables/tell_tales.hpp"
#include "io/text/rows.hpp"

namespace modcsa::io {
namespace {

constexpr std::uint8_t kSource = 1;
constexpr std::uint8_t kTarget = 2;
constexpr std::size_t kEnoughToTell = 8;  ///< Rows.

/// A header is an edge apart from all the others.
void check_first_row(const EdgeLayout& layout, const Listing& listing) {
  const EdgeList& list = listing.list;
  if (list.edges.size() < 2 || list.edges.front() != Edge{0, 1}) return;
  const bool counts = list.names[0] == "0" && list.names[1] == "1" &&
                      (layout.separator == ',' || layout.separator == ';') &&
                      (layout.width == 2 || (!list.weights.empty() && list.weights[0] == 2));
  const std::span rest = std::span(list.edges).subspan(1);
  const auto meets_first = [](Edge edge) {
    return std::min(edge.source, edge.target) < 2 && edge != Edge{0, 1};
  };
  if (std::ranges::any_of(rest, meets_first)) {
    if (counts)
      listing.notify(
          "the first row, 0 and 1, is read as an edge (--header yes, if it is the header that pandas "
          "writes)");
    return;
  }
  if (!counts && (to_real(list.names[0]) || to_real(list.names[1]) || layout.weight != kNoColumn)) return;
  std::vector<std::uint32_t> degrees(list.nodes);
  for (const Edge edge : rest) {
    ++degrees[edge.source];
    ++degrees[edge.target];
  }
  const auto apart = std::ranges::count_if(rest, [&](Edge edge) {
    return edge != Edge{0, 1} && degrees[edge.source] + degrees[edge.target] == 2;
  });
  constexpr std::ptrdiff_t kRare = 50;
  const bool alone = kRare * apart < std::ssize(rest);
  const auto sounds = [&](std::size_t from) {
    return sounds_like_column(list.names[from]) || sounds_like_column(list.names[from + 1]);
  };
  if (counts || (alone && rest.size() >= kEnoughToTell) || (list.nodes > 3 && sounds(0) && !sounds(2)))
    throw Error(
        fmt::format("the first row, {} and {}, may be a header, since its names appear nowhere else; pass "
                    "--header yes or --header no",
                    shown(list.names[0]), shown(list.names[1])));
  listing.notify(
      fmt::format("the first row, {}, is read as an edge, though its names appear nowhere else (--header yes "
                  "makes it the header)",
                  shown(list.names[0])));
}

/// Such a name is never a source, and its parts are nodes too, or parts of other such names.
void check_targets(const EdgeList& list, const std::vector<std::uint8_t>& roles) {
  for (const char separator : {';', '|', ',', ' '}) {
    std::vector<std::uint32_t> compound;
    bool in_source = false;
    for (std::uint32_t node = 0; node < list.nodes && !in_source; ++node) {
      if (list.names[node].find(separator) == std::string::npos) continue;
      in_source = roles[node] != kTarget;
      compound.push_back(node);
    }
    if (in_source || compound.empty()) continue;
    const std::unordered_set<std::string_view> known(list.names.begin(), list.names.end());
    std::unordered_set<std::string_view> seen;
    std::size_t parts = 0;
    std::size_t familiar = 0;
    for (const std::uint32_t node : compound) {
      for (const std::string_view part : split_cell(list.names[node], separator)) {
        ++parts;
        familiar +=
            known.contains(part) || ((separator == ';' || separator == '|') && !seen.insert(part).second) ? 1
                                                                                                          : 0;
      }
    }
    if (parts > compound.size() && (separator == ' ' ? 4 * familiar >= 3 * parts : 2 * familiar >= parts))
      throw Error(fmt::format(
          "{} looks like several targets in one cell; pass --split '{}', or --split none if it is one name",
          shown(list.names[compound.front()]), separator));
  }
}

/// No name ends in the dictionary that NetworkX writes after an edge.
void check_dictionaries(const EdgeList& list) {
  for (const std::string& name : list.names) {
    if (name.ends_with(" {}") || (name.ends_with('}') && name.find(" {'") != std::string::npos))
      throw Error(fmt::format(
          "{} would be a node, so the names hold blanks and the ends cannot be told apart; export "
          "the graph with tabs between them, or as GraphML",
          shown(name)));
  }
}

/// Names that each have one row and a number, as in a partition, make a graph of separate stars.
void check_values(const EdgeList& list, const std::vector<std::uint8_t>& roles) {
  if (std::ranges::count(roles, kSource) != std::ssize(list.edges)) return;
  for (std::uint32_t node = 0; node < list.nodes; ++node) {
    if (roles[node] == kSource ? to_count(list.names[node]).has_value() : !to_real(list.names[node])) return;
  }
  throw Error(fmt::format(
      "each name, such as {}, has one row with a number, as in a table of nodes; export the edges with a "
      "column for each end, or pass --format edges if the numbers are nodes",
      shown(list.names[0])));
}

/// Without the punctuation of a program's printout around it, and a number in its shortest form.
std::string core_of(std::string_view name) {
  constexpr std::string_view kMarks = "()[]{}'\",;:. ";
  if (!name.ends_with(')')) name.remove_prefix(name.find('(') + 1);
  name.remove_prefix(std::min(name.find_first_not_of(kMarks), name.size()));
  name = name.substr(0, name.find_last_not_of(kMarks) + 1);
  const std::optional<double> number = to_real(name);
  constexpr double kExactBelow = 1e15;
  return number && std::abs(*number) < kExactBelow ? fmt::format("{}", *number) : std::string(name);
}

/// Where one column is spelled in another way than the other, each node falls into a source and a target.
void check_spellings(const EdgeList& list, const std::vector<std::uint8_t>& roles) {
  std::unordered_map<std::string, std::uint32_t> sources;
  for (std::uint32_t node = 0; node < list.nodes; ++node) {
    if (roles[node] == kSource) sources.emplace(core_of(list.names[node]), node);
  }
  std::size_t twins = 0;
  Edge example{};
  for (std::uint32_t node = 0; node < list.nodes; ++node) {
    const auto twin = roles[node] == kTarget ? sources.find(core_of(list.names[node])) : sources.end();
    if (twin != sources.end() && twins++ == 0) example = {twin->second, node};
  }
  if (3 * twins >= std::min<std::size_t>(sources.size(), list.nodes - sources.size()) && twins > 2)
    throw Error(fmt::format(
        "{} and {} would be two nodes, and so would many others; write both columns alike, without brackets "
        "or other marks, or pass --format edges to keep them apart",
        shown(list.names[example.source]), shown(list.names[example.target])));
}

/// The only words among numbered nodes, in the first or the last row alone, describe the table.
void check_outer_rows(const EdgeList& list) {
  std::vector<std::uint32_t> words;
  for (std::uint32_t node = 0; node < list.nodes; ++node) {
    const std::string& name = list.names[node];
    if (to_count(name) || to_real(name) || marks_a_gap(name)) continue;
    words.push_back(node);
    if (words.size() > 2) return;
  }
  const auto has_word = [&](Edge edge) {
    return std::ranges::count(words, edge.source) + std::ranges::count(words, edge.target) > 0;
  };
  if (words.empty() || std::any_of(list.edges.begin() + 1, list.edges.end() - 1, has_word)) return;
  const bool first = has_word(list.edges.front());
  const Edge row = first ? list.edges.front() : list.edges.back();
  if (words.size() == 1 && list.names[words.front()].size() == 1) {
    // A lone letter is a name, such as a chromosome's, unless the number beside it counts the table.
    const auto number = to_count(list.names[row.source == words.front() ? row.target : row.source]);
    if (number != list.edges.size() - 1 && number != list.nodes - 1 && number != list.nodes - 2) return;
  }
  throw Error(
      fmt::format("{} would be a node, though all others are numbers; remove the {} row if it is a note, or "
                  "pass --format edges if it is an edge",
                  shown(list.names[words.front()]), first ? "first" : "last"));
}

bool is_complete(const EdgeList& list) {
  std::vector<Edge> pairs;
  for (const Edge edge : list.edges) {
    if (edge.source != edge.target)
      pairs.push_back({std::min(edge.source, edge.target), std::max(edge.source, edge.target)});
  }
  std::ranges::sort(pairs);
  return static_cast<std::uint64_t>(std::unique(pairs.begin(), pairs.end()) - pairs.begin()) ==
         std::uint64_t{list.nodes} * (list.nodes - 1) / 2;
}

}  // namespace

void check_tell_tales(const EdgeLayout& layout, Listing& listing) {
  const EdgeList& list = listing.list;
  const ReadOptions& options = listing.options;
  if (list.edges.empty()) return;
  std::vector<std::uint8_t> roles(list.nodes);
  for (const Edge edge : list.edges) {
    roles[edge.source] |= kSource;
    roles[edge.target] |= kTarget;
  }
  if (!layout.has_header) check_dictionaries(list);
  if (!layout.has_header && !options.header) check_first_row(layout, listing);
  if (options.split.empty()) check_targets(list, roles);
  const bool separate = std::ranges::count(roles, kSource | kTarget) == 0;
  if (options.format.empty() && list.edges.size() >= kEnoughToTell) {
    const bool named = !options.source.empty() ||
                       (layout.end_names && find_ends({layout.end_names->first, layout.end_names->second}));
    if (layout.width == 2 && !named && !options.graph.bipartite) check_values(list, roles);
    if (separate && !options.graph.bipartite) check_spellings(list, roles);
    if (options.header != false) check_outer_rows(list);
  }
  const auto count = [&](int role) {
    return static_cast<double>(std::ranges::count_if(roles, [&](int own) { return (own & role) == role; }));
  };
  const double pairs = separate ? count(kSource) * count(kTarget) : list.nodes * (list.nodes - 1.0) / 2;
  const auto edges = static_cast<double>(list.edges.size());
  const bool complete = !layout.unread_numbers.empty() && edges >= pairs &&
                        std::min(count(kSource), count(kTarget)) >= 3 && (separate || is_complete(list));
  if (complete)
    throw Error(
        fmt::format("every pair of nodes has a row, as in a melted matrix; pass --weight {} for its values, "
                    "or --weight none",
                    shown(layout.unread_numbers)));
  if (separate && edges >= std::max(list.nodes, 8U) && !options.graph.directed) listing.two_mode = true;
}

std::vector<std::string_view> split_cell(std::string_view cell, char separator) {
  const bool listed = cell.size() >= 2 && cell.front() == '[' && cell.back() == ']';
  if (listed) cell = cell.substr(1, cell.size() - 2);
  std::vector<std::string_view> names;
  for (std::size_t begin = 0, end = 0; begin < cell.size(); begin = end + 1) {
    end = std::min(cell.find(separator, begin), cell.size());
    std::string_view name = trim(cell.substr(begin, end - begin));
    if (listed && name.size() >= 2 && (name.front() == '\'' || name.front() == '"') &&
        name.back() == name.front())
      name = name.substr(1, name.size() - 2);
    if (!name.empty()) names.push_back(name);
  }
  return names;
}

}  // namespace modcsa::io
