// Matches the nodes of a partition's file with those of a graph, or of another file.
#include <fmt/format.h>

#include <cmath>
#include <unordered_map>
#include <unordered_set>

#include "graph/builder.hpp"
#include "graph/inheritance.hpp"
#include "io/partition/partition_file.hpp"
#include "kernels/partition.hpp"
#include "support/strings.hpp"

namespace modcsa::io {
namespace {

constexpr std::size_t kNoRow = SIZE_MAX;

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

  /// The row of each wanted node, or kNoRow.
  [[nodiscard]] std::vector<std::size_t> rows() const {
    std::vector<std::size_t> rows(wanted_.names.size(), kNoRow);
    std::vector<bool> used(file_.names.size());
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
      if (!used[row]) left.emplace(plain_key(file_, row), row);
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
    std::vector<bool> used(file_.names.size());
    for (const std::size_t row : rows) {
      if (row != kNoRow) used[row] = true;
    }
    for (std::size_t row = 0; row < used.size(); ++row) {
      if (!used[row] && file_.labels[row] != kNoLabel)
        throw Error(fmt::format("the node {} is unknown; the partition may belong to another graph",
                                describe(file_, row)));
    }
  }

 private:
  [[nodiscard]] bool gives(std::vector<std::string> PartitionFile::*column) const {
    return (file_.*column).size() == file_.names.size() && (wanted_.*column).size() == wanted_.names.size();
  }
  [[nodiscard]] std::string key(const PartitionFile& side, std::size_t row) const {
    return side.names[row] + (by_mode_ ? '\0' + side.modes[row] : "") +
           (by_layer_ ? '\0' + side.layers[row] : "");
  }
  [[nodiscard]] std::string plain_key(const PartitionFile& side, std::size_t row) const {
    const std::string& name = side.names[row];
    return (has_no_break_space(name) ? with_plain_spaces(name) : name) + key(side, row).substr(name.size());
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

Membership labels_in(const PartitionFile& file, const std::vector<std::size_t>& rows) {
  Membership labels(rows.size());
  std::ranges::transform(rows, labels.begin(),
                         [&](std::size_t row) { return row == kNoRow ? kNoLabel : file.labels[row]; });
  return labels;
}

std::size_t count_found(const std::vector<std::size_t>& rows) {
  return rows.size() - std::ranges::count(rows, kNoRow);
}

PartitionFile nodes_of(const Graph& graph) {
  PartitionFile nodes;
  for (std::uint32_t node = 0; node < graph.nodes(); ++node) {
    nodes.names.push_back(graph.name(node));
    if (graph.bipartite()) nodes.modes.push_back(std::to_string(graph.mode(node)));
    if (graph.coupled()) nodes.layers.push_back(graph.layer_names()[graph.layer_of_node(node)]);
  }
  return nodes;
}

void notice_unlabelled(const PartitionFile& file, const char* fate, const Notify& notify) {
  if (const auto count = std::ranges::count(file.labels, kNoLabel); count > 0 && notify)
    notify(fmt::format("{} node{} no label, but an empty cell, -1, NaN or the like: {}", count,
                       count == 1 ? " has" : "s have", fate));
}

/// The id that each of the file's labels stands for.
std::vector<std::uint64_t> ids_of(const PartitionFile& file, const Notify& notify) {
  std::vector<std::uint64_t> ids;
  for (const std::string& label : file.label_names.names) {
    // A spreadsheet may have made 7.0 of 7.
    const double real = to_real(label).value_or(-1);
    const bool whole = real >= 0 && real < 0x1p53 && real == std::floor(real);
    const std::uint64_t id =
        to_count(label).value_or(whole ? static_cast<std::uint64_t>(real) : kMostId + 2) - file.first_id;
    ids.push_back(id);
    if (id <= kMostId) continue;
    if (notify)
      notify(
          fmt::format("an id is a whole number of up to 64 bits, and {} is none, so the previous communities "
                      "are numbered in the order of their first rows",
                      shown(label)));
    ids.resize(file.label_names.names.size());
    std::iota(ids.begin(), ids.end(), 0);
    break;
  }
  return ids;
}

/// The rows of each level, with ids for labels. A plain partition has one level.
std::vector<PartitionFile> levels_of(const PartitionFile& file, const Membership& ids) {
  std::vector<PartitionFile> levels(file.levels.empty() ? 1 : std::ranges::max(file.levels) + 1);
  for (std::size_t row = 0; row < file.labels.size(); ++row) {
    PartitionFile& level = levels[file.levels.empty() ? 0 : file.levels[row]];
    level.labels.push_back(file.labels[row] == kNoLabel ? kNoLabel : ids[file.labels[row]]);
    for (const auto column : {&PartitionFile::names, &PartitionFile::modes, &PartitionFile::layers}) {
      if (row < (file.*column).size()) (level.*column).push_back((file.*column)[row]);
    }
  }
  return levels;
}

}  // namespace

void check_overlap(std::size_t own, std::size_t others, std::size_t common, const Notify& notify) {
  if (2 * common < std::max(own, others))
    throw Error(fmt::format(
        "only {} of its {} nodes are among the other side's {}; the partition may belong to another graph",
        common, own, others));
  if (notify && (common < own || common < others))
    notify(fmt::format("the nodes differ: {} are in both, {} only in the partition, and {} not in it", common,
                       own - common, others - common));
}

Membership align(const PartitionFile& file, const Graph& graph, const PartitionOptions& options) {
  Membership labels;
  if (file.names.empty()) {
    labels = align_by_place(file.labels, graph, options.label_order);
  } else {
    const PartitionFile nodes = nodes_of(graph);
    const Matcher matcher(file, nodes);
    const std::vector<std::size_t> rows = matcher.rows();
    const std::size_t found = count_found(rows);
    // Nodes outside the largest component are no others, and all the copies of a node may share one row.
    const std::size_t own = has_all_listed_nodes(graph) ? std::max(file.names.size(), found) : found;
    if (options.nodes_may_differ) check_overlap(own, rows.size(), found, options.notify);
    if (!options.nodes_may_differ) matcher.refuse_missing(rows);
    if (!options.nodes_may_differ && has_all_listed_nodes(graph)) matcher.refuse_others(rows);
    labels = labels_in(file, rows);
  }
  notice_unlabelled(file, "each is alone", options.notify);
  auto next = static_cast<std::uint32_t>(file.label_names.names.size());
  for (std::uint32_t& label : labels) label = label == kNoLabel ? next++ : label;
  return labels;
}

Membership align_some(const PartitionFile& file, const Graph& graph, const PartitionOptions& options) {
  notice_unlabelled(file, "each is free", options.notify);
  if (file.names.empty()) return align_by_place(file.labels, graph, options.label_order);
  const PartitionFile nodes = nodes_of(graph);
  const Matcher matcher(file, nodes);
  const std::vector<std::size_t> rows = matcher.rows();
  if (has_all_listed_nodes(graph)) matcher.refuse_others(rows);
  return labels_in(file, rows);
}

Previous align_previous(const PartitionFile& file, const Graph& graph, const PartitionOptions& options) {
  Previous previous;
  const std::vector<PartitionFile> levels =
      levels_of(file, label_ids(ids_of(file, options.notify), file.next_id, previous));
  const PartitionFile& top = levels.front();
  notice_unlabelled(top, "each counts as new", options.notify);
  if (top.names.empty()) {
    previous.membership = align_by_place(top.labels, graph, options.label_order);
    return previous;
  }
  const PartitionFile nodes = nodes_of(graph);
  const std::vector<std::size_t> rows = Matcher(top, nodes).rows();
  const std::size_t found = count_found(rows);
  check_overlap(has_all_listed_nodes(graph) ? std::max(top.names.size(), found) : found, rows.size(), found,
                {});
  for (const PartitionFile& level : levels) {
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

std::pair<Membership, Membership> in_common(const PartitionFile& one, const PartitionFile& other,
                                            const PartitionOptions& options) {
  const Notify& notify = options.notify;
  Membership own = one.labels;
  Membership beside = other.labels;
  if (!one.names.empty() && !other.names.empty()) {
    // Where no name repeats, a column called "layer" or "mode" is the user's own.
    const bool repeats =
        std::unordered_set<std::string_view>(one.names.begin(), one.names.end()).size() < one.names.size();
    const PartitionFile by_name{one.names};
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
  for (const PartitionFile* file : {&one, &other}) notice_unlabelled(*file, "each is left out", notify);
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
