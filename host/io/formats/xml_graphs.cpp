// GraphML and GEXF.
#include <utility>

#include "io/bytes/xml.hpp"
#include "io/formats/all_formats.hpp"
#include "io/formats/attributed.hpp"

namespace modcsa::io {
namespace {

/// Attribute names by the ids of their declarations.
class Keys {
 public:
  void declare(std::string_view id, std::string_view name) { names_[std::string(id)] = name; }
  [[nodiscard]] std::string_view name(std::string_view id) const {
    const auto found = names_.find(id);
    return found == names_.end() ? id : found->second;
  }

 private:
  std::map<std::string, std::string, std::less<>> names_;
};

Direction stated_direction(std::optional<std::string_view> word, Direction otherwise) {
  if (!word) return otherwise;
  return lower(*word) == "directed" || *word == "true" || *word == "1" ? Direction::kOneWay
                                                                       : Direction::kTwoWay;
}

/// Indented XML may put a value on a line of its own.
std::string_view without_layout(std::string_view text) {
  constexpr std::string_view kSpace = " \t\n";
  text.remove_prefix(std::min(text.find_first_not_of(kSpace), text.size()));
  return text.substr(0, text.find_last_not_of(kSpace) + 1);
}

bool is_for(const XmlElement& key, std::string_view owner) {
  return key.find("for").value_or("all") == "all" || key.find("for") == owner;
}

bool has_tag(std::string_view text, const std::string& tag) {
  if (!first_content(text).starts_with('<')) return false;
  const std::string head = lower(text.substr(0, 1U << 16U));
  return head.find('<' + tag) != std::string::npos || head.find(':' + tag) != std::string::npos;
}

}  // namespace

bool announces_gexf(std::string_view text, std::string_view /*path*/) {
  return has_tag(text, "gexf");
}

bool announces_graphml(std::string_view text, std::string_view /*path*/) {
  return has_tag(text, "graphml") && lower(text.substr(0, 1U << 10U)).find("<gexf") == std::string::npos;
}

void read_graphml(std::string_view text, Listing& listing) {
  AttributedGraph graph(listing);
  Keys keys;
  std::vector<Direction> usual{Direction::kTwoWay};  // Of each graph that is open.
  std::vector<std::string> graphs;
  bool skipping = false;
  const auto on_open = [&](const XmlElement& element, const XmlElement& parent) {
    if (element.name == "graph" && parent.name == "graphml") {
      graphs.emplace_back(element.find("id").value_or(""));
      // Programs give all their graphs the same id.
      if (std::ranges::count(graphs, graphs.back()) > 1) graphs.back().clear();
      skipping = !listing.is_chosen(graphs.back(), graphs.size() - 1);
    }
    if (skipping) return;
    if (element.name == "key") {
      keys.declare(element.get("id"), element.find("attr.name").value_or(element.get("id")));
      for (const bool of_edges : {false, true}) {
        if (is_for(element, of_edges ? "edge" : "node"))
          graph.declare_type(of_edges, keys.name(element.get("id")),
                             element.find("attr.type").value_or("string"));
      }
    } else if (element.name == "graph") {
      usual.push_back(stated_direction(element.find("edgedefault"), usual.back()));
    } else if (element.name == "node" && parent.name == "graph") {
      graph.add_node(element.get("id"), element.line);
    } else if (element.name == "edge" && parent.name == "graph") {
      graph.add_edge(element.get("source"), element.get("target"),
                     stated_direction(element.find("directed"), usual.back()), element.line);
      graph.edge_id(element.find("id").value_or(""));
      if (const auto weight = element.find("weight")) graph.edge_attribute("weight", *weight);
    } else if (element.name == "hyperedge") {
      fail_at(element.line, "hyperedges have no modularity; replace each with edges");
    }
  };
  const auto on_close = [&](const XmlElement& element, const XmlElement& parent) {
    if (skipping) return;
    if (element.name == "graph") usual.pop_back();
    if (element.name == "data" && parent.name == "node")
      graph.node_attribute(keys.name(element.get("key")), element.text);
    if (element.name == "NodeLabel" && !trim(element.text).empty()) {  // Of yEd.
      const std::size_t end = element.text.find_last_not_of(" \t\n") + 1;
      graph.node_attribute("label", std::string_view(element.text).substr(0, end));
    }
    if (element.name == "data" && parent.name == "edge")
      graph.edge_attribute(keys.name(element.get("key")), without_layout(element.text));
    if (element.name != "default" || parent.name != "key") return;
    if (is_for(parent, "edge")) graph.edge_default(keys.name(parent.get("id")), without_layout(element.text));
    if (is_for(parent, "node")) graph.node_default(keys.name(parent.get("id")), without_layout(element.text));
  };
  parse_xml(text, on_open, on_close);
  listing.choose_member(graphs, "graphs");
  graph.finish(usual.back(), false);
}

void read_gexf(std::string_view text, Listing& listing) {
  AttributedGraph graph(listing);
  Keys keys;
  Keys node_keys;
  Direction usual = Direction::kTwoWay;
  bool in_edge = false;
  bool any_slices = false;
  std::optional<double> slices_sum;
  bool declaring_for_edges = false;
  const auto on_open = [&](const XmlElement& element, const XmlElement& parent) {
    if (element.name == "graph") {
      usual = stated_direction(element.find("defaultedgetype"), usual);
    } else if (element.name == "attributes") {
      declaring_for_edges = element.find("class") == "edge";
    } else if (element.name == "attribute" && element.find("id")) {
      const std::string_view title = element.find("title").value_or(element.get("id"));
      (declaring_for_edges ? keys : node_keys).declare(element.get("id"), title);
      graph.declare_type(declaring_for_edges, title, element.find("type").value_or("string"));
    } else if (element.name == "node" && parent.name == "nodes") {
      graph.add_node(element.get("id"), element.line);
      graph.node_attribute("label", element.find("label").value_or(""));
    } else if (element.name == "edge" && parent.name == "edges") {
      in_edge = true;
      slices_sum.reset();
      graph.add_edge(element.get("source"), element.get("target"),
                     stated_direction(element.find("type"), usual), element.line);
      graph.edge_id(element.find("id").value_or(""));
      if (const auto weight = element.find("weight")) graph.edge_attribute("weight", *weight);
    } else if (element.name == "attvalue" && !in_edge) {
      const std::string_view id = element.find("for").value_or(element.find("id").value_or(""));
      graph.keep_node_attribute(node_keys.name(id), element.find("value").value_or(""));
    } else if (element.name == "attvalue") {
      const auto key = keys.name(element.find("for") ? element.get("for") : element.get("id"));
      const bool sliced = lower(key) == "weight" &&
                          (element.find("start") || element.find("end") || element.find("timestamp"));
      if (const auto value = to_real(element.get("value")); sliced && value) {
        slices_sum = slices_sum.value_or(0) + *value;
        if (!std::exchange(any_slices, true)) listing.notify("the weights of an edge's time slices add up");
        graph.edge_attribute("weight", fmt::format("{}", *slices_sum));
      } else if (key != "networkx_key") {
        graph.edge_attribute(key, element.get("value"));
      }
    }
  };
  const auto on_close = [&](const XmlElement& element, const XmlElement& parent) {
    if (element.name == "edge") in_edge = false;
    if (element.name != "default" || parent.name != "attribute" || !parent.find("id")) return;
    if (declaring_for_edges) graph.edge_default(keys.name(parent.get("id")), without_layout(element.text));
    if (!declaring_for_edges)
      graph.node_default(node_keys.name(parent.get("id")), without_layout(element.text));
  };
  parse_xml(text, on_open, on_close);
  graph.finish(usual, false);
}

Format graphml_format() {
  return {.name = "graphml",
          .read = read_graphml,
          .announces = announces_graphml,
          .has_attributes = true,
          .extensions = {".graphml"},
          .example =
              "<graphml><graph><node id='a'/><node id='b'/><node id='c'/>"
              "<edge source='a' target='b'/><edge source='b' target='c'/></graph></graphml>"};
}

Format gexf_format() {
  return {.name = "gexf",
          .read = read_gexf,
          .announces = announces_gexf,
          .has_attributes = true,
          .extensions = {".gexf"},
          .example =
              "<gexf><graph><nodes><node id='a'/><node id='b'/><node id='c'/></nodes><edges>"
              "<edge source='a' target='b'/><edge source='b' target='c'/></edges></graph></gexf>"};
}

}  // namespace modcsa::io
