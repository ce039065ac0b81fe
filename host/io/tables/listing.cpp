#include "io/tables/listing.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <unordered_set>
#include <utility>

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

Attribute* Listing::kept_attribute(std::vector<Attribute>& kept, std::string_view name) const {
  // They are looked up one by one.
  constexpr std::size_t kMostAttributes = 1000;
  if (!options.keep_attributes || name.empty()) return nullptr;
  if (const auto known = std::ranges::find(kept, name, &Attribute::name); known != kept.end()) return &*known;
  if (kept.size() == kMostAttributes)
    throw Error(fmt::format("the attributes are past the limit of {} that GraphML output keeps; write a .tsv",
                            kMostAttributes));
  return &kept.emplace_back(Attribute{std::string(name)});
}

void Listing::keep(std::vector<Attribute>& kept, std::string_view name, std::string_view value,
                   std::size_t first, std::size_t end) const {
  if (value.find_first_not_of(" \t\n") == std::string::npos) return;
  Attribute* const attribute = kept_attribute(kept, name);
  for (std::size_t index = first; attribute != nullptr && index < end; ++index)
    attribute->values.emplace_back(index, value);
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

void Listing::refuse_index(std::uint32_t count, std::string_view text, std::size_t line, std::uint64_t base) {
  if (text.empty()) fail_at(line, "a node is missing; the file may be cut short");
  if (!to_count(text)) fail_at(line, "{} is not a node number", shown(text));
  fail_at(line, "node {} of {} is out of range; nodes count from {} in this file", text, count, base);
}

double Listing::weight(std::string_view text, std::size_t line) {
  gave_weights = true;
  if (text.size() == 1 && text[0] >= '0' && text[0] <= '9' && !options.graph.unweighted) {
    any_whole_ = true;
    return text[0] - '0';
  }
  std::string plain;
  if (!options.decimal.empty()) {
    plain = text;
    std::erase(plain, options.decimal == "point" ? ',' : '.');
    text = plain;
  }
  if (const std::size_t place = from_fortran ? text.find_first_of("Dd") : std::string::npos;
      place != std::string::npos) {
    plain = std::string(text).replace(place, 1, "e");
    text = plain;
  }
  const auto value = to_number(text);
  const bool takes_signs = options.graph.negatives != Negatives::kRefuse;
  if (options.graph.unweighted) return value == 0.0 ? 0 : takes_signs && value.value_or(1) < 0 ? -1 : 1;
  const char* const way_out =
      dense ? "correct it, or make it 0 for no link"
            : "correct it, export plain numbers, or pass --unweighted to count every edge as 1";
  if (text.empty()) fail_at(line, "the weight is missing; {}", way_out);
  if (!value && text.find_first_not_of("0123456789.,") == std::string::npos)
    fail_at(line, "the weight {} may have its thousands grouped; pass --decimal point or --decimal comma",
            shown(text));
  if (!value || std::isnan(*value)) fail_at(line, "the weight {} is not a number; {}", shown(text), way_out);
  if (std::isinf(*value)) fail_at(line, "the weight {} is infinite; {}", shown(text), way_out);
  if (*value < 0 && !takes_signs)
    refuse_negative(fmt::format("line {}: negative weight {}", line, shown(text)));
  if (options.decimal.empty()) check_marks(text, line);
  return *value;
}

void Listing::refuse_negative(const std::string& where) const {
  throw Error(
      fmt::format("{}; pass --negatives signed or asymmetric to count such edges against a community, or "
                  "--negatives drop{}",
                  where, dense ? "" : ", or --unweighted to count every edge as 1"));
}

void Listing::check_marks(std::string_view text, std::size_t line) {
  const std::size_t at = text.find_first_of(".,");
  any_whole_ = any_whole_ || at == std::string::npos;
  if (at == std::string::npos) return;
  const char mark = text[at];
  if (std::exchange(decimal_mark_, mark) == (mark == '.' ? ',' : '.'))
    fail_at(line,
            "the weight {} mixes decimal points and commas with earlier ones; pass --decimal point or "
            "--decimal comma, if the other mark groups thousands",
            shown(text));
  if (first_mark_.empty()) first_mark_ = fmt::format("line {}: {}", line, shown(text));
  const std::size_t first = text[0] == '-' ? 1 : 0;
  marks_may_group_ =
      marks_may_group_ && text.size() == at + 4 && at > first && at <= first + 3 && text[first] != '0';
}

double Listing::cell(std::string_view text, std::size_t line, bool diagonal) {
  list.dense = dense = true;
  if (text.empty() || text == "0") return 0;
  const auto value = to_real(text);
  if (value ? std::isnan(*value) || (diagonal && std::isinf(*value)) : marks_a_gap(text)) {
    ++gaps_;
    return 0;
  }
  if (const auto truth = value ? std::nullopt : to_truth(text)) return *truth;
  if (!value && options.graph.unweighted)
    fail_at(line, "the cell {} is not a number; make it 1 for a link, or 0", shown(text));
  return weight(text, line);
}

double Listing::cell(double value, bool diagonal) {
  gave_weights = dense = true;
  if (std::isnan(value) || (diagonal && std::isinf(value))) {
    ++gaps_;
    return 0;
  }
  if (value < 0 && options.graph.negatives == Negatives::kRefuse && !options.graph.unweighted)
    refuse_negative(fmt::format("negative weight {}", value));
  return value;
}

void Listing::finish() const {
  if (decimal_mark_ == ',' && marks_may_group_ && !expects_commas)
    throw Error(first_mark_ +
                " may have a decimal comma or grouped thousands; pass --decimal comma, or --decimal point "
                "for thousands");
  if (decimal_mark_ == '.' && marks_may_group_ && expects_commas && any_whole_)
    throw Error(first_mark_ +
                " may have a decimal point or grouped thousands; pass --decimal point, or --decimal comma "
                "for thousands");
  if (decimal_mark_ == ',') notify(first_mark_ + " is read with a decimal comma");
  if (gaps_ > 0)
    notify(fmt::format("{} missing value{} read as no link", gaps_, gaps_ == 1 ? " is" : "s are"));
  if (two_mode && !options.graph.bipartite)
    notify("this two-mode network is read as an ordinary graph (--bipartite keeps its modes)");
  if (const auto zeros = std::ranges::count(list.weights, 0.0); zeros > 0)
    notify(fmt::format("dropped {} edge{} of weight zero", zeros, zeros == 1 ? "" : "s"));
}

std::size_t Listing::choose_member(std::vector<std::string> names, const char* kind) {
  took_member = true;
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (is_chosen(names[index], index) && (names.size() == 1 || !options.member.empty())) return index;
    if (names[index].empty()) names[index] = std::to_string(index + 1);
  }
  if (names.empty()) return 0;
  ask_for_member(
      fmt::format("{} {}", options.member.empty() ? "the file holds several" : "--member names none of its",
                  kind),
      names);
}

void ask_for_member(const std::string& cause, const std::vector<std::string>& names) {
  constexpr std::size_t kListed = 20;
  std::vector<std::string> listed;
  for (const std::string& name : std::span(names).first(std::min(names.size(), kListed)))
    listed.push_back(shown(name));
  throw Error(fmt::format("{}: {}{}; pass the one to read, as in --member {}", cause, fmt::join(listed, ", "),
                          names.size() > kListed ? " and more" : "", listed.front()));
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

bool marks_a_gap(std::string_view text) {
  constexpr std::string_view kMarks[] = {"NA",      "N/A",     "n/a",    "NaN",  "nan",  "NULL",
                                         "null",    "None",    "-",      "<NA>", "#N/A", "#REF!",
                                         "#DIV/0!", "#VALUE!", "#NAME?", "\\N"};
  return std::ranges::find(kMarks, text) != std::end(kMarks);
}

}  // namespace modcsa::io
