#include "io/bytes/decode.hpp"
#include "io/bytes/json.hpp"
#include "io/bytes/xml.hpp"
#include "io/partition/partition_file.hpp"
#include "io/text/names.hpp"
#include "io/text/rows.hpp"

namespace modcsa {
namespace io {
namespace {

bool names_community(std::string_view text) {
  const std::string word = lower(text);
  return word == "community" || word == "cluster" || word == "membership" || word == "modularity_class" ||
         word == "module" || word == "group" || word == "partition";
}

void parse_json(std::string_view text, PartitionFile& file, NameTable& labels) {
  const auto document = parse_json_document(text);
  const auto as_text = [](const nlohmann::json& value) {
    if (!value.is_string() && !value.is_number())
      throw Error("nodes and communities must be JSON strings or numbers");
    return value.is_string() ? value.get<std::string>() : value.dump();
  };
  if (!document.is_array() && !(document.contains("membership") && document["membership"].is_array())) {
    throw Error("the JSON has no 'membership' array; with -o, the partition is in that file instead");
  }
  for (const auto& label : document.is_array() ? document : document["membership"])
    file.labels.push_back(labels.intern(as_text(label)));
  if (!document.contains("nodes")) return;
  for (const auto& name : document["nodes"]) file.names.push_back(as_text(name));
  if (file.names.size() != file.labels.size()) throw Error("'nodes' and 'membership' differ in length");
  for (const auto& [key, values] : {std::pair("modes", &file.modes), std::pair("layers", &file.layers)}) {
    if (!document.contains(key) || !document[key].is_array() || document[key].size() != file.names.size())
      continue;
    for (const auto& value : document[key]) values->push_back(as_text(value));
  }
}

void parse_graphml(std::string_view text, PartitionFile& file, NameTable& labels) {
  std::string key;
  std::size_t nodes = 0;
  const auto on_close = [&](const XmlElement& element, const XmlElement& parent) {
    if (element.name == "key" && key.empty() && names_community(element.find("attr.name").value_or("")))
      key = element.get("id");
    if (element.name == "data" && parent.name == "node" && element.find("key") == key)
      file.labels.push_back(labels.intern(trim(element.text)));
    if (element.name == "data" && parent.name == "node") {
      const auto own = element.find("key");
      if (own == "copy_of") file.names.emplace_back(element.text);
      if (own == "mode") file.modes.emplace_back(element.text);
      if (own == "layer") file.layers.emplace_back(element.text);
    }
    if (element.name != "node") return;
    if (file.names.size() == nodes++) file.names.emplace_back(element.get("id"));
    if (file.names.size() != file.labels.size())
      fail_at(element.line, "the node needs one 'community' attribute");
  };
  parse_xml(
      text, [](const XmlElement&, const XmlElement&) {}, on_close);
}

void parse_clu(std::string_view text, PartitionFile& file, NameTable& labels) {
  Lines lines(text);
  std::uint64_t promised = 0;
  for (std::string_view line; lines.next_content(line);) {
    const auto word = take_word(line);
    if (lower(word) == "*vertices") promised = to_count(take_word(line)).value_or(0);
    if (!word.starts_with('*')) file.labels.push_back(labels.intern(word));
  }
  if (promised != file.labels.size())
    fail_at(lines.number(), "{} vertices promised, {} found; the file may be cut short", promised,
            file.labels.size());
}

bool names_node(std::string_view text) {
  return lower(text) == "node" || lower(text) == "id";
}

/// The line of a header that stands below a title, and otherwise 0.
std::size_t header_line(std::string_view text, char separator) {
  Rows rows(text, separator);
  for (std::size_t row = 0; row < kMostTitleRows && rows.next_data(); ++row) {
    if (std::ranges::any_of(rows.fields(), names_node) && std::ranges::any_of(rows.fields(), names_community))
      return rows.line();
  }
  return 0;
}

void parse_table(std::string_view text, PartitionFile& file, NameTable& labels, bool partial) {
  char separator = detect_separator(text);
  if (text.starts_with("node\t") || text.starts_with("node,")) separator = text[4];
  Rows rows(text, separator);
  const std::size_t first_line = header_line(text, separator);
  do {
    if (!rows.next_data()) return;
  } while (rows.line() < first_line);
  const std::vector<std::string> top = rows.copy();
  const auto titled = std::ranges::find_if(top, names_community);
  const bool named = top.size() > 1;
  const std::size_t column = titled == top.end() ? static_cast<std::size_t>(named) : titled - top.begin();
  const std::size_t name_column = column == 0 || (top[0].empty() && column > 1) ? 1 : 0;
  const bool header = titled != top.end() || names_node(top[0]);
  const auto column_named = [&](const char* title) -> std::size_t {
    return header ? std::ranges::find(top, title, lower) - top.begin() : top.size();
  };
  const std::size_t mode_column = column_named("mode");
  const std::size_t layer_column = column_named("layer");
  const auto text_at = [&](std::size_t place) {
    const std::string_view value = rows.field(place);
    return value.substr(separator != '\t' && value.starts_with('\'') && needs_defusing(value) ? 1 : 0);
  };
  for (bool more = !header || rows.next(); more; more = rows.next()) {
    if (rows.comment() && !header) continue;
    if (rows.comment()) rows.split_comment();
    if (partial && named &&
        (rows.field(column).empty() || rows.field(column) == "NA" || lower(rows.field(column)) == "nan"))
      continue;
    if (rows.field(column).empty() || (!named && rows.fields().size() > 1)) {
      if (rows.comment()) continue;
      fail_at(rows.line(), "a row needs {}",
              named ? "a node and its community" : "one community, as the first has");
    }
    file.labels.push_back(labels.intern(rows.field(column)));
    if (named) file.names.emplace_back(text_at(name_column));
    if (mode_column < top.size()) file.modes.emplace_back(text_at(mode_column));
    if (layer_column < top.size()) file.layers.emplace_back(text_at(layer_column));
  }
}

}  // namespace

PartitionFile parse_partition(std::string bytes, bool partial) {
  const std::string text = decode(std::move(bytes), "", {});
  std::string_view first;
  Lines(text).next_content(first);
  PartitionFile file;
  NameTable labels;
  if (first.starts_with('{') || first.starts_with('[')) {
    parse_json(text, file, labels);
  } else if (first.starts_with("<?xml") || first.starts_with("<graphml")) {
    parse_graphml(text, file, labels);
  } else if (first.starts_with('*')) {
    parse_clu(text, file, labels);
  } else {
    parse_table(text, file, labels, partial);
  }
  if (file.labels.empty()) throw Error("the partition has no nodes");
  file.label_names = std::move(labels.names);
  return file;
}

PartitionFile load_partition(const std::string& path, bool partial) {
  return naming_file(path, [&] { return parse_partition(read_bytes(path), partial); });
}

}  // namespace io

Membership read_partition(const std::string& path, const Graph& graph) {
  const io::PartitionFile file = io::load_partition(path);
  return naming_file(path, [&] { return io::align(file, graph); });
}

Membership read_fixed(const std::string& path, const Graph& graph) {
  const io::PartitionFile file = io::load_partition(path, true);
  return naming_file(path, [&] { return io::align_some(file, graph); });
}

}  // namespace modcsa
