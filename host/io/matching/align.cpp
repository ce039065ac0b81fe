#include "io/matching/align.hpp"

#include <fmt/format.h>

#include <cmath>
#include <unordered_map>
#include <unordered_set>

#include "graph/builder.hpp"
#include "graph/inheritance.hpp"
#include "io/text/lines.hpp"
#include "io/text/output_format.hpp"
#include "kernels/partition.hpp"
#include "support/strings.hpp"

namespace modcsa::io {
namespace {

constexpr std::size_t kNoRow = SIZE_MAX;

/// A node is known by its name, and by its mode and layer where both sides give them.
class Matcher {
 public:
  Matcher(const GivenPartition& given, const GivenPartition& wanted)
      : given_(given),
        wanted_(wanted),
        by_mode_(gives(&GivenPartition::modes)),
        by_layer_(gives(&GivenPartition::layers)) {
    for (std::size_t row = 0; row < given.names.size(); ++row) {
      if (!rows_.emplace(key(given, row), row).second)
        throw Error(
            fmt::format("the node {} is listed twice; a node has one community", describe(given, row)));
    }
  }

  /// The row of each wanted node, or kNoRow.
  [[nodiscard]] std::vector<std::size_t> rows() const {
    std::vector<std::size_t> rows(wanted_.names.size(), kNoRow);
    std::vector<bool> used(given_.names.size());
    for (std::size_t node = 0; node < rows.size(); ++node) {
      if (const auto found = rows_.find(key(wanted_, node)); found != rows_.end())
        used[rows[node] = found->second] = true;
    }
    // A terminal and GraphML get pictures of control characters. And a TSV file that was never defused has
    // lost a name's own apostrophe to the reader.
    for (std::size_t node = 0; node < rows.size(); ++node) {
      if (rows[node] != kNoRow) continue;
      const std::string& name = wanted_.names[node];
      const bool undone = name.starts_with('\'') && needs_defusing(name, '\t');
      const auto found =
          rows_.find(visible(name.substr(undone ? 1 : 0)) + key(wanted_, node).substr(name.size()));
      if (found != rows_.end() && !used[found->second]) rows[node] = found->second;
    }
    // No-break spaces count as plain ones, as in a graph.
    std::unordered_map<std::string, std::size_t> left;
    for (std::size_t row = 0; row < used.size(); ++row) {
      if (!used[row]) left.emplace(plain_key(given_, row), row);
    }
    for (std::size_t node = 0; node < rows.size() && !left.empty(); ++node) {
      const auto found = rows[node] == kNoRow ? left.find(plain_key(wanted_, node)) : left.end();
      if (found != left.end()) rows[node] = found->second;
    }
    return rows;
  }

  void refuse_missing(const std::vector<std::size_t>& rows) const {
    if (const auto missing = std::ranges::find(rows, kNoRow); missing != rows.end())
      throw Error(fmt::format("the node {} has no community; the partition may belong to another graph",
                              describe(wanted_, missing - rows.begin())));
  }

  void refuse_others(const std::vector<std::size_t>& rows) const {
    std::vector<bool> used(given_.names.size());
    for (const std::size_t row : rows) {
      if (row != kNoRow) used[row] = true;
    }
    for (std::size_t row = 0; row < used.size(); ++row) {
      if (!used[row] && given_.labels[row] != kNoLabel)
        throw Error(fmt::format("the node {} is unknown; the partition may belong to another graph",
                                describe(given_, row)));
    }
  }

 private:
  [[nodiscard]] bool gives(std::vector<std::string> GivenPartition::*column) const {
    return (given_.*column).size() == given_.names.size() && (wanted_.*column).size() == wanted_.names.size();
  }
  [[nodiscard]] std::string key(const GivenPartition& side, std::size_t row) const {
    return side.names[row] + (by_mode_ ? '\0' + side.modes[row] : "") +
           (by_layer_ ? '\0' + side.layers[row] : "");
  }
  [[nodiscard]] std::string plain_key(const GivenPartition& side, std::size_t row) const {
    const std::string& name = side.names[row];
    return (has_no_break_space(name) ? with_plain_spaces(name) : name) + key(side, row).substr(name.size());
  }
  [[nodiscard]] std::string describe(const GivenPartition& side, std::size_t row) const {
    return shown(side.names[row]) + (by_mode_ ? " of mode " + shown(side.modes[row]) : "") +
           (by_layer_ ? " in layer " + shown(side.layers[row]) : "");
  }

