// Graphviz's DOT language.
#include <set>
#include <utility>

#include "io/formats/all_formats.hpp"
#include "io/formats/attributed.hpp"
#include "support/machine.hpp"

namespace modcsa::io {
namespace {

struct Token {
  std::string text;  ///< Empty for the end, unless it is a name.
  bool is_name = false;
  bool quoted = false;
};

class Tokens {
 public:
  explicit Tokens(std::string_view text) : rest_(text) { take(); }

  [[nodiscard]] const Token& next() const { return next_; }
  [[nodiscard]] std::size_t line() const { return line_; }
  Token take() { return std::exchange(next_, scan()); }
  bool take_mark(std::string_view mark) { return !next_.is_name && next_.text == mark && (take(), true); }
  bool take_word(std::string_view keyword) {
    return next_.is_name && !next_.quoted && lower(next_.text) == keyword && (take(), true);
  }
  std::string take_name() {
    if (!next_.is_name)
      fail_at(line_, "a name must come where {} is; the file is damaged or cut short",
              next_.text.empty() ? "the end" : shown(next_.text));
    std::string name = take().text;
    while (take_mark("+")) name += take().text;
    return name;
  }

 private:
  void skip(std::size_t count) {
    const std::string_view skipped = rest_.substr(0, count);
    line_ += std::ranges::count(skipped, '\n');
    rest_.remove_prefix(skipped.size());
  }

  Token scan() {
    for (skip(rest_.find_first_not_of(" \t\n"));
         rest_.starts_with("//") || rest_.starts_with("/*") || rest_.starts_with('#');
         skip(rest_.find_first_not_of(" \t\n")))
      skip(rest_.starts_with("/*") ? std::min(rest_.find("*/", 2), rest_.size()) + 2 : rest_.find('\n'));
    if (rest_.starts_with('"')) return scan_quoted();
    if (rest_.starts_with('<')) return scan_markup();
    const auto is_arrow = [&](std::size_t at) {
      return rest_.substr(at, 2) == "--" || rest_.substr(at, 2) == "->";
    };
    std::size_t end = 0;
    while (end < rest_.size() && !is_arrow(end) &&
           std::string_view(" \t\n{}[];,=:+\"<").find(rest_[end]) == std::string::npos)
      ++end;
    // A number's exponent may have a sign.
    if (end > 1 && rest_.substr(end - 1, 2) == "e+" && to_real(rest_.substr(0, end - 1)))
      end = std::min(rest_.find_first_not_of("0123456789", end + 1), rest_.size());
    Token token{std::string(rest_.substr(0, end > 0 ? end : is_arrow(0) ? 2 : 1)), end > 0};
    skip(token.text.size());
    return token;
  }

  Token scan_quoted() {
    Token token{"", true, true};
    std::size_t at = 1;
    for (; at < rest_.size() && rest_[at] != '"'; ++at) {
      const char after = rest_[at] == '\\' && at + 1 < rest_.size() ? rest_[at + 1] : '\0';
      if (after == '"' || after == '\\' || after == '\n') ++at;
      if (after != '\n') token.text += rest_[at];
    }
    if (at == rest_.size()) fail_at(line_, "a closing quote is missing; the file is cut short");
    skip(at + 1);
    return token;
  }

  Token scan_markup() {
    std::size_t at = 1;
    for (std::size_t depth = 1; depth > 0; ++at) {
      if (at == rest_.size()) fail_at(line_, "a closing '>' is missing; the file is cut short");
      depth += rest_[at] == '<' ? 1 : rest_[at] == '>' ? -1 : 0;
    }
    Token token{std::string(rest_.substr(1, at - 2)), true, true};
    skip(at);
    return token;
  }

  std::string_view rest_;
  std::size_t line_ = 1;
  Token next_;
};

class DotReader {
 public:
  DotReader(Tokens& tokens, Listing& listing) : tokens_(tokens), graph_(listing) {}

  /// Returns the graph's name.
  std::string read_kind() {
    strict_ = tokens_.take_word("strict");
    directed_ = tokens_.take_word("digraph");
    if (!directed_ && !tokens_.take_word("graph"))
      fail_at(tokens_.line(), "DOT begins with 'graph' or 'digraph'; --format names another format");
    return tokens_.next().text == "{" ? "" : tokens_.next().text;
  }
  void read_body(bool chosen) {
    read_block({}, 0);
    if (chosen) graph_.finish(directed_ ? Direction::kOneWay : Direction::kTwoWay, false);
  }

 private:
  using Attributes = std::map<std::string, std::string>;
  using Nodes = std::vector<std::string>;

