#include <nlohmann/json.hpp>

#include "io/partition/partition_file.hpp"
#include "io/text/decode.hpp"
#include "io/text/names.hpp"
#include "io/text/rows.hpp"
#include "io/text/xml.hpp"

namespace modcsa {
namespace io {
namespace {

bool names_community(std::string_view text) {
  const std::string word = lower(text);
  return word == "community" || word == "cluster" || word == "membership" || word == "modularity_class" ||
         word == "module" || word == "group" || word == "partition";
}

void parse_json(std::string_view text, PartitionFile& file, NameTable& labels) {
  const auto shallow = [](int depth, nlohmann::json::parse_event_t, const nlohmann::json&) {
    if (depth > static_cast<int>(kMaxNesting))
      throw Error(fmt::format("the JSON nests deeper than the limit of {}", kMaxNesting));
    return true;
  };
  const auto document = nlohmann::json::parse(text, shallow, false);
  if (document.is_discarded()) throw Error("the JSON is damaged or cut short");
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
}

void parse_graphml(std::string_view text, PartitionFile& file, NameTable& labels) {
  std::string key;
  const auto on_close = [&](const XmlElement& element, const XmlElement& parent) {
    if (element.name == "key" && key.empty() && names_community(element.find("attr.name").value_or("")))
      key = element.get("id");
    if (element.name == "data" && parent.name == "node" && element.find("key") == key)
      file.labels.push_back(labels.intern(trim(element.text)));
    if (element.name != "node") return;
    file.names.emplace_back(element.get("id"));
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

void parse_table(std::string_view text, PartitionFile& file, NameTable& labels) {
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
  for (bool more = !header || rows.next(); more; more = rows.next()) {
    if (rows.comment() && !header) continue;
    if (rows.comment()) rows.split_comment();
    if (rows.field(column).empty() || (!named && rows.fields().size() > 1)) {
      if (rows.comment()) continue;
      fail_at(rows.line(), "a row needs {}",
              named ? "a node and its community" : "one community, as the first has");
    }
    file.labels.push_back(labels.intern(rows.field(column)));
    std::string_view name = rows.field(name_column);
    if (separator != '\t' && name.starts_with('\'') && needs_defusing(name)) name.remove_prefix(1);
    if (named) file.names.emplace_back(name);
  }
}

}  // namespace

PartitionFile parse_partition(std::string bytes) {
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
    parse_table(text, file, labels);
  }
  if (file.labels.empty()) throw Error("the partition has no nodes");
  file.label_names = std::move(labels.names);
  return file;
}

PartitionFile load_partition(const std::string& path) {
  return naming_file(path, [&] { return parse_partition(read_bytes(path)); });
}

Membership align(const PartitionFile& file, const std::vector<std::string>& names, bool allow_others) {
  std::unordered_map<std::string_view, std::uint32_t> labels;
  for (std::size_t row = 0; row < file.names.size(); ++row) {
    if (!labels.emplace(file.names[row], file.labels[row]).second)
      throw Error(
          fmt::format("the node {} is listed twice; a node has one community", shown(file.names[row])));
  }
  Membership membership;
  for (const std::string& name : names) {
    const auto entry = labels.extract(name);
    if (entry.empty())
      throw Error(fmt::format("the node {} has no community; the partition may belong to another graph",
                              shown(name)));
    membership.push_back(entry.mapped());
  }
  if (!allow_others && !labels.empty())
    throw Error(fmt::format("the node {} is unknown; the partition may belong to another graph",
                            shown(labels.begin()->first)));
  return membership;
}

Membership align(const PartitionFile& file, const Graph& graph) {
  if (!file.names.empty()) {
    std::vector<std::string> names(graph.nodes());
    for (std::uint32_t node = 0; node < graph.nodes(); ++node) names[node] = graph.name(node);
    return align(file, names, graph.listed_nodes() > graph.nodes());
  }
  if (file.labels.size() == graph.nodes()) return file.labels;
  if (file.labels.size() != graph.listed_nodes())
    throw Error(
        fmt::format("it has {} labels, and the graph has {} nodes", file.labels.size(), graph.nodes()));
  Membership membership(graph.nodes());
  for (std::uint32_t node = 0; node < graph.nodes(); ++node)
    membership[node] = file.labels[graph.listed_index(node)];
  return membership;
}

}  // namespace io

Membership read_partition(const std::string& path, const Graph& graph) {
  const io::PartitionFile file = io::load_partition(path);
  return naming_file(path, [&] { return io::align(file, graph); });
}

}  // namespace modcsa