  const GivenPartition& given_;
  const GivenPartition& wanted_;
  bool by_mode_;
  bool by_layer_;
  std::unordered_map<std::string, std::size_t> rows_;
};

Membership labels_in(const GivenPartition& given, const std::vector<std::size_t>& rows) {
  Membership labels(rows.size());
  std::ranges::transform(rows, labels.begin(),
                         [&](std::size_t row) { return row == kNoRow ? kNoLabel : given.labels[row]; });
  return labels;
}

std::size_t count_found(const std::vector<std::size_t>& rows) {
  return rows.size() - std::ranges::count(rows, kNoRow);
}

GivenPartition nodes_of(const Graph& graph, const GivenPartition& given) {
  GivenPartition nodes{given.graph_names};
  if (!nodes.names.empty()) return nodes;
  for (std::uint32_t node = 0; node < graph.nodes(); ++node) {
    nodes.names.push_back(graph.name(node));
    if (graph.bipartite()) nodes.modes.push_back(std::to_string(graph.mode(node)));
    if (graph.coupled()) nodes.layers.push_back(graph.layer_names()[graph.layer_of_node(node)]);
  }
  return nodes;
}

void notice_unlabelled(const GivenPartition& given, const char* fate, const Notify& notify) {
  if (given.marked > 0 && notify)
    notify(fmt::format("-1 is no label, nor is an empty cell, NaN or the like, and {} node{} none: {}",
                       given.marked, given.marked == 1 ? " has" : "s have", fate));
}

/// The id that each of the labels stands for.
std::vector<std::uint64_t> ids_of(const GivenPartition& given, const Notify& notify) {
  std::vector<std::uint64_t> ids;
  for (const std::string& label : given.label_names.names) {
    // A spreadsheet may have made 7.0 of 7.
    const double real = to_real(label).value_or(-1);
    const bool whole = real >= 0 && real < 0x1p53 && real == std::floor(real);
    const std::uint64_t id =
        to_count(label).value_or(whole ? static_cast<std::uint64_t>(real) : kMostId + 2) - given.first_id;
    ids.push_back(id);
    if (id <= kMostId) continue;
    if (notify)
      notify(
          fmt::format("the previous labels, such as {}, are not whole numbers of up to 64 bits, so they "
                      "are numbered in the order of their first rows",
                      shown(label)));
    ids.resize(given.label_names.names.size());
    std::iota(ids.begin(), ids.end(), 0);
    break;
  }
  return ids;
}

/// The rows of each level, with ids for labels. A plain partition has one level.
std::vector<GivenPartition> levels_of(const GivenPartition& given, const Membership& ids) {
  std::vector<GivenPartition> levels(given.levels.empty() ? 1 : std::ranges::max(given.levels) + 1);
  for (std::size_t row = 0; row < given.labels.size(); ++row) {
    GivenPartition& level = levels[given.levels.empty() ? 0 : given.levels[row]];
    level.labels.push_back(given.labels[row] == kNoLabel ? kNoLabel : ids[given.labels[row]]);
    for (const auto column : {&GivenPartition::names, &GivenPartition::modes, &GivenPartition::layers}) {
      if (row < (given.*column).size()) (level.*column).push_back((given.*column)[row]);
    }
  }
  return levels;
}

/// Throws unless half of the nodes of the larger side are in both, and tells of those that are not.
void check_overlap(std::size_t own, std::size_t others, std::size_t common, const Notify& notify) {
  if (2 * common < std::max(own, others))
    throw Error(fmt::format(
        "only {} of its {} nodes are among the other side's {}; the partition may belong to another graph",
        common, own, others));
  if (notify && (common < own || common < others))
    notify(fmt::format("the nodes differ: {} are in both, {} only in the partition, and {} not in it", common,
                       own - common, others - common));
}

}  // namespace

Membership align(const GivenPartition& given, const Graph& graph, const PartitionOptions& options) {
  Membership labels;
  if (given.names.empty()) {
    labels = align_by_place(given.labels, graph, options.label_order);
  } else {
    const GivenPartition nodes = nodes_of(graph, given);
    const Matcher matcher(given, nodes);
    const std::vector<std::size_t> rows = matcher.rows();
    const std::size_t found = count_found(rows);
    // Nodes outside the largest component are no others, and all the copies of a node may share one row.
    const std::size_t own = has_all_listed_nodes(graph) ? std::max(given.names.size(), found) : found;
    if (options.nodes_may_differ) check_overlap(own, rows.size(), found, options.notify);
    if (!options.nodes_may_differ) matcher.refuse_missing(rows);
    // A mapping in Python or R may well cover a larger graph.
    if (!options.nodes_may_differ && has_all_listed_nodes(graph) && given.graph_names.empty())
      matcher.refuse_others(rows);
    labels = labels_in(given, rows);
  }
  notice_unlabelled(given, "each is alone", options.notify);
  auto next = static_cast<std::uint32_t>(given.label_names.names.size());
  for (std::uint32_t& label : labels) label = label == kNoLabel ? next++ : label;
  return labels;
}

Membership align_some(const GivenPartition& given, const Graph& graph, const PartitionOptions& options) {
  notice_unlabelled(given, "each is free", options.notify);
  if (given.names.empty()) return align_by_place(given.labels, graph, options.label_order);
  const GivenPartition nodes = nodes_of(graph, given);
  const Matcher matcher(given, nodes);
  const std::vector<std::size_t> rows = matcher.rows();
  if (has_all_listed_nodes(graph)) matcher.refuse_others(rows);
  return labels_in(given, rows);
}

Previous align_previous(const GivenPartition& given, const Graph& graph, const PartitionOptions& options) {
  Previous previous;
  const std::vector<GivenPartition> levels =
      levels_of(given, label_ids(ids_of(given, options.notify), given.next_id, previous));
  const GivenPartition& top = levels.front();
  notice_unlabelled(given, "each counts as new", options.notify);
  if (top.names.empty()) {
    previous.membership = align_by_place(top.labels, graph, options.label_order);
    return previous;
  }
  const GivenPartition nodes = nodes_of(graph, given);
  const std::vector<std::size_t> rows = Matcher(top, nodes).rows();
  const std::size_t found = count_found(rows);
  check_overlap(has_all_listed_nodes(graph) ? std::max(top.names.size(), found) : found, rows.size(), found,
                {});
  for (const GivenPartition& level : levels) {
    const bool is_top = &level == &top;
    const std::vector<std::size_t> own = is_top ? rows : Matcher(level, nodes).rows();
    (is_top ? previous.membership : previous.lower_levels.emplace_back()) = labels_in(level, own);
    Membership gone = level.labels;
    for (const std::size_t row : own) {
      if (row != kNoRow) gone[row] = kNoLabel;
    }
    std::ranges::remove_copy(gone, std::back_inserter(is_top ? previous.gone : previous.gone_below),
                             kNoLabel);
  }
  return previous;
}

std::pair<Membership, Membership> in_common(const GivenPartition& one, const GivenPartition& other,
                                            const PartitionOptions& options) {
  const Notify& notify = options.notify;
  Membership own = one.labels;
  Membership beside = other.labels;
  if (!one.names.empty() && !other.names.empty()) {
    // Where no name repeats, a column called "layer" or "mode" is the user's own.
    const bool repeats =
        std::unordered_set<std::string_view>(one.names.begin(), one.names.end()).size() < one.names.size();
    const GivenPartition by_name{one.names};
    if (repeats) static_cast<void>(Matcher(one, one));
    const std::vector<std::size_t> rows = Matcher(other, repeats ? one : by_name).rows();
    check_overlap(std::max(other.names.size(), count_found(rows)), rows.size(), count_found(rows), notify);
    beside = labels_in(other, rows);
  } else if (beside.size() != one.labels.size()) {
    throw Error(fmt::format(
        "it has {} nodes and the other has {}; without names they must be partitions of one graph",
        beside.size(), one.labels.size()));
  } else if (!one.names.empty()) {
    beside = align_by_place(beside, own, one.names, options.label_order);
  } else if (!other.names.empty()) {
    own = align_by_place(own, beside, other.names, options.label_order);
  }
  for (const GivenPartition* given : {&one, &other}) notice_unlabelled(*given, "each is left out", notify);
  std::pair<Membership, Membership> both;
  for (std::size_t node = 0; node < beside.size(); ++node) {
    if (own[node] == kNoLabel || beside[node] == kNoLabel) continue;
    both.first.push_back(own[node]);
    both.second.push_back(beside[node]);
  }
  if (both.first.empty()) throw Error("no node has a label in both partitions");
  return both;
}

}  // namespace modcsa::io
