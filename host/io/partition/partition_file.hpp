#pragma once

#include <nlohmann/json_fwd.hpp>
#include <span>

#include "io/partition/output_format.hpp"
#include "io/text/names.hpp"
#include "modcsa/io.hpp"
#include "modcsa/scales.hpp"

namespace modcsa::io {

inline constexpr std::uint32_t kNoLabel = Constraints::kFree;

/// A partition as a file gives it. Without names, it follows the order of the graph's nodes.
struct PartitionFile {
  std::vector<std::string> names;
  Membership labels{};  ///< Numbered in the order of their first appearance, or kNoLabel.
  NameTable label_names{};
  std::vector<std::string> modes{};  ///< This and the next are empty, or tell the copies of a name apart.
  std::vector<std::string> layers{};
  std::vector<std::uint32_t> levels{};  ///< Of the rows of a hierarchy's table.
  std::uint32_t first_id = 0;           ///< What the format writes for community 0.
  std::uint64_t next_id = 0;            ///< The lowest that has never been given out, if the file says.
  /// All else that the file holds: the titles of other columns, other keys, "comments" or "a graph".
  std::vector<std::string> further{};

  void add_label(std::string_view text);
};

bool names_community(std::string_view text);
/// Whether it is how some program writes that a node has no community.
bool is_no_label(std::string_view text);

/// A hierarchy's table gives its final clusters or the level that the column names, unless all are asked for.
enum class Levels : std::uint8_t { kOne, kAll };
PartitionFile parse_partition(std::string bytes, const PartitionOptions& options = {},
                              Levels levels = Levels::kOne);
void parse_partition_table(std::string_view text, PartitionOptions options, Levels levels,
                           PartitionFile& file);
PartitionFile load_partition_file(const std::string& path, const PartitionOptions& options,
                                  Levels levels = Levels::kOne);

/// The labels of a file without names, in the order of the graph's nodes. Throws if that order is in doubt.
Membership align_by_place(const Membership& labels, const Graph& graph, const std::string& label_order);
/// The labels of a partition without names, in the order of one that has them.
Membership align_by_place(const Membership& labels, const Membership& other,
                          const std::vector<std::string>& names, const std::string& label_order);

/// The file's labels in the order of the graph's nodes. A node without one is alone.
Membership align(const PartitionFile& file, const Graph& graph, const PartitionOptions& options = {});
/// The same, with kNoLabel for such a node. Throws if the file has other nodes.
Membership align_some(const PartitionFile& file, const Graph& graph, const PartitionOptions& options);
/// The file's labels as ids, where they are whole numbers.
Previous align_previous(const PartitionFile& file, const Graph& graph, const PartitionOptions& options);
/// The labels of the nodes that have one in both files.
std::pair<Membership, Membership> in_common(const PartitionFile& one, const PartitionFile& other,
                                            const PartitionOptions& options);
/// Throws unless half of the nodes of the larger side are in both, and tells of those that are not.
void check_overlap(std::size_t own, std::size_t others, std::size_t common, const Notify& notify);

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
