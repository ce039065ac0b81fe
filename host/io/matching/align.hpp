// Matches the nodes of a partition, from a file or from Python or R, with those of a graph or another
// partition.
#pragma once

#include "io/text/names.hpp"
#include "modcsa/io.hpp"

namespace modcsa::io {

inline constexpr std::uint32_t kNoLabel = Constraints::kFree;

/// Without names, it follows the order of the graph's nodes.
struct GivenPartition {
  std::vector<std::string> names;
  Membership labels{};  ///< Numbered in the order of their first appearance, or kNoLabel.
  NameTable label_names{};
  std::size_t marked = 0;            ///< Rows whose mark for no label may have been meant as one, such as -1.
  std::vector<std::string> modes{};  ///< This and the next are empty, or tell the copies of a name apart.
  std::vector<std::string> layers{};
  std::vector<std::uint32_t> levels{};  ///< Of the rows of a hierarchy's table.
  std::uint32_t first_id = 0;           ///< What the format writes for community 0.
  std::uint64_t next_id = 0;            ///< The lowest that has never been given out, if it says.
  /// All else that a file holds: the titles of other columns, other keys, "comments" or "a graph".
  std::vector<std::string> further{};
  /// What Python or R calls the graph's nodes, which the graph need not know.
  std::vector<std::string> graph_names{};
};

/// Its labels in the order of the graph's nodes. A node without one is alone.
Membership align(const GivenPartition& given, const Graph& graph, const PartitionOptions& options = {});
/// The same, with kNoLabel for such a node. Throws if it has other nodes.
Membership align_some(const GivenPartition& given, const Graph& graph, const PartitionOptions& options);
/// Its labels as ids, where they are whole numbers.
Previous align_previous(const GivenPartition& given, const Graph& graph, const PartitionOptions& options);
/// The labels of the nodes that have one in both.
std::pair<Membership, Membership> in_common(const GivenPartition& one, const GivenPartition& other,
                                            const PartitionOptions& options);

/// Labels without names, in the order of the graph's nodes. Throws if that order is in doubt.
Membership align_by_place(const Membership& labels, const Graph& graph, const std::string& label_order);
/// The same, in the order of a partition that has names.
Membership align_by_place(const Membership& labels, const Membership& other,
                          const std::vector<std::string>& names, const std::string& label_order);

}  // namespace modcsa::io
