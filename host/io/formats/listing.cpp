#include "io/formats/listing.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "support/machine.hpp"

namespace modcsa::io {

void Listing::declare_nodes(std::string_view text, std::size_t line) {
  if (text.empty() || text.find_first_not_of("0123456789") != std::string::npos)
    fail_at(line, "{} is not a number of nodes", shown(text));
  const std::uint64_t count = to_count(text).value_or(UINT64_MAX);
  if (count > kMaxNodes) fail_at(line, "{} nodes are past the limit of {}", text.substr(0, 40), kMaxNodes);
  list.nodes = static_cast<std::uint32_t>(count);
}

void Listing::end_layer(std::string_view name, std::size_t line) {
  if (name.empty()) fail_at(line, "the edge has no layer; give it one, or remove it");
  const std::uint32_t layer = layers_.intern(name);
  if (layer == kMaxLayers)
    fail_at(line, "the layers are past the limit of {}; group them, as by day or year", kMaxLayers);
  if (layer == list.layer_names.size()) list.layer_names.emplace_back(name);
  list.layers.resize(list.edges.size(), layer);
}

void Listing::declare_modes(std::uint64_t rows, std::uint64_t columns,
                            const std::vector<std::string>& row_names,
                            const std::vector<std::string>& column_names) {
  if (rows > kMaxNodes || columns > kMaxNodes - rows)
    throw Error(
        fmt::format("{} rows and {} columns are past the limit of {} nodes", rows, columns, kMaxNodes));
  require_memory((rows + columns) * 128, "naming the rows and columns");
  two_mode = true;
  list.nodes = static_cast<std::uint32_t>(rows + columns);
  list.modes.assign(rows, 1);
  list.modes.resize(list.nodes, 2);
  // In an ordinary graph only its name tells a row from a column.
  const std::unordered_set<std::string_view> known(row_names.begin(), row_names.end());
  const bool clash =
      !options.graph.bipartite &&
      (row_names.empty() || column_names.empty() ||
       std::ranges::any_of(column_names, [&](const std::string& name) { return known.contains(name); }));
  const auto name_all = [&](const char* kind, std::uint64_t count, const std::vector<std::string>& names) {
    for (std::uint64_t index = 0; index < count; ++index)
      list.names.push_back((clash ? kind : "") + (names.empty() ? std::to_string(index + 1) : names[index]));
  };
  name_all("row ", rows, row_names);
  name_all("column ", columns, column_names);
}

void Listing::refuse_index(std::uint32_t count, std::string_view text, std::size_t line) {
  if (text.empty()) fail_at(line, "a node is missing; the file may be cut short");
  if (!to_count(text)) fail_at(line, "{} is not a node number", shown(text));
  fail_at(line, "node {} of {} is out of range; nodes count from 1 to the number declared", text, count);
}

double Listing::weight(std::string_view text, std::size_t line) {
  gave_weights = true;
  if (text.size() == 1 && text[0] >= '0' && text[0] <= '9' && !options.graph.unweighted) return text[0] - '0';
  const auto value = to_real(text);
  const bool takes_signs = options.graph.negatives != Negatives::kRefuse;
  if (options.graph.unweighted) return value == 0.0 ? 0 : takes_signs && value.value_or(1) < 0 ? -1 : 1;
  constexpr const char* kWayOut = "correct it, or pass --unweighted to ignore the weights";
  if (text.empty()) fail_at(line, "the weight is missing; {}", kWayOut);
  if (!value || std::isnan(*value)) fail_at(line, "the weight {} is not a number; {}", shown(text), kWayOut);
  if (std::isinf(*value)) fail_at(line, "the weight {} is infinite; {}", shown(text), kWayOut);
  if (*value < 0 && !takes_signs)
    fail_at(
        line,
        "negative weight {}; pass --negatives signed or asymmetric to count such edges, or --negatives drop",
        shown(text));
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
