// JSON with a list of nodes and a list of links, as NetworkX, D3, Cytoscape, VOSviewer and pandas write it.
#include "io/bytes/json.hpp"
#include "io/formats/all_formats.hpp"
#include "io/formats/attributed.hpp"
#include "support/machine.hpp"

namespace modcsa::io {
namespace {

using Json = nlohmann::json;

const Json* find_any(const Json& object, std::initializer_list<const char*> keys) {
  for (const char* key : keys) {
    if (object.is_object() && object.contains(key)) return &object[key];
  }
  return nullptr;
}

/// A tuple comes as an array, and is named as Python prints it.
std::string as_text(const Json& value) {
  if (value.is_string()) return value.get<std::string>();
  if (!value.is_array()) return value.dump();
  std::vector<std::string> items;
  for (const Json& item : value)
    items.push_back(item.is_string() ? "'" + as_text(item) + "'" : as_text(item));
  return fmt::format("({})", fmt::join(items, ", "));
}

/// A null is an empty cell.
std::string as_text_or_empty(const Json& value) {
  return value.is_null() ? "" : as_text(value);
}

/// Cytoscape wraps each element's fields.
const Json& fields_of(const Json& item) {
  const Json* const data = find_any(item, {"data"});
  return *(data != nullptr && data->is_object() && !item.contains("id") && !item.contains("source") ? data
                                                                                                    : &item);
}

/// Calls body(key, text) on the plain fields, and on those under a key such as "attributes".
template <class Body>
void for_each_attribute(const Json& fields, const Body& body) {
  for (const Json* object : {&fields, find_any(fields, {"attributes", "metadata", "properties", "data"})}) {
    if (object == nullptr || !object->is_object()) continue;
    for (const auto& [key, value] : object->items()) {
      if (value.is_primitive()) body(key, as_text_or_empty(value));
    }
  }
}

class NodeLinkReader {
 public:
  explicit NodeLinkReader(Listing& listing) : listing_(listing) {}

  void read(const Json& document) {
    const Json* graph = &document;
    if (find_any(document, {"links", "edges", "adjacency"}) == nullptr) {
      if (const Json* inner = find_any(document, {"elements", "network", "graph"})) graph = inner;
    }
    const Json* const directed = find_any(document.contains("directed") ? document : *graph, {"directed"});
    const Json* const nodes = find_any(*graph, {"nodes", "items", "vertices"});
    const Json* const links = graph->is_array() ? graph : find_any(*graph, {"links", "edges"});
    const Json* const adjacency = find_any(*graph, {"adjacency"});
    if (nodes != nullptr) {
      for (const auto& [key, node] : nodes->items()) add_node(fields_of(node), key, nodes->is_object());
    }
    if (links != nullptr && links->is_array()) {
      read_links(*links, graph->is_array());
    } else if (adjacency != nullptr && adjacency->is_array() && adjacency->size() == ids_.size()) {
      read_adjacency(*adjacency, directed != nullptr && *directed == true);
    } else {
      throw Error(
          "the JSON has no list of 'links' or 'edges'; export it as node-link JSON, or with orient='records' "
          "from pandas");
    }
    graph_.finish(directed == nullptr ? Direction::kUnstated
                  : *directed == true ? Direction::kOneWay
                                      : Direction::kTwoWay,
                  false);
  }

 private:
  void add_node(const Json& node, const std::string& place, bool keyed) {
    const Json* const id = keyed ? nullptr : node.is_object() ? find_any(node, {"id", "key", "name"}) : &node;
    ids_.push_back(id != nullptr ? as_text(*id) : place);
    known_.intern(ids_.back());
    graph_.add_node(ids_.back(), 1);
    for_each_attribute(
        node, [&](const std::string& key, const std::string& value) { graph_.node_attribute(key, value); });
  }

  static std::pair<const Json*, const Json*> ends_of(const Json& link) {
    if (link.is_array() && (link.size() == 2 || link.size() == 3)) return {&link[0], &link[1]};
    return {find_any(link, {"source", "source_id", "from", "Source"}),
            find_any(link, {"target", "target_id", "to", "Target"})};
  }

