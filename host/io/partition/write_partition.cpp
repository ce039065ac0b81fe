#include <cmath>
#include <nlohmann/json.hpp>

#include "graph/labels.hpp"
#include "io/partition/partition_file.hpp"
#include "support/output.hpp"
#include "support/parallel.hpp"

namespace modcsa {
namespace io {
namespace {

/// Its name, and its layer if it is a copy.
std::string node_fields(const Graph& graph, std::uint32_t node, char separator) {
  const std::string name = as_field(graph.name(node), separator);
  return graph.coupled()
             ? name + separator + as_field(graph.layer_names()[graph.layer_of_node(node)], separator)
             : name;
}

std::string mode_field(const Graph& graph, std::uint32_t node, char separator) {
  return graph.bipartite() ? separator + std::to_string(graph.mode(node)) : "";
}

/// The table of an inherited partition says which ids have been given out, unless its highest tells.
std::string next_field(const Ids& ids, char separator) {
  return ids.next > 0 ? separator + std::to_string(ids(ids.next)) : "";
}

void append_number(std::string& text, std::uint64_t number) {
  for (const fmt::format_int digits(number);
       const char digit : std::string_view(digits.data(), digits.size()))
    text += digit;  // For so few, this is faster than a call.
}

/// Adds a line for each node, which write(node, text) appends.
template <class Write>
std::string with_rows(std::string text, std::uint32_t nodes, int threads, const Write& write) {
  std::vector<std::string> parts(nodes / kLightGrain + 1);
  parallel_ranges(threads, nodes, kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    std::string part;
    for (auto node = static_cast<std::uint32_t>(begin); node < end; ++node) {
      write(node, part);
      part += '\n';
    }
    parts[begin / kLightGrain] = std::move(part);
  });
  std::size_t size = text.size();
  for (const std::string& part : parts) size += part.size();
  text.reserve(size);
  for (const std::string& part : parts) text += part;
  return text;
}

std::string as_json(const Graph& graph, const Membership& membership, const NodeColumns& further,
                    const Ids& ids) {
  nlohmann::ordered_json document;
  add_nodes(graph, document);
  add_membership(membership, ids, document);
  add_columns(further, document);
  return document.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
}

}  // namespace

std::string NodeColumn::text(std::uint32_t node) const {
  if (std::isnan(values[node])) return "";
  return rounded ? fmt::format("{:.4f}", values[node]) : fmt::format("{}", values[node]);
}

NodeColumns columns_of(const std::vector<double>& confidence, const Roles& roles,
                       const std::vector<double>& stability) {
  NodeColumns columns{{"confidence", confidence, true},
                      {"stability", stability, true},
                      {"within_z", roles.within_z},
                      {"participation", roles.participation},
                      {"flexibility", roles.flexibility}};
  std::erase_if(columns, [](const NodeColumn& column) { return column.values.empty(); });
  return columns;
}

void add_membership(const Membership& membership, const Ids& ids, nlohmann::ordered_json& document) {
  auto& values = document["membership"];
  for (const std::uint32_t label : membership) values.push_back(ids(label));
  if (ids.next > 0) document["next_id"] = ids(ids.next);
}

void add_columns(const NodeColumns& columns, nlohmann::ordered_json& document) {
  for (const NodeColumn& column : columns)
    document[column.name] = std::vector(column.values.begin(), column.values.end());
}

void add_nodes(const Graph& graph, nlohmann::ordered_json& document) {
  const auto add = [&](const char* key, const auto& value_of) {
    auto& values = document[key];
    for (std::uint32_t node = 0; node < graph.nodes(); ++node) values.push_back(value_of(node));
  };
  add("nodes", [&](std::uint32_t node) { return graph.name(node); });
  if (graph.coupled())
    add("layers", [&](std::uint32_t node) { return graph.layer_names()[graph.layer_of_node(node)]; });
  if (graph.bipartite()) add("modes", [&](std::uint32_t node) { return graph.mode(node); });
}

std::string format_partition_table(const std::string& path, const Graph& graph,
                                   const std::vector<std::string>& titles,
                                   const std::vector<const Membership*>& columns, const NodeColumns& further,
                                   int threads, const Ids& ids) {
  const char separator = separator_of(path);
  std::string text = "node";
  if (graph.coupled()) text += separator + std::string("layer");
  for (const std::string& title : titles) text += separator + title;
  if (graph.bipartite()) text += separator + std::string("mode");
  for (const NodeColumn& column : further) text += separator + std::string(column.name);
  const std::string next = next_field(ids, separator);
  if (ids.next > 0) text += separator + std::string("next_id");
  return with_rows(text + '\n', graph.nodes(), threads, [&](std::uint32_t node, std::string& row) {
    row += node_fields(graph, node, separator);
    for (const Membership* column : columns) append_number(row += separator, ids((*column)[node]));
    row += mode_field(graph, node, separator);
    for (const NodeColumn& column : further) (row += separator) += column.text(node);
    row += next;
  });
}

std::string format_hierarchy(const std::string& path, const Graph& graph, const Hierarchy& hierarchy) {
  const char separator = separator_of(path);
  const Ids& ids = hierarchy.ids;
  const bool cut_short = std::ranges::any_of(hierarchy.clusters, &Cluster::unfinished);
  std::string text =
      fmt::format("node{}\tcluster\tlevel\tparent\tis_final{}{}{}{}\n", graph.coupled() ? "\tlayer" : "",
                  graph.bipartite() ? "\tmode" : "", cut_short ? "\tunfinished" : "",
                  hierarchy.changes ? "\tstatus" : "", ids.next > 0 ? "\tnext_id" : "");
  std::ranges::replace(text, '\t', separator);
  for (const Cluster& cluster : hierarchy.clusters) {
    const std::string place = fmt::format(
        "{0}{1}{0}{2}{0}{3}{0}{4}", separator, ids(cluster.id), cluster.level,
        cluster.parent ? std::to_string(ids(hierarchy.clusters[*cluster.parent].id)) : "", cluster.is_final);
    std::string end = cut_short ? fmt::format("{}{}", separator, cluster.unfinished) : "";
    if (hierarchy.changes) (end += separator) += cluster.status;
    end += next_field(ids, separator) + '\n';
    for (const std::uint32_t node : cluster.nodes)
      text.append(node_fields(graph, node, separator))
          .append(place)
          .append(mode_field(graph, node, separator))
          .append(end);
  }
  return text;
}

std::string format_partition(const std::string& path, const Graph& graph, const Membership& membership,
                             const NodeColumns& further, const Notify& notify, int threads,
                             const Attributes& attributes, const Ids& ids) {
  const auto fits = [&](const NodeColumn& column) { return column.values.size() == graph.nodes(); };
  if (membership.size() != graph.nodes() || !std::ranges::all_of(further, fits))
    throw Error("the partition must have one entry for each node");
  const PartitionFormat format = partition_format(path);
  if (format == PartitionFormat::kJson) return as_json(graph, membership, further, ids);
  if (format == PartitionFormat::kGraphml)
    return format_graphml(graph, membership, further, attributes, notify, ids);
  if (format == PartitionFormat::kTable)
    return format_partition_table(path, graph, {"community"}, {&membership}, further, threads, ids);
  if (!further.empty())
    throw UsageError(
        fmt::format("{} holds labels alone, and no {}; name a .tsv, .csv, .json or .graphml file", path,
                    further.front().name));
  const bool pajek = format == PartitionFormat::kPajek;
  // Pajek keeps cluster 0 for nodes that have none.
  return with_rows(pajek ? fmt::format("*Vertices {}\n", graph.nodes()) : "", graph.nodes(), threads,
                   [&](std::uint32_t node, std::string& row) {
                     append_number(row, ids(membership[node]) + (pajek ? 1 : 0));
                   });
}

}  // namespace io

void write_partition(const std::string& path, const Graph& graph, const Membership& membership,
                     const std::vector<double>& confidence) {
  write_file(path, io::format_partition(path, graph, membership, io::columns_of(confidence)));
}

void write_result(const std::string& path, const GraphFile& file, const Result& result,
                  const Notify& notify) {
  const std::vector<double> stability = spread_over_nodes(result.stability, result.membership);
  write_file(path, io::format_partition(path, file.graph, result.membership,
                                        io::columns_of(result.confidence, result.roles, stability), notify, 1,
                                        file.attributes, result.ids));
}

}  // namespace modcsa
