// GML, GraphML, GEXF, JSON and DOT all declare nodes by id and give edges named attributes. This settles what
// those mean.
#pragma once

#include <map>

#include "io/tables/listing.hpp"

namespace modcsa::io {

class AttributedGraph {
 public:
  explicit AttributedGraph(Listing& listing) : listing_(listing) {}

  void add_node(std::string_view id, std::size_t line);
  /// For a format in which every node is declared so: adds it unless it is known, and makes it the last one.
  void mention_node(std::string_view id, std::size_t line);
  /// Of the last node. A name outranks a label.
  void node_attribute(std::string_view key, std::string_view value);
  /// One that is only kept for the output.
  void keep_node_attribute(std::string_view key, std::string_view value);
  void node_default(std::string_view key, std::string_view value);
  /// As GraphML or GEXF names it.
  void declare_type(bool of_edges, std::string_view key, std::string_view type) {
    types_[{of_edges, std::string(key)}] = lower(type);
  }
  void add_edge(std::string_view source, std::string_view target, Direction direction, std::size_t line);
  /// Of the last edge, as is the next.
  void edge_id(std::string_view id);
  void edge_attribute(std::string_view key, std::string_view value);
  void edge_default(std::string_view key, std::string_view value) {
    columns_[std::string(key)].fallback = value;
  }
  /// Edges that state no direction take `usual`. Labels replace ids always, or only where the ids are serial
  /// numbers.
  void finish(Direction usual, bool always_label);

 private:
  struct Link {
    Edge edge;
    Direction direction;
    std::size_t line;
  };
  struct Column {
    std::vector<std::pair<std::size_t, std::string>> values;  ///< By edge.
    std::optional<std::string> fallback;

    /// `next` follows the edges, which must come in order.
    std::string_view at(std::size_t edge, std::size_t& next, std::string_view otherwise) const {
      if (next < values.size() && values[next].first == edge) return values[next++].second;
      return fallback ? std::string_view(*fallback) : otherwise;
    }
  };
  const Column* choose_weights(Listing& listing) const;
  [[nodiscard]] const Column* choose_layers(const std::string& wanted) const;
  [[nodiscard]] std::vector<std::string> names() const;  ///< Of the edges' attributes.
  void take_modes(Listing& listing) const;
  /// `firsts` has the index of each link's first edge in the listing, and then their number.
  void keep_edge_attributes(const std::vector<std::size_t>& firsts);
  void give_types() const;

  Listing& listing_;
  std::map<std::pair<bool, std::string>, std::string> types_;
  NameTable ids_;
  std::vector<std::uint32_t> declared_;  ///< Ids, in the order of the nodes.
  std::size_t last_node_ = 0;
  std::vector<std::size_t> lines_;
  std::vector<std::string> labels_;
  /// By the attributes in which NetworkX and igraph keep them. 0 where there is none.
  std::map<std::string, std::vector<std::uint8_t>> modes_;
  std::vector<Link> links_;
  std::vector<std::string> edge_ids_;
  std::map<std::string, Column> columns_;
};

}  // namespace modcsa::io
