// A table that was misread leaves a graph of a tell-tale shape.
#include <cmath>
#include <numeric>
#include <span>
#include <unordered_set>
#include <utility>

#include "io/tables/rules.hpp"

namespace modcsa::io::rules {
namespace {

constexpr std::uint8_t kSource = Evidence::kSource;
constexpr std::uint8_t kTarget = Evidence::kTarget;
constexpr std::size_t kEnoughToTell = 8;  ///< Rows.

/// Whether the user has left the format open, and there are rows enough to doubt it.
bool is_open(const Evidence& table) {
  return table.options.format.empty() && table.listing.list.edges.size() >= kEnoughToTell;
}

/// Whether no source is a target.
bool is_separate(const Evidence& table) {
  return std::ranges::count(table.roles, kSource | kTarget) == 0;
}

bool has_named_ends(const Evidence& table) {
  return !table.options.source.empty() || find_ends(table.header.names);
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

bool has_digit(std::string_view name) {
  return std::ranges::any_of(name, is_digit);
}

bool names_a_sum(const std::string& name) {
  constexpr std::string_view kWords[] = {"total", "totals", "grand total", "subtotal",
                                         "sum",   "mean",   "average"};
  return !name.empty() && !is_digit(name.back()) && std::ranges::count(kWords, lower(name)) > 0;
}

/// The marks that may as well be names.
bool may_mark_a_gap(std::string_view name) {
  constexpr std::string_view kMarks[] = {"?",         ".",  "--", "na",  "n.a.", "none", "Null",
                                         "undefined", "-1", "-9", "-99", "-999", "-9999"};
  return std::ranges::count(kMarks, name) > 0;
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

bool dictionary_in_name(Evidence& table) {
  if (table.layout.has_header) return false;
  const EdgeList& list = table.listing.list;
  for (const std::string& name : list.names) {
    if (name.ends_with(" {}") || (name.ends_with('}') && name.find(" {'") != std::string::npos))
      throw Error(fmt::format(
          "{} would be a node, so the names hold blanks and the ends cannot be told apart; export "
          "the graph with tabs between them, or as GraphML",
          shown(name)));
  }
  return false;
}

bool lone_first_edge(Evidence& table) {
  if (table.layout.has_header || table.options.header) return false;
  const EdgeList& list = table.listing.list;
  if (list.edges.size() < 2 || list.edges.front() != Edge{0, 1}) return false;
  const bool counts = list.names[0] == "0" && list.names[1] == "1" &&
                      (table.layout.separator == ',' || table.layout.separator == ';') &&
                      (table.layout.width == 2 || (!list.weights.empty() && list.weights[0] == 2));
  const std::span rest = std::span(list.edges).subspan(1);
  const auto meets_first = [](Edge edge) {
    return std::min(edge.source, edge.target) < 2 && edge != Edge{0, 1};
  };
  if (std::ranges::any_of(rest, meets_first)) {
    if (counts)
      table.listing.notify(
          "the first row, 0 and 1, is read as an edge (--header yes, if it is the header that pandas "
          "writes)");
    return false;
  }
  if (!counts && (to_real(list.names[0]) || to_real(list.names[1]) || table.layout.weight != kNoColumn))
    return false;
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
  // The names of columns seldom hold digits. Where most edges stand apart, one more says nothing.
  const bool words = !has_digit(list.names[0] + list.names[1]) && 2 * apart < std::ssize(rest);
  if (counts || ((alone || words) && rest.size() >= kEnoughToTell) ||
      (list.nodes > 3 && sounds(0) && !sounds(2)))
    throw Error(
        fmt::format("the first row, {} and {}, may be a header, since its names appear nowhere else; pass "
                    "--header yes or --header no",
                    shown(list.names[0]), shown(list.names[1])));
  table.listing.notify(
      fmt::format("the first row, {}, is read as an edge, though its names appear nowhere else (--header yes "
                  "makes it the header)",
                  shown(list.names[0])));
  return false;
}

bool several_targets(Evidence& table) {
  if (!table.options.split.empty()) return false;
  const EdgeList& list = table.listing.list;
  for (const char separator : {';', '|', ',', ' '}) {
    std::vector<std::uint32_t> compound;
    bool in_source = false;
    for (std::uint32_t node = 0; node < list.nodes && !in_source; ++node) {
      if (list.names[node].find(separator) == std::string::npos) continue;
      in_source = table.roles[node] != kTarget;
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
  return false;
}

bool names_with_values(Evidence& table) {
  if (!is_open(table) || table.layout.width != 2 || has_named_ends(table) || table.options.graph.bipartite)
    return false;
  const EdgeList& list = table.listing.list;
  if (std::ranges::count(table.roles, kSource) != std::ssize(list.edges)) return false;
  for (std::uint32_t node = 0; node < list.nodes; ++node) {
    if (table.roles[node] == kSource ? to_count(list.names[node]).has_value() : !to_real(list.names[node]))
      return false;
  }
  throw Error(fmt::format(
      "each name, such as {}, has one row with a number, as in a table of nodes; export the edges with a "
      "column for each end, or pass --format edges if the numbers are nodes",
      shown(list.names[0])));
}

bool two_spellings(Evidence& table) {
  if (!is_open(table) || !is_separate(table) || table.options.graph.bipartite) return false;
  const EdgeList& list = table.listing.list;
  std::unordered_map<std::string, std::uint32_t> sources;
  for (std::uint32_t node = 0; node < list.nodes; ++node) {
    if (table.roles[node] == kSource) sources.emplace(core_of(list.names[node]), node);
  }
  std::size_t twins = 0;
  Edge example{};
  for (std::uint32_t node = 0; node < list.nodes; ++node) {
    const auto twin = table.roles[node] == kTarget ? sources.find(core_of(list.names[node])) : sources.end();
    if (twin != sources.end() && twins++ == 0) example = {twin->second, node};
  }
  if (3 * twins >= std::min<std::size_t>(sources.size(), list.nodes - sources.size()) && twins > 2)
    throw Error(fmt::format(
        "{} and {} would be two nodes, and so would many others; write both columns alike, without brackets "
        "or other marks, or pass --format edges to keep them apart",
        shown(list.names[example.source]), shown(list.names[example.target])));
  return false;
}

bool words_among_numbers(Evidence& table) {
  if (!is_open(table) || table.options.header == false) return false;
  const EdgeList& list = table.listing.list;
  std::vector<std::uint32_t> words;
  for (std::uint32_t node = 0; node < list.nodes; ++node) {
    const std::string& name = list.names[node];
    if (to_count(name) || to_real(name) || marks_a_gap(name)) continue;
    words.push_back(node);
    if (words.size() > 2) return false;
  }
  const auto has_word = [&](Edge edge) {
    return std::ranges::count(words, edge.source) + std::ranges::count(words, edge.target) > 0;
  };
  if (words.empty() || std::any_of(list.edges.begin() + 1, list.edges.end() - 1, has_word)) return false;
  const bool first = has_word(list.edges.front());
  const Edge row = first ? list.edges.front() : list.edges.back();
  if (words.size() == 1 && list.names[words.front()].size() == 1) {
    // A lone letter is a name, such as a chromosome's, unless the number beside it counts the table.
    const auto number = to_count(list.names[row.source == words.front() ? row.target : row.source]);
    if (number != list.edges.size() - 1 && number != list.nodes - 1 && number != list.nodes - 2) return false;
  }
  throw Error(
      fmt::format("{} would be a node, though all others are numbers; remove the {} row if it is a note, or "
                  "pass --format edges if it is an edge",
                  shown(list.names[words.front()]), first ? "first" : "last"));
}

bool stray_row(Evidence& table) {
  const EdgeList& list = table.listing.list;
  if (!table.options.format.empty() || list.edges.size() < 4) return false;
  const bool numbered =
      std::ranges::count_if(list.names, has_digit) + 2 >= std::ssize(list.names) && is_open(table);
  const double sum =
      list.weights.empty() ? 0 : std::accumulate(list.weights.begin(), list.weights.end() - 1, 0.0);
  const bool adds_up = sum != 0 && std::abs(sum - list.weights.back()) <= 1e-3 * std::abs(sum);
  // Nodes are numbered as they come, so a row of two new names has the highest numbers so far.
  std::uint32_t known = 0;
  for (const Edge& row : list.edges) {
    const std::uint32_t first_new = std::exchange(known, std::max({known, row.source + 1, row.target + 1}));
    if (row.source < first_new) continue;
    const std::string& name = list.names[row.source];
    const bool is_last = &row == &list.edges.back();
    const bool unlike = !has_digit(name) && !has_digit(list.names[row.target]) &&
                        (numbered || (row.source == row.target && first_new == 0));
    const bool apart = row.target >= first_new;
    if (!(names_a_sum(name) && (apart || is_last)) && !(apart && (unlike || (is_last && adds_up)))) continue;
    const auto meets = [&](Edge edge) {
      return edge.source == row.source || edge.target == row.source ||
             (apart && (edge.source == row.target || edge.target == row.target));
    };
    if (std::ranges::count_if(list.edges, meets) > 1) continue;
    throw Error(
        fmt::format("the row of {} and {} is unlike the others, and may hold sums or titles; export the "
                    "table without it, or pass --format edges if it is an edge",
                    shown(name), shown(list.names[row.target])));
  }
  return false;
}

bool missing_ends(Evidence& table) {
  const std::vector<std::string>& names = table.listing.list.names;
  if (!table.options.format.empty()) return false;
  auto mark = std::ranges::find_if(names, marks_a_gap);
  if (mark == names.end()) {
    // In a network of words, or of signed numbers, these are nodes like the others.
    const auto is_word = [](const std::string& name) {
      return name.starts_with('-') || (name[0] >= 'a' && name[0] <= 'z' && !has_digit(name));
    };
    mark = std::ranges::find_if(names, may_mark_a_gap);
    if (mark != names.end() && std::ranges::any_of(names, [&](const std::string& name) {
          return is_word(name) && !may_mark_a_gap(name);
        }))
      return false;
  }
  // Among the codes of countries, NA is Namibia.
  const auto is_code = [](const std::string& name) {
    return name.size() == 2 && is_letter(name[0]) && lower(name) != name;
  };
  if (mark == names.end() || std::ranges::all_of(names, is_code)) return false;
  throw Error(
      fmt::format("{} would be a node, and marks a missing value in many programs; export the table with "
                  "empty cells in its place, or pass --format edges if it is a name",
                  shown(*mark)));
}

bool remark_after_node(Evidence& table) {
  if (!table.options.format.empty()) return false;
  const std::vector<std::string>& names = table.listing.list.names;
  std::unordered_map<std::string_view, const std::string*> remarked;
  for (const std::string& name : names) {
    const std::size_t mark = name.find(" #");
    if (mark != std::string::npos && mark + 2 < name.size() && !is_digit(name[mark + 2]))
      remarked.emplace(trim(std::string_view(name).substr(0, mark)), &name);
  }
  for (std::size_t node = 0; node < names.size() && !remarked.empty(); ++node) {
    if (const auto found = remarked.find(names[node]); found != remarked.end())
      throw Error(
          fmt::format("{} would be another node than {}; export the table without remarks, or pass --format "
                      "edges if it is one",
                      shown(*found->second), shown(names[node])));
  }
  return false;
}

bool all_pairs(Evidence& table) {
  if (table.layout.unread_numbers.empty()) return false;
  const EdgeList& list = table.listing.list;
  const auto count = [&](int role) {
    return static_cast<double>(
        std::ranges::count_if(table.roles, [&](int own) { return (own & role) != 0; }));
  };
  const bool separate = is_separate(table);
  const double pairs = separate ? count(kSource) * count(kTarget) : list.nodes * (list.nodes - 1.0) / 2;
  if (static_cast<double>(list.edges.size()) < pairs || std::min(count(kSource), count(kTarget)) < 3 ||
      (!separate && !is_complete(list)))
    return false;
  throw Error(
      fmt::format("every pair of nodes has a row, as in a melted matrix; pass --weight {} for its values, "
                  "or --weight none",
                  shown(table.layout.unread_numbers)));
}

bool two_modes(Evidence& table) {
  const EdgeList& list = table.listing.list;
  if (!is_separate(table) || list.edges.size() < std::max<std::size_t>(list.nodes, kEnoughToTell) ||
      table.options.graph.directed)
    return false;
  return table.listing.two_mode = true;
}

}  // namespace modcsa::io::rules
