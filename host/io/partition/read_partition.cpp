#include "io/bytes/archives.hpp"
#include "io/bytes/decode.hpp"
#include "io/bytes/json.hpp"
#include "io/bytes/xml.hpp"
#include "io/partition/partition_file.hpp"

namespace modcsa {
namespace io {
namespace {

void parse_json(std::string_view text, GivenPartition& file) {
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
    add_label(file, label.is_null() ? "" : as_text(label));
  for (const auto& [key, value] : document.items()) {
    if (document.is_object() && key != "membership" && key != "nodes" && key != "modes" && key != "layers" &&
        key != "next_id")
      file.further.push_back(key);
  }
  if (document.contains("next_id")) file.next_id = to_count(as_text(document["next_id"])).value_or(0);
  if (!document.contains("nodes")) return;
  for (const auto& name : document["nodes"]) file.names.push_back(as_text(name));
  if (file.names.size() != file.labels.size()) throw Error("'nodes' and 'membership' differ in length");
  for (const auto& [key, values] : {std::pair("modes", &file.modes), std::pair("layers", &file.layers)}) {
    if (!document.contains(key) || !document[key].is_array() || document[key].size() != file.names.size())
      continue;
    for (const auto& value : document[key]) values->push_back(as_text(value));
  }
}

void parse_graphml(std::string_view text, const std::string& wanted, GivenPartition& file) {
  std::string key;
  std::size_t nodes = 0;
  std::string name_key;
  file.further.emplace_back("a graph");
  const auto on_close = [&](const XmlElement& element, const XmlElement& parent) {
    const std::string_view title = element.find("attr.name").value_or("");
    if (element.name == "key" && key.empty() && (wanted.empty() ? names_community(title) : title == wanted))
      key = element.get("id");
    if (element.name == "key" && (title == "copy_of" || title == "node") && element.find("id") == title)
      name_key = title;
    if (element.name == "data" && parent.name == "node" && element.find("key") == key)
      add_label(file, trim(element.text));
    if (element.name == "data" && parent.name == "node") {
      const auto own = element.find("key");
      if (own == name_key) file.names.emplace_back(element.text);
      if (own == "mode") file.modes.emplace_back(element.text);
      if (own == "layer") file.layers.emplace_back(element.text);
    }
    if (element.name == "data" && element.find("key") == "next_id")
      file.next_id = to_count(element.text).value_or(0);
    if (element.name != "node") return;
    if (file.names.size() == nodes++) file.names.emplace_back(element.get("id"));
    if (file.names.size() != file.labels.size())
      fail_at(element.line, "the node needs one 'community' attribute");
  };
  parse_xml(
      text, [](const XmlElement&, const XmlElement&) {}, on_close);
}

void parse_clu(std::string_view text, GivenPartition& file) {
  Lines lines(text);
  file.first_id = 1;
  std::uint64_t promised = 0;
  for (std::string_view line; lines.next_content(line);) {
    const auto word = take_word(line);
    if (lower(word) == "*vertices") promised = to_count(take_word(line)).value_or(0);
    if (!word.starts_with('*')) add_label(file, word);
  }
  if (promised != file.labels.size())
    fail_at(lines.number(), "{} vertices promised, {} found; the file may be cut short", promised,
            file.labels.size());
}

}  // namespace

void add_label(GivenPartition& file, std::string_view text) {
  if (text.ends_with('\r')) text.remove_suffix(1);
  file.labels.push_back(is_no_label(text) ? kNoLabel : file.label_names.intern(text));
  file.marked += file.labels.back() == kNoLabel ? 1 : 0;
}

GivenPartition parse_partition(std::string bytes, const PartitionOptions& options, Levels levels) {
  bytes = decompressed(std::move(bytes));
  // Our own tables end their lines with LF alone, so a CR or a NUL in them is part of a name.
  const std::size_t end = bytes.find_first_of("\r\n");
  const bool own = (bytes.starts_with("node\t") || bytes.starts_with("node,")) && end != std::string::npos &&
                   bytes[end] == '\n';
  // --encoding is also the graph's, and we write UTF-8 whatever that was.
  const bool utf8 = is_utf8(bytes) && (own || bytes.find('\0') == std::string::npos);
  const std::string text =
      own && utf8 ? std::move(bytes) : decode(std::move(bytes), utf8 ? "" : options.encoding);
  std::string_view first;
  Lines(text).next_content(first);
  GivenPartition file;
  if (bare_json(text).starts_with('{') || bare_json(text).starts_with('[') || first.starts_with('{') ||
      first.starts_with('[')) {
    parse_json(text, file);
  } else if (first.starts_with("<?xml") || first.starts_with("<graphml")) {
    parse_graphml(text, options.column, file);
  } else if (first.starts_with('*')) {
    parse_clu(text, file);
  } else {
    parse_partition_table(text, options, levels, file);
  }
  if (file.labels.empty()) throw Error("the partition has no nodes");
  return file;
}

GivenPartition load_partition_file(const std::string& path, const PartitionOptions& options, Levels levels) {
  return naming_file(path, [&] { return parse_partition(read_bytes(path), options, levels); });
}

}  // namespace io

Membership load_partition(const std::string& path, const Graph& graph, const PartitionOptions& options) {
  const io::GivenPartition file = io::load_partition_file(path, options);
  return naming_file(path, [&] { return io::align(file, graph, options); });
}

Membership load_fixed(const std::string& path, const Graph& graph, const PartitionOptions& options) {
  const io::GivenPartition file = io::load_partition_file(
      path, {.column = options.column, .nodes_may_differ = true, .encoding = options.encoding});
  return naming_file(path, [&] { return io::align_some(file, graph, options); });
}

Previous load_previous(const std::string& path, const Graph& graph, const PartitionOptions& options) {
  const io::GivenPartition file = io::load_partition_file(
      path, {.column = options.column, .nodes_may_differ = true, .encoding = options.encoding},
      io::Levels::kAll);
  return naming_file(path, [&] { return io::align_previous(file, graph, options); });
}

Membership read_partition(const std::string& path, const Graph& graph) {
  return load_partition(path, graph, {});
}

Membership read_fixed(const std::string& path, const Graph& graph) {
  return load_fixed(path, graph, {});
}

}  // namespace modcsa
