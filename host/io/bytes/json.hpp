#pragma once

#include <nlohmann/json.hpp>

#include "io/text/lines.hpp"

namespace modcsa::io {

/// Without the comments above it, and without the fence that Markdown puts around it.
inline std::string_view bare_json(std::string_view text) {
  for (std::string_view line; true; text.remove_prefix(std::min(line.size() + 1, text.size()))) {
    line = text.substr(0, text.find('\n'));
    const std::string_view words = trim(line);
    if (words.starts_with("```")) text = text.substr(0, text.find("\n```"));
    if (text.empty() || !(words.empty() || words[0] == '#' || words.starts_with("//") ||
                          words.starts_with("```") || (words.starts_with("/*") && words.ends_with("*/"))))
      return text;
  }
}

/// Throws for JSON that is damaged, or nests past the limit.
template <class Json = nlohmann::json>
Json parse_json_document(std::string_view text) {
  text = bare_json(text);
  // The parser's callback could count the depth, but with one it takes quadratic time on a list of objects.
  std::size_t depth = 0;
  bool quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (quoted && text[at] == '\\') {
      ++at;
    } else if (text[at] == '"') {
      quoted = !quoted;
    } else if (!quoted && (text[at] == '[' || text[at] == '{') && ++depth > kMaxNesting) {
      throw Error(fmt::format("the JSON nests deeper than the limit of {}", kMaxNesting));
    } else if (!quoted && (text[at] == ']' || text[at] == '}') && depth > 0) {
      --depth;
    }
  }
  Json document = Json::parse(text, nullptr, false);
  if (!document.is_discarded()) return document;
  // JSON Lines has a record on each line.
  document = Json::array();
  Lines lines(text);
  for (std::string_view line; lines.next_content(line);) {
    if (!document.emplace_back(Json::parse(line, nullptr, false)).is_discarded()) continue;
    if (document.size() > 1)
      fail_at(lines.number(), "this record of JSON Lines is damaged or cut short, or holds NaN");
    throw Error("the JSON is damaged or cut short, or holds NaN");
  }
  return document;
}

}  // namespace modcsa::io
