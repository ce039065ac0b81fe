#pragma once

#include <optional>

#include "modcsa/search.hpp"

namespace modcsa {

/// docs/formats.md describes each option. Empty text leaves the choice to the reader.
struct ReadOptions {
  GraphOptions graph{};
  std::string format{};    ///< A name from the table there.
  std::string encoding{};  ///< A name that iconv knows.
  std::string source{};    ///< A column, by name or by number from 1.
  std::string destination{};
  std::string weight{};  ///< A column or attribute, or "none".
  std::optional<bool> header{};
  std::string layer{};   ///< The column or attribute that gives each edge's layer, or empty for no layers.
  std::string member{};  ///< The file to take from an archive, the sheet from a workbook, the array from an
                         ///< .npz, or one of several graphs or relations.
  std::string separator{};       ///< One character, "tab" or "blank".
  std::string decimal{};         ///< "point" or "comma". The other mark then groups thousands.
  std::string split{};           ///< The character between several targets in one cell, or "none".
  bool keep_attributes = false;  ///< For a GraphML file of the result.
};

struct Attribute {
  std::string name;
  std::string type{};  ///< As GraphML names it, or empty where the file does not say.
  /// Each with the index of its node or edge in the file. Of two for one index, the later counts.
  std::vector<std::pair<std::size_t, std::string>> values{};
  std::optional<std::string> fallback{};  ///< For those that have no value.
};

/// What a file says of its nodes and edges, in the order in which it lists them.
struct Attributes {
  std::vector<Attribute> of_nodes;
  std::vector<Attribute> of_edges;
  EdgeList listed;                    ///< Those edges.
  std::vector<std::string> node_ids;  ///< Empty unless the file has ids for which labels stand as the names.
  std::vector<std::string> edge_ids;  ///< It may end early, and an edge without one has empty text.
};

struct GraphFile {
  Graph graph;
  std::string format;
  std::string weights;  ///< Where the weights came from, or empty.
  Attributes attributes{};
};

/// Reads a file, compressed or not, or standard input for "-". An Error names the file, the line and the
/// cause.
GraphFile read_graph(const std::string& path, const ReadOptions& options = {});

/// Reads a partition in any of the formats that write_partition writes, and orders it as the graph's nodes.
Membership read_partition(const std::string& path, const Graph& graph);

struct PartitionOptions {
  std::string column{};  ///< Of a table that holds several partitions, by name or by number from 1.
  /// Whether it may be of another version of the graph, with half of the nodes in common. A new node is then
  /// alone, as one without a label always is.
  bool nodes_may_differ = false;
  Notify notify{};
  /// Of labels without names, beside a list of edges: "rows" for the order in which the nodes first appear,
  /// "ids" for that of their numbers, or empty for the one that clearly fits the graph.
  std::string label_order{};
  std::string encoding{};  ///< Of a file that is not UTF-8.
};
/// read_partition, with these options.
Membership load_partition(const std::string& path, const Graph& graph, const PartitionOptions& options);

/// Reads a partition of some of the nodes, for Constraints::fixed.
Membership read_fixed(const std::string& path, const Graph& graph);
/// The same, with options.
Membership load_fixed(const std::string& path, const Graph& graph, const PartitionOptions& options);

/// Reads a partition, or a hierarchy's table, of an earlier version of the graph.
Previous load_previous(const std::string& path, const Graph& graph, const PartitionOptions& options = {});

/// Writes atomically, in the format that the extension names. `confidence` is empty or has one value a node.
/// Throws UsageError for a format that is not written, or that has no room for the confidence.
void write_partition(const std::string& path, const Graph& graph, const Membership& membership,
                     const std::vector<double>& confidence = {});
/// The same, with the result's confidence and roles, and in GraphML with the file's attributes.
void write_result(const std::string& path, const GraphFile& file, const Result& result,
                  const Notify& notify = {});

}  // namespace modcsa
