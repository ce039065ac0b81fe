#pragma once

#include <nlohmann/json_fwd.hpp>

#include "modcsa/io.hpp"
#include "modcsa/scales.hpp"

namespace modcsa::io {

/// A partition as a file gives it. Without names, it follows the order of the graph's nodes.
struct PartitionFile {
  std::vector<std::string> names;
  Membership labels;  ///< Numbered in the order of their first appearance.
  std::vector<std::string> label_names;
  std::vector<std::string> modes{};  ///< This and the next are empty, or tell the copies of a name apart.
  std::vector<std::string> layers{};
};

/// Under `partial`, rows with no community are skipped.
PartitionFile parse_partition(std::string bytes, bool partial = false);
PartitionFile load_partition(const std::string& path, bool partial = false);

/// The file's labels in the order of the other's nodes, or of the graph's. Throws if a node is missing, or if
/// the file has others.
Membership align(const PartitionFile& file, const PartitionFile& other);
Membership align(const PartitionFile& file, const Graph& graph);
/// The same, with Constraints::kFree for a node that is missing.
Membership align_some(const PartitionFile& file, const Graph& graph);

/// The text of a partition, in the format that the extension of `path` names.
std::string format_partition(const std::string& path, const Graph& graph, const Membership& membership,
                             const std::vector<double>& confidence, const Notify& notify = {});

/// Adds the array "nodes", and "layers" and "modes" where those tell nodes apart.
void add_nodes(const Graph& graph, nlohmann::ordered_json& document);

/// Several partitions side by side, as TSV or, if `path` says so, as CSV.
std::string format_partition_table(const std::string& path, const Graph& graph,
                                   const std::vector<std::string>& titles,
                                   const std::vector<const Membership*>& columns,
                                   const std::vector<double>& confidence);

/// A row for each node of each cluster, as TSV or CSV.
std::string format_hierarchy(const std::string& path, const Graph& graph, const Hierarchy& hierarchy);

/// Whether CSV puts an apostrophe before this name, lest a spreadsheet run it.
inline bool needs_defusing(std::string_view name) {
  const std::size_t first = name.find_first_not_of("' ");
  return first != std::string::npos && std::string_view("=+-@\t\r\n").find(name[first]) != std::string::npos;
}

}  // namespace modcsa::io
