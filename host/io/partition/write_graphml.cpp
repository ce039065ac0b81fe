// The graph as GraphML, with its partition and the attributes that came in.
#include <map>

#include "io/bytes/xml.hpp"
#include "io/partition/partition_file.hpp"
#include "io/tables/listing.hpp"

namespace modcsa::io {
namespace {

/// The narrowest type that loses nothing. A code such as 007 is text.
std::string type_of(const Attribute& attribute) {
  if (!attribute.type.empty()) return attribute.type;
  const auto all = [&](const auto& test) {
    return std::ranges::all_of(attribute.values, [&](const auto& value) { return !value || test(*value); });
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

class GraphmlWriter {
 public:
  GraphmlWriter(const Graph& graph, const Attributes& attributes)
      : graph_(graph),
        attributes_(attributes),
        copies_(graph.bipartite() || graph.coupled()),
        weighted_(graph.weighted() || !graph.links().empty()) {
    const EdgeList& listed = attributes.listed;
    for (std::size_t edge = 0; edge < listed.edges.size(); ++edge) {
      const std::string_view layer =
          listed.layers.empty() ? std::string_view() : listed.layer_names[listed.layers[edge]];
      first_listing_.try_emplace({listed.edges[edge], layer}, edge);
    }
  }

  std::string write(const Membership& membership, const NodeColumns& further) && {
    add("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
        "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    declare_own(further);
    for (const Attribute& attribute : attributes_.of_nodes)
      node_keys_.push_back(declare_kept(attribute, "node"));
    for (const Attribute& attribute : attributes_.of_edges)
      edge_keys_.push_back(repeats_own(attribute) ? "" : declare_kept(attribute, "edge"));
    add("<graph edgedefault=\"{}\">\n", graph_.directed() ? "directed" : "undirected");
    for (std::uint32_t node = 0; node < graph_.nodes(); ++node) add_node(node, membership[node], further);
    for (std::size_t edge = 0; edge < graph_.edges().size(); ++edge) add_edge(edge);
    for (const Edge link : graph_.links())
      add("<edge source=\"{}\" target=\"{}\"><data key=\"weight\">{}</data></edge>\n", ids_[link.source],
          ids_[link.target], graph_.coupling());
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

  void declare(const std::string& key, const std::string& name, const char* owner, const std::string& type) {
    add("<key id=\"{}\" for=\"{}\" attr.name=\"{}\" attr.type=\"{}\"/>\n", key, owner, escape_markup(name),
        type);
    declared_.push_back(owner + name);
  }

  void declare_own(const NodeColumns& further) {
    const auto own = [&](const char* name, const char* owner, const char* type) {
      declare(name, name, owner, type);
    };
    own("community", "node", "int");
    if (copies_) own("copy_of", "node", "string");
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
    declare(key, name, owner, type_of(attribute));
    return key;
  }

  /// Whether it is the weight or the layer, as we write them anyway.
  [[nodiscard]] bool repeats_own(const Attribute& attribute) const {
    if (lower(attribute.name) == "layer") return !graph_.layer_names().empty() && !graph_.coupled();
    if (lower(attribute.name) != "weight" || !weighted_) return false;
    for (std::size_t edge = 0; edge < graph_.edges().size(); ++edge) {
      const std::size_t listed = listing_of(edge);
      if (listed < attribute.values.size() &&
          to_real(attribute.values[listed].value_or("1")) != graph_.weight(edge))
        return false;
    }
    return true;
  }

  /// The first record of an edge in the file, or SIZE_MAX.
  [[nodiscard]] std::size_t listing_of(std::size_t edge) const {
    const Edge ends{graph_.listed_index(graph_.edges()[edge].source),
                    graph_.listed_index(graph_.edges()[edge].target)};
    const std::string_view layer =
        graph_.layer_names().empty() ? std::string_view() : graph_.layer_names()[graph_.layer_of_edge(edge)];
    auto found = first_listing_.find({ends, layer});
    if (found == first_listing_.end()) found = first_listing_.find({{ends.target, ends.source}, layer});
    return found == first_listing_.end() ? SIZE_MAX : found->second;
  }

  void add_kept(const std::vector<Attribute>& kept, const std::vector<std::string>& keys,
                std::size_t listed) {
    for (std::size_t index = 0; index < kept.size(); ++index) {
      if (keys[index].empty() || listed >= kept[index].values.size()) continue;
      if (const auto& value = kept[index].values[listed]) add_data(keys[index], escape_markup(*value));
    }
  }

  void add_node(std::uint32_t node, std::uint32_t community, const NodeColumns& further) {
    add(R"(<node id="{}">)",
        ids_.emplace_back(copies_ ? fmt::format("n{}", node) : escape_markup(graph_.name(node))));
    add_data("community", community);
    if (copies_) add_data("copy_of", escape_markup(graph_.name(node)));
    if (graph_.bipartite()) add_data("mode", graph_.mode(node));
    if (graph_.coupled()) add_data("layer", escape_markup(graph_.layer_names()[graph_.layer_of_node(node)]));
    for (const NodeColumn& column : further) add_data(column.name, column.text(node));
    add_kept(attributes_.of_nodes, node_keys_, graph_.listed_index(node));
    text_ += "</node>\n";
  }

  void add_edge(std::size_t edge) {
    add(R"(<edge source="{}" target="{}">)", ids_[graph_.edges()[edge].source],
        ids_[graph_.edges()[edge].target]);
    if (weighted_) add_data("weight", graph_.weight(edge));
    if (!graph_.layer_names().empty() && !graph_.coupled())
      add_data("layer", escape_markup(graph_.layer_names()[graph_.layer_of_edge(edge)]));
    add_kept(attributes_.of_edges, edge_keys_, listing_of(edge));
    text_ += "</edge>\n";
  }

  const Graph& graph_;
  const Attributes& attributes_;
  bool copies_;
  bool weighted_;
  std::map<std::pair<Edge, std::string_view>, std::size_t> first_listing_;  ///< By its ends and its layer.
  std::vector<std::string> declared_;                                       ///< Each key's owner and name.
  std::size_t own_keys_ = 0;                                                ///< Those at its front.
  std::vector<std::string> node_keys_;  ///< Of the kept attributes. Empty for one that is left out.
  std::vector<std::string> edge_keys_;
  std::vector<std::string> ids_;
  std::string text_;
};

}  // namespace

std::string format_graphml(const Graph& graph, const Membership& membership, const NodeColumns& further,
                           const Attributes& attributes, const Notify& notify) {
  for (std::uint32_t node = 0; notify && node < graph.nodes(); ++node) {
    if (fits_xml(graph.name(node))) continue;
    notify(
        fmt::format("warning: GraphML cannot hold control characters, so those in names such as {} are "
                    "replaced with their symbols; .tsv and .json keep them",
                    shown(graph.name(node))));
    break;
  }
  return GraphmlWriter(graph, attributes).write(membership, further);
}

}  // namespace modcsa::io