  /// From its optional name on. Returns its nodes.
  Nodes read_block(Attributes defaults, std::size_t depth) {
    if (depth == kMaxNesting)
      fail_at(tokens_.line(), "subgraphs nest deeper than the limit of {}", kMaxNesting);
    if (tokens_.next().is_name) tokens_.take_name();
    if (!tokens_.take_mark("{")) fail_at(tokens_.line(), "a '{{' must come here");
    std::set<std::string> seen;
    Nodes all;
    while (!tokens_.take_mark("}")) {
      if (tokens_.take_mark(";") || tokens_.take_mark(",")) continue;
      if (tokens_.take_word("edge")) {
        defaults = read_attributes(std::move(defaults));
      } else if (tokens_.take_word("node") || tokens_.take_word("graph")) {
        read_attributes({});
      } else {
        for (std::string& node : read_statement(defaults, depth)) {
          if (depth > 0 && seen.insert(node).second) all.push_back(std::move(node));
        }
      }
    }
    return all;
  }

  Attributes read_attributes(Attributes attributes) {
    while (tokens_.take_mark("[")) {
      while (!tokens_.take_mark("]")) {
        if (tokens_.take_mark(",") || tokens_.take_mark(";")) continue;
        const std::string key = tokens_.take_name();
        attributes[key] = tokens_.take_mark("=") ? tokens_.take_name() : "true";
      }
    }
    return attributes;
  }

  /// Empty for an attribute of the graph.
  Nodes read_end(const Attributes& defaults, std::size_t depth) {
    if (tokens_.take_word("subgraph") || (!tokens_.next().is_name && tokens_.next().text == "{"))
      return read_block(defaults, depth + 1);
    const std::string name = tokens_.take_name();
    if (tokens_.take_mark("=")) {
      tokens_.take_name();
      return {};
    }
    while (tokens_.take_mark(":")) tokens_.take_name();  // Its port.
    graph_.mention_node(name, tokens_.line());
    Nodes nodes{name};
    while (tokens_.take_mark(",") && tokens_.next().is_name)
      graph_.mention_node(nodes.emplace_back(tokens_.take_name()), tokens_.line());
    return nodes;
  }

  Nodes read_statement(const Attributes& defaults, std::size_t depth) {
    const std::size_t line = tokens_.line();
    std::vector<Nodes> ends{read_end(defaults, depth)};
    while (tokens_.take_mark("--") || tokens_.take_mark("->")) ends.push_back(read_end(defaults, depth));
    const Attributes attributes = read_attributes(ends.size() > 1 ? defaults : Attributes());
    for (const auto& [key, value] : attributes) {
      if (ends.size() == 1 && ends[0].size() == 1 && value != "\\N") graph_.node_attribute(key, value);
    }
    Nodes all = ends[0];
    for (std::size_t end = 1; end < ends.size(); ++end) {
      edges_ += ends[end - 1].size() * ends[end].size();
      if (ends[end].size() > 1 || ends[end - 1].size() > 1)
        require_memory(128 * edges_, "the edges between these subgraphs");
      for (const std::string& source : ends[end - 1]) {
        for (const std::string& target : ends[end]) add_edge(source, target, attributes, line);
      }
      all.insert(all.end(), ends[end].begin(), ends[end].end());
    }
    return all;
  }

  void add_edge(const std::string& source, const std::string& target, const Attributes& attributes,
                std::size_t line) {
    const bool turned = !directed_ && target < source;
    if (strict_ && !pairs_.emplace(turned ? target : source, turned ? source : target).second) return;
    graph_.add_edge(source, target, Direction::kUnstated, line);
    for (const auto& [key, value] : attributes) graph_.edge_attribute(key, value);
  }

  Tokens& tokens_;
  AttributedGraph graph_;
  std::set<std::pair<std::string, std::string>> pairs_;  ///< A strict graph has each once.
  std::uint64_t edges_ = 0;
  bool strict_ = false;
  bool directed_ = false;
};

}  // namespace

bool announces_dot(std::string_view text, std::string_view /*path*/) try {
  Tokens tokens(text.substr(0, 1U << 16U));
  tokens.take_word("strict");
  if (!tokens.take_word("graph") && !tokens.take_word("digraph")) return false;
  if (tokens.next().is_name) tokens.take();
  return tokens.take_mark("{");
} catch (const Error&) {
  return false;
}

void read_dot(std::string_view text, Listing& listing) {
  Tokens tokens(text);
  std::vector<std::string> names;
  do {
    // Only the name tells whether this is the chosen graph, so a copy of the tokens looks ahead.
    Listing other(listing.options);
    Tokens ahead = tokens;
    names.push_back(DotReader(ahead, other).read_kind());
    const bool chosen = listing.is_chosen(names.back(), names.size() - 1) && listing.list.nodes == 0;
    DotReader reader(tokens, chosen ? listing : other);
    reader.read_kind();
    reader.read_body(chosen);
    tokens.take_mark(";");
  } while (tokens.next().is_name);
  listing.choose_member(names, "graphs");
}

Format dot_format() {
  return {.name = "dot",
          .read = read_dot,
          .announces = announces_dot,
          .has_attributes = true,
          .extensions = {".dot", ".gv"},
          .example = "graph { a -- b -- c }"};
}

}  // namespace modcsa::io
