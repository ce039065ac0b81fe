// The graph as GraphML, with its partition and the attributes that came in.
#include <map>

#include "io/bytes/xml.hpp"
#include "io/partition/partition_file.hpp"
#include "io/tables/listing.hpp"
#include "support/buckets.hpp"

namespace modcsa::io {
namespace {

/// The narrowest type that loses nothing. A code such as 007 is text.
std::string type_of(const Attribute& attribute) {
  if (!attribute.type.empty()) return attribute.type;
  const auto all = [&](const auto& test) {
    return (!attribute.fallback || test(*attribute.fallback)) &&
           std::ranges::all_of(attribute.values, [&](const auto& value) { return test(value.second); });
  };
  const auto unsigned_part = [](std::string_view text) { return text.substr(text.starts_with('-') ? 1 : 0); };
  const auto is_number = [&](std::string_view text) {
    const std::string_view digits = unsigned_part(text);
    const bool padded = digits.size() > 1 && digits[0] == '0' && digits[1] != '.';
    const bool too_long = digits.size() > 18 && digits.find_first_not_of("0123456789") == std::string::npos;
    return !padded && !too_long && text.find_first_not_of("0123456789.eE+-") == std::string::npos &&
           to_real(text);
  };
  if (all([](std::string_view text) { return to_truth(text).has_value(); })) return "boolean";
  if (!all(is_number)) return "string";
  return all([&](std::string_view text) { return to_count(unsigned_part(text)).has_value(); }) ? "long"
                                                                                               : "double";
}

/// A value of a kept attribute, under the key that it is written with.
struct Datum {
  const std::string* key;
  const std::string* text;

  bool operator==(const Datum& other) const { return key == other.key && *text == *other.text; }
};

/// By node or edge of the file. An attribute whose key is empty is left out.
Buckets<Datum> data_of(const std::vector<Attribute>& attributes, const std::vector<std::string>& keys,
                       std::size_t owners) {
  return Buckets<Datum>(owners, [&](const auto& add) {
    for (std::size_t index = 0; index < keys.size(); ++index) {
      if (keys[index].empty()) continue;
      for (const auto& [owner, text] : attributes[index].values) add(owner, Datum{&keys[index], &text});
    }
  });
}

class GraphmlWriter {
 public:
  GraphmlWriter(const Graph& graph, const Attributes& attributes)
      : graph_(graph),
        attributes_(attributes),
        listed_(attributes.listed),
        copies_(graph.bipartite() || graph.coupled()),
        weighted_(graph.weighted() || !graph.links().empty()) {
    std::vector<bool> seen(graph.listed_nodes());
    bool copied = false;
    for (std::uint32_t node = 0; node < graph.nodes(); ++node) {
      copied = copied || seen[graph.listed_index(node)];
      seen[graph.listed_index(node)] = true;
    }
    const bool own_ids = !copied && !attributes.node_ids.empty();
    name_key_ = copies_ ? "copy_of" : own_ids ? "node" : "";
    for (std::uint32_t node = 0; node < graph.nodes(); ++node) {
      ids_.push_back(own_ids   ? escape_markup(attributes.node_ids[graph.listed_index(node)])
                     : copies_ ? fmt::format("n{}", node)
                               : escape_markup(graph.name(node)));
    }
  }

