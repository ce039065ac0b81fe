#include "io/formats/listing.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>

namespace modcsa::io {

void Listing::declare_nodes(std::string_view text, std::size_t line) {
  if (text.empty() || text.find_first_not_of("0123456789") != std::string::npos)
    fail_at(line, "{} is not a number of nodes", shown(text));
  const std::uint64_t count = to_count(text).value_or(UINT64_MAX);
  if (count > kMaxNodes) fail_at(line, "{} nodes are past the limit of {}", text.substr(0, 40), kMaxNodes);
  list.nodes = static_cast<std::uint32_t>(count);
}

void Listing::refuse_index(std::string_view text, std::size_t line) const {
  if (text.empty()) fail_at(line, "a node is missing; the file may be cut short");
  if (!to_count(text)) fail_at(line, "{} is not a node number", shown(text));
  fail_at(line, "node {} of {} is out of range; nodes count from 1 to the number declared", text, list.nodes);
}

double Listing::weight(std::string_view text, std::size_t line) {
  gave_weights = true;
  if (text.size() == 1 && text[0] >= '0' && text[0] <= '9' && !options.graph.unweighted) return text[0] - '0';
  const auto value = to_real(text);
  if (options.graph.unweighted) return value == 0.0 ? 0 : 1;
  constexpr const char* kWayOut = "correct it, or pass --unweighted to ignore the weights";
  if (text.empty()) fail_at(line, "the weight is missing; {}", kWayOut);
  if (!value || std::isnan(*value)) fail_at(line, "the weight {} is not a number; {}", shown(text), kWayOut);
  if (std::isinf(*value)) fail_at(line, "the weight {} is infinite; {}", shown(text), kWayOut);
  if (*value < 0) fail_at(line, "negative weight {}; {}", shown(text), kWayOut);
  for (const char mark : text) {
    if (mark != '.' && mark != ',') continue;
    if (decimal_mark_ != 0 && decimal_mark_ != mark) {
      fail_at(line,
              "the weight {} mixes decimal points and commas with earlier ones; use one mark, and no "
              "thousands separator",
              shown(text));
    }
    if (decimal_mark_ == 0 && mark == ',')
      notify(fmt::format("line {}: {} is read with a decimal comma", line, shown(text)));
    decimal_mark_ = mark;
  }
  return *value;
}

bool Listing::name_nodes(std::vector<std::string> labels) {
  const auto named = std::ranges::count_if(labels, [](const std::string& label) { return !label.empty(); });
  if (named == 0) return false;
  if (named < list.nodes ||
      std::unordered_set<std::string_view>(labels.begin(), labels.end()).size() < list.nodes) {
    notify("some node labels are missing or repeated, so nodes are named by their ids");
    return false;
  }
  list.names = std::move(labels);
  return true;
}

int weight_rank(std::string_view name) {
  const std::string word = lower(trim(name));
  for (const char* sure :
       {"weight", "weights", "edge_weight", "edge weight", "edgeweight", "gewicht", "poids", "peso"}) {
    if (word == sure) return 2;
  }
  return word == "value" || word == "w" || word == "wt" || word == "strength" ? 1 : 0;
}

}  // namespace modcsa::io
