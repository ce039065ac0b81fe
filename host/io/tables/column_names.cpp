#include <algorithm>

#include "io/tables/column_names.hpp"
#include "support/strings.hpp"

namespace modcsa::io {
namespace {

std::string bare_word(std::string_view text) {
  std::string word = lower(text);
  // Neo4j's ends, and the types that it and Neptune put after a name.
  if (word == "_start" || word.find(":start_id") != std::string::npos) return "startid";
  if (word == "_end" || word.find(":end_id") != std::string::npos) return "endid";
  for (const std::string_view type : {":double", ":float", ":int", ":long"}) {
    if (word.ends_with(type)) word.resize(word.size() - type.size());
  }
  std::erase_if(word,
                [](char c) { return c == ' ' || c == '_' || c == '-' || c == '.' || c == '#' || c == '~'; });
  return word;
}

bool is_one_of(std::string_view name, std::initializer_list<std::string_view> words) {
  return std::ranges::count(words, bare_word(name)) > 0;
}

}  // namespace

std::size_t find_column(const Row& header, std::string_view name) {
  auto found = std::ranges::find(header, name);
  if (found == header.end()) found = std::ranges::find(header, bare_word(name), bare_word);
  return found == header.end() ? kNoColumn : found - header.begin();
}

std::optional<Ends> find_ends(const Row& header) {
  constexpr std::pair<const char*, const char*> kPairs[] = {{"source", "target"},
                                                            {"source", "destination"},
                                                            {"from", "to"},
                                                            {"src", "dst"},
                                                            {"src", "dest"},
                                                            {"src", "trg"},
                                                            {"src", "tgt"},
                                                            {"origin", "destination"},
                                                            {"sender", "receiver"},
                                                            {"sender", "recipient"},
                                                            {"fromnodeid", "tonodeid"},
                                                            {"fromnode", "tonode"},
                                                            {"fromid", "toid"},
                                                            {"startid", "endid"},
                                                            {"startnode", "endnode"},
                                                            {"tail", "head"},
                                                            {"sourceid", "targetid"},
                                                            {"sourcenode", "targetnode"},
                                                            {"ego", "alter"},
                                                            {"von", "nach"},
                                                            {"quelle", "ziel"},
                                                            {"source", "cible"},
                                                            {"origen", "destino"},
                                                            {"id1", "id2"},
                                                            {"node1", "node2"},
                                                            {"nodea", "nodeb"},
                                                            {"protein1", "protein2"},
                                                            {"gene1", "gene2"},
                                                            {"preferrednamea", "preferrednameb"},
                                                            {"var1", "var2"}};
  Row words(header.size());
  std::ranges::transform(header, words.begin(), bare_word);
  for (const auto& [source, target] : kPairs) {
    const Ends ends{std::ranges::find(words, source) - words.begin(),
                    std::ranges::find(words, target) - words.begin()};
    if (std::max(ends.first, ends.second) >= words.size()) continue;
    // Arcs run from tail to head, and the facts of a knowledge graph from head to tail. Both list them in
    // turn.
    return words[ends.first] == "tail" ? Ends(std::minmax(ends.first, ends.second)) : ends;
  }
  return std::nullopt;
}

std::vector<Ends> paired_columns(const Row& header) {
  constexpr std::pair<std::string_view, std::string_view> kMarks[] = {
      {"a", "b"}, {"1", "2"},     {"x", "y"},           {"i", "j"},
      {"u", "v"}, {"from", "to"}, {"source", "target"}, {"src", "dst"}};
  constexpr std::size_t kWidest = 200;
  std::vector<Ends> pairs;
  Row words(std::min(header.size(), kWidest));
  std::transform(header.begin(), header.begin() + std::ssize(words), words.begin(), bare_word);
  for (std::size_t column = 0; column < words.size(); ++column) {
    const std::string& word = words[column];
    for (const auto& [first, second] : kMarks) {
      std::string twin;
      if (word.starts_with(first)) twin = std::string(second) + word.substr(first.size());
      if (word.ends_with(first)) twin = word.substr(0, word.size() - first.size()) + std::string(second);
      const std::size_t other = std::ranges::find(words, twin) - words.begin();
      if (!twin.empty() && other < words.size()) pairs.emplace_back(column, other);
    }
  }
  return pairs;
}

int weight_rank(std::string_view name) {
  // A unit may follow.
  if (name.ends_with(')') || name.ends_with(']')) name = name.substr(0, name.find_last_of("(["));
  if (is_one_of(name, {"weight", "weights", "edgeweight", "gewicht", "poids", "peso", "combinedscore"}))
    return 2;
  return is_one_of(name, {"value", "w", "wt", "strength"}) ? 1 : 0;
}

bool describes_edges(std::string_view name) {
  return is_one_of(name,
                   {"t",           "ts",       "time",         "timestamp", "date",     "datetime", "day",
                    "year",        "month",    "week",         "wave",      "period",   "layer",    "layerid",
                    "interaction", "relation", "relationship", "predicate", "edgetype", "edgeid",   "suid"});
}

bool names_nodes(std::string_view name) {
  return is_one_of(name,
                   {"id", "node", "nodeid", "name", "nodename", "label", "vertex", "sharedname", "suid"});
}

bool describes_nodes(std::string_view name) {
  return names_nodes(name) || is_one_of(name, {"group", "community", "cluster", "degree", "modularityclass"});
}

bool names_p_values(std::string_view name) {
  const std::string word = bare_word(name);
  return word.find("pval") != std::string::npos || word.find("qval") != std::string::npos ||
         is_one_of(name, {"p", "q", "padj", "adjp", "padjust", "padjusted", "fdr", "sig", "significance"});
}

bool sounds_like_column(std::string_view name) {
  const std::string word = bare_word(name);
  return std::ranges::any_of(
      std::initializer_list<const char*>{"name", "node", "vertex", "gene", "protein", "user", "person",
                                         "author", "actor", "source", "target", "column", "follow", "friend"},
      [&](const char* part) { return word.find(part) != std::string::npos; });
}

}  // namespace modcsa::io