  std::string write(const Membership& membership, const NodeColumns& further, const Ids& communities) && {
    add("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
        "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    declare_own(further, communities);
    std::vector<std::string> node_keys;
    std::vector<std::string> edge_keys;
    node_keys.reserve(attributes_.of_nodes.size());
    edge_keys.reserve(attributes_.of_edges.size());
    for (const Attribute& attribute : attributes_.of_nodes)
      node_keys.push_back(declare_kept(attribute, "node"));
    for (const Attribute& attribute : attributes_.of_edges)
      edge_keys.push_back(repeats_own(attribute) ? "" : declare_kept(attribute, "edge"));
    add("<graph edgedefault=\"{}\">\n", graph_.directed() ? "directed" : "undirected");
    if (communities.next > 0) add_data("next_id", communities(communities.next));
    const Buckets<Datum> of_nodes = data_of(attributes_.of_nodes, node_keys, graph_.listed_nodes());
    for (std::uint32_t node = 0; node < graph_.nodes(); ++node)
      add_node(node, communities(membership[node]), further, of_nodes[graph_.listed_index(node)]);
    if (attributes_.edge_ids.empty() && std::ranges::all_of(edge_keys, &std::string::empty)) {
      for (std::size_t edge = 0; edge < graph_.edges().size(); ++edge)
        add_edge(graph_.edges()[edge], graph_.weight(edge), layer_of(edge));
    } else {
      add_listed_edges(data_of(attributes_.of_edges, edge_keys, listed_.edges.size()));
    }
    for (const Edge link : graph_.links()) add_edge(link, graph_.coupling(), "");
    return std::move(text_) + "</graph>\n</graphml>\n";
  }

 private:
  template <class... Arguments>
  void add(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    fmt::format_to(std::back_inserter(text_), format, std::forward<Arguments>(arguments)...);
  }
  template <class Value>
  void add_data(std::string_view key, const Value& value) {
    add(R"(<data key="{}">{}</data>)", key, value);
  }

  void declare(const std::string& key, const std::string& name, const char* owner, const std::string& type,
               const std::optional<std::string>& fallback = {}) {
    add("<key id=\"{}\" for=\"{}\" attr.name=\"{}\" attr.type=\"{}\"{}\n", key, owner, escape_markup(name),
        type, fallback ? fmt::format("><default>{}</default></key>", escape_markup(*fallback)) : "/>");
    declared_.push_back(owner + name);
  }

  void declare_own(const NodeColumns& further, const Ids& communities) {
    const auto own = [&](const char* name, const char* owner, const char* type) {
      declare(name, name, owner, type);
    };
    own("community", "node", communities.long_ids.empty() ? "int" : "long");
    if (communities.next > 0) own("next_id", "graph", "long");
    if (!name_key_.empty()) own(name_key_.c_str(), "node", "string");
    if (graph_.bipartite()) own("mode", "node", "int");
    if (!graph_.layer_names().empty()) own("layer", graph_.coupled() ? "node" : "edge", "string");
    for (const NodeColumn& column : further) own(column.name, "node", "double");
    if (weighted_) own("weight", "edge", "double");
    own_keys_ = declared_.size();
  }

  /// Returns its key. Gephi ignores the case of names, so one that is ours in any case gives way.
  std::string declare_kept(const Attribute& attribute, const char* owner) {
    std::string name = attribute.name;
    if (std::ranges::count(std::span(declared_).first(own_keys_), owner + lower(name)) > 0)
      name.insert(0, "input_");
    while (std::ranges::count(declared_, owner + name) > 0) name += '_';
    std::string key = fmt::format("d{}", declared_.size());
    declare(key, name, owner, type_of(attribute), attribute.fallback);
    return key;
  }

  /// Whether it is the weight or the layer, as we write them anyway.
  [[nodiscard]] bool repeats_own(const Attribute& attribute) const {
    if (lower(attribute.name) == "layer") return !graph_.layer_names().empty() && !graph_.coupled();
    if (lower(attribute.name) != "weight" || !weighted_) return false;
    return std::ranges::all_of(attribute.values, [&](const auto& value) {
      return to_real(value.second) == listed_weight(value.first);
    });
  }

  [[nodiscard]] double listed_weight(std::size_t listed) const {
    return listed_.weights.empty() ? 1 : listed_.weights[listed];
  }
  [[nodiscard]] std::string_view layer_of(std::size_t edge) const {
    return graph_.layer_names().empty() ? std::string_view()
                                        : graph_.layer_names()[graph_.layer_of_edge(edge)];
  }

  void add_kept(std::span<const Datum> data) {
    for (std::size_t index = 0; index < data.size(); ++index) {
      const bool replaced = index + 1 < data.size() && data[index + 1].key == data[index].key;
      if (!replaced) add_data(*data[index].key, escape_markup(*data[index].text));
    }
  }

  void add_node(std::uint32_t node, std::uint64_t community, const NodeColumns& further,
                std::span<const Datum> kept) {
    add(R"(<node id="{}">)", ids_[node]);
    add_data("community", community);
    if (!name_key_.empty()) add_data(name_key_, escape_markup(graph_.name(node)));
    if (graph_.bipartite()) add_data("mode", graph_.mode(node));
    if (graph_.coupled()) add_data("layer", escape_markup(graph_.layer_names()[graph_.layer_of_node(node)]));
    for (const NodeColumn& column : further) {
      if (const std::string text = column.text(node); !text.empty()) add_data(column.name, text);
    }
    add_kept(kept);
    text_ += "</node>\n";
  }

  void add_edge(Edge ends, double weight, std::string_view layer, std::string_view id = {},
                std::span<const Datum> kept = {}) {
    add(R"(<edge {}source="{}" target="{}">)",
        id.empty() ? "" : fmt::format(R"(id="{}" )", escape_markup(id)), ids_[ends.source],
        ids_[ends.target]);
    if (weighted_) add_data("weight", weight);
    if (!layer.empty() && !graph_.coupled()) add_data("layer", escape_markup(layer));
    add_kept(kept);
    text_ += "</edge>\n";
  }

  /// Each record of the file that went into an edge is an edge again, since repeats have attributes of their
  /// own.
  void add_listed_edges(const Buckets<Datum>& data) {
    std::map<std::pair<Edge, std::string_view>, Edge> in_graph;  // By the ends in the file, and the layer.
    const bool either_way = !graph_.directed() && (!graph_.bipartite() || !listed_.modes.empty());
    for (std::size_t edge = 0; edge < graph_.edges().size(); ++edge) {
      const auto [source, target] = graph_.edges()[edge];
      const Edge listed{graph_.listed_index(source), graph_.listed_index(target)};
      in_graph[{listed, layer_of(edge)}] = {source, target};
      if (either_way) in_graph[{{listed.target, listed.source}, layer_of(edge)}] = {target, source};
    }
    // But a file that lists each edge both ways, and says the same of both, lists it once.
    const bool mirrored = either_way && graph_.merged_repeats() == 0 && attributes_.edge_ids.empty();
    std::map<std::pair<Edge, std::string_view>, std::size_t> written;
    for (std::size_t record = 0; record < listed_.edges.size(); ++record) {
      const std::string_view layer =
          listed_.layers.empty() ? std::string_view() : listed_.layer_names[listed_.layers[record]];
      const auto edge = in_graph.find({listed_.edges[record], layer});
      const double weight = listed_weight(record);
      if (edge == in_graph.end() || weight == 0 || (weight < 0 && graph_.negatives() == Negatives::kRefuse))
        continue;
      if (const auto [one, other] = edge->second; mirrored) {
        const auto [first, fresh] =
            written.try_emplace({{std::min(one, other), std::max(one, other)}, layer}, record);
        if (!fresh && (listed_weight(first->second) < 0) == (weight < 0) &&
            std::ranges::equal(data[first->second], data[record]))
          continue;
      }
      const std::vector<std::string>& ids = attributes_.edge_ids;
      add_edge(edge->second, weight, layer, record < ids.size() ? ids[record] : std::string_view(),
               data[record]);
    }
  }

  const Graph& graph_;
  const Attributes& attributes_;
  const EdgeList& listed_;
  bool copies_;
  bool weighted_;
  std::string name_key_;               ///< Empty if the ids are the names.
  std::vector<std::string> declared_;  ///< Each key's owner and name.
  std::size_t own_keys_ = 0;           ///< Those at its front.
  std::vector<std::string> ids_;
  std::string text_;
};

}  // namespace

std::string format_graphml(const Graph& graph, const Membership& membership, const NodeColumns& further,
                           const Attributes& attributes, const Notify& notify, const Ids& ids) {
  for (std::uint32_t node = 0; notify && node < graph.nodes(); ++node) {
    if (fits_xml(graph.name(node))) continue;
    notify(
        fmt::format("warning: GraphML cannot hold control characters, so those in names such as {} are "
                    "replaced with their symbols; .tsv and .json keep them",
                    shown(graph.name(node))));
    break;
  }
  return GraphmlWriter(graph, attributes).write(membership, further, ids);
}

}  // namespace modcsa::io
