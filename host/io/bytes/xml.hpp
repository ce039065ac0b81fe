// A thin event interface over expat.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace modcsa::io {

struct XmlElement {
  std::string name;  ///< Without its namespace prefix.
  std::vector<std::pair<std::string, std::string>> attributes;
  std::string text;  ///< Complete only when the element closes.
  std::size_t line = 0;

  [[nodiscard]] std::optional<std::string_view> find(std::string_view attribute) const;
  /// Throws if it is absent.
  [[nodiscard]] std::string_view get(std::string_view attribute) const;
};

/// Receives an element and its parent, which for the root has no name.
using XmlHandler = std::function<void(const XmlElement& element, const XmlElement& parent)>;

/// Parses UTF-8. Entity declarations are refused, so nothing is fetched or expanded.
void parse_xml(std::string_view text, const XmlHandler& on_open, const XmlHandler& on_close);

/// Escapes text for XML or HTML, in content or in a quoted attribute.
std::string escape_markup(std::string_view text);

/// False if the text has a character that XML cannot hold, which escape_markup replaces.
bool fits_xml(std::string_view text);

}  // namespace modcsa::io
