#pragma once

#include <nlohmann/json_fwd.hpp>
#include <span>

#include "io/matching/align.hpp"
#include "io/text/output_format.hpp"
#include "modcsa/scales.hpp"

namespace modcsa::io {

bool names_community(std::string_view text);
/// Whether it is how some program writes that a node has no community.
bool is_no_label(std::string_view text);
void add_label(GivenPartition& file, std::string_view text);

/// A hierarchy's table gives its final clusters or the level that the column names, unless all are asked for.
enum class Levels : std::uint8_t { kOne, kAll };
GivenPartition parse_partition(std::string bytes, const PartitionOptions& options = {},
                               Levels levels = Levels::kOne);
void parse_partition_table(std::string_view text, PartitionOptions options, Levels levels,
                           GivenPartition& file);
GivenPartition load_partition_file(const std::string& path, const PartitionOptions& options,
                                   Levels levels = Levels::kOne);

/// One value for each node.
struct NodeColumn {
  const char* name;
  std::span<const double> values;
  bool rounded = false;  ///< Whether a table gives only four decimals.

  [[nodiscard]] std::string text(std::uint32_t node) const;
};
using NodeColumns = std::vector<NodeColumn>;

/// Those that are not empty.
NodeColumns columns_of(const std::vector<double>& confidence, const Roles& roles = {},
                       const std::vector<double>& stability = {});

/// The text of a partition, in the format that the extension of `path` names.
std::string format_partition(const std::string& path, const Graph& graph, const Membership& membership,
                             const NodeColumns& further, const Notify& notify = {}, int threads = 1,
                             const Attributes& attributes = {}, const Ids& ids = {});

std::string format_graphml(const Graph& graph, const Membership& membership, const NodeColumns& further,
                           const Attributes& attributes, const Notify& notify, const Ids& ids);

/// Adds the array "nodes", and "layers" and "modes" where those tell nodes apart.
void add_nodes(const Graph& graph, nlohmann::ordered_json& document);
/// Adds the array "membership", and "next_id" where the ids do not tell it.
void add_membership(const Membership& membership, const Ids& ids, nlohmann::ordered_json& document);
void add_columns(const NodeColumns& columns, nlohmann::ordered_json& document);

/// Several partitions side by side, as TSV or, if `path` says so, as CSV.
std::string format_partition_table(const std::string& path, const Graph& graph,
                                   const std::vector<std::string>& titles,
                                   const std::vector<const Membership*>& columns, const NodeColumns& further,
                                   int threads = 1, const Ids& ids = {});

/// A row for each node of each cluster, as TSV or CSV.
std::string format_hierarchy(const std::string& path, const Graph& graph, const Hierarchy& hierarchy);

}  // namespace modcsa::io
