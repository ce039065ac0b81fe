#include "io/tables/edge_layout.hpp"

namespace modcsa::io {

bool is_konect_header(std::string_view comment) {
  const auto kind = take_word(comment);
  return (kind == "sym" || kind == "asym" || kind == "bip") && !take_word(comment).empty();
}

std::optional<std::pair<std::string_view, std::string_view>> split_joined(std::string_view cell) {
  const std::size_t open = cell.find(" (");
  const std::size_t close = cell.find(") ", open);
  if (close == std::string::npos || cell.find(" (", open + 1) != std::string::npos) return std::nullopt;
  return std::pair(cell.substr(0, open), cell.substr(close + 2));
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
