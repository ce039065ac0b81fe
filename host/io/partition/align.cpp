// Matches the nodes of a partition's file with those of a graph, or of another file.
#include <fmt/format.h>

#include <unordered_map>
#include <unordered_set>

#include "graph/builder.hpp"
#include "io/partition/partition_file.hpp"
#include "support/strings.hpp"

namespace modcsa::io {
namespace {

/// A node is known by its name, and by its mode and layer where both sides give them.
class Matcher {
 public:
  Matcher(const PartitionFile& file, const PartitionFile& wanted)
      : file_(file),
        wanted_(wanted),
        by_mode_(gives(&PartitionFile::modes)),
        by_layer_(gives(&PartitionFile::layers)) {
    for (std::size_t row = 0; row < file.names.size(); ++row) {
      if (!rows_.emplace(key(file, row), row).second)
        throw Error(
            fmt::format("the node {} is listed twice; a node has one community", describe(file, row)));
    }
  }

  [[nodiscard]] Membership match(bool allow_others, bool allow_missing) const {
    Membership membership;
    std::vector<bool> used(file_.names.size());
    for (std::size_t node = 0; node < wanted_.names.size(); ++node) {
      const auto found = rows_.find(key(wanted_, node));
      if (found == rows_.end() && !allow_missing)
        throw Error(fmt::format("the node {} has no community; the partition may belong to another graph",
                                describe(wanted_, node)));
      membership.push_back(found == rows_.end() ? Constraints::kFree : file_.labels[found->second]);
      if (found != rows_.end()) used[found->second] = true;
    }
    if (const auto other = std::find(used.begin(), used.end(), false); !allow_others && other != used.end())
      throw Error(fmt::format("the node {} is unknown; the partition may belong to another graph",
                              describe(file_, other - used.begin())));
    return membership;
  }

 private:
  [[nodiscard]] bool gives(std::vector<std::string> PartitionFile::*column) const {
    return (file_.*column).size() == file_.names.size() && (wanted_.*column).size() == wanted_.names.size();
  }
  [[nodiscard]] std::string key(const PartitionFile& side, std::size_t row) const {
    return side.names[row] + (by_mode_ ? '\0' + side.modes[row] : "") +
           (by_layer_ ? '\0' + side.layers[row] : "");
  }
  [[nodiscard]] std::string describe(const PartitionFile& side, std::size_t row) const {
    return shown(side.names[row]) + (by_mode_ ? " of mode " + shown(side.modes[row]) : "") +
           (by_layer_ ? " in layer " + shown(side.layers[row]) : "");
  }

  const PartitionFile& file_;
  const PartitionFile& wanted_;
  bool by_mode_;
  bool by_layer_;
  std::unordered_map<std::string, std::size_t> rows_;
};

Membership align_with(const PartitionFile& file, const Graph& graph, bool allow_missing) {
  if (!file.names.empty()) {
    PartitionFile nodes;
    for (std::uint32_t node = 0; node < graph.nodes(); ++node) {
      nodes.names.push_back(graph.name(node));
      if (graph.bipartite()) nodes.modes.push_back(std::to_string(graph.mode(node)));
      if (graph.coupled()) nodes.layers.push_back(graph.layer_names()[graph.layer_of_node(node)]);
    }
    return Matcher(file, nodes).match(!has_all_listed_nodes(graph), allow_missing);
  }
  if (file.labels.size() == graph.nodes()) return file.labels;
  if (file.labels.size() != graph.listed_nodes())
    throw Error(
        fmt::format("it has {} labels, and the graph has {} nodes", file.labels.size(), graph.nodes()));
  Membership membership(graph.nodes());
  for (std::uint32_t node = 0; node < graph.nodes(); ++node)
    membership[node] = file.labels[graph.listed_index(node)];
  return membership;
}

}  // namespace

Membership align(const PartitionFile& file, const PartitionFile& other) {
  const auto repeats_names = [](const PartitionFile& side) {
    return std::unordered_set<std::string_view>(side.names.begin(), side.names.end()).size() <
           side.names.size();
  };
  // Where no name repeats, a column called "layer" or "mode" is the user's own.
  const PartitionFile by_name{other.names, {}, {}};
  return Matcher(file, repeats_names(other) ? other : by_name).match(false, false);
}

Membership align(const PartitionFile& file, const Graph& graph) {
  return align_with(file, graph, false);
}

Membership align_some(const PartitionFile& file, const Graph& graph) {
  return align_with(file, graph, true);
}

}  // namespace modcsa::io
