#include <span>
#include <unordered_set>

#include "io/tables/tell_tales.hpp"
#include "io/text/rows.hpp"

namespace modcsa::io {
namespace {

constexpr std::uint8_t kSource = 1;
constexpr std::uint8_t kTarget = 2;

/// A header is an edge apart from all the others.
void check_first_row(const EdgeLayout& layout, const Listing& listing) {
  constexpr std::size_t kEnoughToTell = 8;
  const EdgeList& list = listing.list;
  if (list.edges.size() < 2 || list.edges.front() != Edge{0, 1}) return;
  const bool counts = list.names[0] == "0" && list.names[1] == "1" &&
                      (layout.separator == ',' || layout.separator == ';') &&
                      (layout.width == 2 || (!list.weights.empty() && list.weights[0] == 2));
  const std::span rest = std::span(list.edges).subspan(1);
  if (std::ranges::any_of(rest, [](Edge edge) { return std::min(edge.source, edge.target) < 2; })) {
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
  const bool alone =
      std::ranges::none_of(rest, [&](Edge edge) { return degrees[edge.source] + degrees[edge.target] == 2; });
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
  if (list.edges.empty()) return;
  std::vector<std::uint8_t> roles(list.nodes);
  for (const Edge edge : list.edges) {
    roles[edge.source] |= kSource;
    roles[edge.target] |= kTarget;
  }
  if (!layout.has_header) check_dictionaries(list);
  if (!layout.has_header && !listing.options.header) check_first_row(layout, listing);
  if (listing.options.split.empty()) check_targets(list, roles);
  const auto count = [&](int role) {
    return static_cast<double>(std::ranges::count_if(roles, [&](int own) { return (own & role) == role; }));
  };
  const bool separate = count(kSource | kTarget) == 0;
  const double pairs = separate ? count(kSource) * count(kTarget) : list.nodes * (list.nodes - 1.0) / 2;
  const auto edges = static_cast<double>(list.edges.size());
  const bool complete = !layout.unread_numbers.empty() && edges >= pairs &&
                        std::min(count(kSource), count(kTarget)) >= 3 && (separate || is_complete(list));
  if (complete)
    throw Error(
        fmt::format("every pair of nodes has a row, as in a melted matrix; pass --weight {} for its values, "
                    "or --weight none",
                    shown(layout.unread_numbers)));
  if (separate && edges >= std::max(list.nodes, 8U) && !listing.options.graph.directed)
    listing.two_mode = true;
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
