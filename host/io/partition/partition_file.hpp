#pragma once

#include "modcsa/io.hpp"

namespace modcsa::io {

/// A partition as a file gives it. Without names, it follows the order of the graph's nodes.
struct PartitionFile {
  std::vector<std::string> names;
  Membership labels;  ///< Numbered in the order of their first appearance.
  std::vector<std::string> label_names;
};

PartitionFile parse_partition(std::string bytes);
PartitionFile load_partition(const std::string& path);

/// The labels of the named nodes, in their order. Throws if one is missing, or if the file has others.
Membership align(const PartitionFile& file, const std::vector<std::string>& names, bool allow_others);
Membership align(const PartitionFile& file, const Graph& graph);

/// The text of a partition, in the format that the extension of `path` names.
std::string format_partition(const std::string& path, const Graph& graph, const Membership& membership,
                             const std::vector<double>& confidence, const Notify& notify = {});

/// Several partitions side by side, as TSV or, if `path` says so, as CSV.
std::string format_partition_table(const std::string& path, const Graph& graph,
                                   const std::vector<std::string>& titles,
                                   const std::vector<const Membership*>& columns,
                                   const std::vector<double>& confidence);

/// Whether CSV puts an apostrophe before this name, lest a spreadsheet run it.
inline bool needs_defusing(std::string_view name) {
  const std::size_t first = name.find_first_not_of("' ");
  return first != std::string::npos && std::string_view("=+-@\t\r\n").find(name[first]) != std::string::npos;
}

}  // namespace modcsa::io