  /// D3 replaces an end with its node once it has drawn the graph.
  static const Json& id_of(const Json& end) {
    const Json* const id = find_any(end, {"id", "name"});
    return *(id != nullptr ? id : &end);
  }

  /// A `mixed` list may hold Cytoscape's nodes too.
  void read_links(const Json& links, bool mixed) {
    std::vector<const Json*> edges;
    bool by_id = true;
    bool by_place = !ids_.empty();
    for (const Json& item : links) {
      const auto [source, target] = ends_of(fields_of(item));
      if (source == nullptr && mixed && &fields_of(item) != &item) {
        add_node(fields_of(item), std::to_string(ids_.size()), false);
        continue;
      }
      if (source == nullptr || target == nullptr)
        throw Error(fmt::format("link {} lacks a 'source' or a 'target'; rename its keys", edges.size()));
      if (source->is_null() || target->is_null())
        throw Error(fmt::format("link {} has null for an end; complete or remove it", edges.size()));
      edges.push_back(&fields_of(item));
      for (const Json* end : {source, target}) {
        by_id = by_id && known_.contains(as_text(id_of(*end)));
        by_place = by_place && end->is_number_unsigned() && end->get<std::uint64_t>() < ids_.size();
      }
    }
    if (!edges.empty() && edges.size() == edges.front()->size() && edges.front()->is_array() && ids_.empty())
      throw Error("this square of numbers may be a matrix or edges; export it as node-link JSON, or as CSV");
    for (const Json* edge : edges) {
      const auto name = [&](const Json* end) {
        return !by_id && by_place ? ids_[end->get<std::size_t>()] : as_text(id_of(*end));
      };
      const auto [source, target] = ends_of(*edge);
      add_edge(name(source), name(target), *edge);
    }
  }

  void read_adjacency(const Json& rows, bool directed) {
    NameTable earlier;
    for (std::size_t node = 0; node < ids_.size(); ++node) {
      for (const Json& link : rows[node]) {
        const std::string target = as_text(id_of(link));
        if (directed || !earlier.contains(target)) add_edge(ids_[node], target, link);
      }
      earlier.intern(ids_[node]);
    }
  }

  void add_edge(const std::string& source, const std::string& target, const Json& fields) {
    if (ids_.empty()) {
      graph_.mention_node(source, 1);
      graph_.mention_node(target, 1);
    }
    graph_.add_edge(source, target, Direction::kUnstated, 1);
    const Json& rest = fields.is_array() && fields.size() == 3 ? fields[2] : fields;
    if (&rest != &fields && !rest.is_object()) graph_.edge_attribute("weight", as_text_or_empty(rest));
    for_each_attribute(rest, [&](const std::string& key, const std::string& value) {
      constexpr std::string_view kOwn[] = {"source", "target", "source_id", "target_id", "from",
                                           "to",     "id",     "key",       "suid"};
      if (std::ranges::count(kOwn, lower(key)) == 0) graph_.edge_attribute(key, value);
    });
  }

  Listing& listing_;
  AttributedGraph graph_{listing_};
  std::vector<std::string> ids_;
  NameTable known_;
};

}  // namespace

bool announces_node_link(std::string_view text, std::string_view /*path*/) {
  std::string start(bare_json(text).substr(0, 400));
  std::erase_if(start, [](char c) { return is_blank(c) || c == '\n'; });
  return start.starts_with("{\"") || start.starts_with("[{") || start.starts_with("[[") || start == "{" ||
         start == "{}" || start == "[]";
}

void read_node_link(std::string_view text, Listing& listing) {
  require_memory(12 * text.size(), "reading this much JSON");
  NodeLinkReader(listing).read(parse_json_document(text));
}

Format node_link_format() {
  return {.name = "json",
          .read = read_node_link,
          .announces = announces_node_link,
          .has_attributes = true,
          .example = "{\"links\": [[1, 2], [2, 3], [2, 1]]}"};
}

}  // namespace modcsa::io
