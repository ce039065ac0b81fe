#pragma once

#include <nlohmann/json.hpp>

#include "io/text/lines.hpp"

namespace modcsa::io {

/// Throws for JSON that is damaged, or nests past the limit.
template <class Json = nlohmann::json>
Json parse_json_document(std::string_view text) {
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
  if (document.is_discarded()) throw Error("the JSON is damaged or cut short, or holds NaN");
  return document;
}

}  // namespace modcsa::io
