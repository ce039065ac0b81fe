#include <filesystem>
#include <nlohmann/json.hpp>

#include "io/bytes/xml.hpp"
#include "io/partition/partition_file.hpp"
#include "io/text/rows.hpp"
#include "support/output.hpp"
#include "support/parallel.hpp"

namespace modcsa {
namespace io {
namespace {

std::string extension(std::string_view path) {
  if (path.ends_with(".gz")) path.remove_suffix(3);
  return lower(std::filesystem::path(path).extension().string());
}

std::string as_field(std::string name, char separator) {
  if (separator == ',' && needs_defusing(name)) name.insert(0, "'");
  const bool plain = !name.empty() && trim(name) == name && name.front() != '"' &&
                     name.find_first_of(separator == ',' ? ",;\"\t\n\r" : "\t\n\r") == std::string::npos;
  return plain ? name : quoted_field(name);
}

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

std::string as_json(const Graph& graph, const Membership& membership, const std::vector<double>& confidence) {
  nlohmann::ordered_json document;
  add_nodes(graph, document);
  document["membership"] = membership;
  if (!confidence.empty()) document["confidence"] = confidence;
  return document.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
}

std::string as_graphml(const Graph& graph, const Membership& membership,
                       const std::vector<double>& confidence, const Notify& notify) {
  std::string text =
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
      "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n";
  const auto out = std::back_inserter(text);
  const auto declare = [&](const char* name, const char* owner, const char* type) {
    fmt::format_to(out, "<key id=\"{0}\" for=\"{1}\" attr.name=\"{0}\" attr.type=\"{2}\"/>\n", name, owner,
                   type);
  };
  declare("community", "node", "int");
  const bool copies = graph.bipartite() || graph.coupled();
  if (copies) declare("copy_of", "node", "string");
  if (graph.bipartite()) declare("mode", "node", "int");
  if (!graph.layer_names().empty()) declare("layer", graph.coupled() ? "node" : "edge", "string");
  if (!confidence.empty()) declare("confidence", "node", "double");
  const bool weighted = graph.weighted() || !graph.links().empty();
  if (weighted) declare("weight", "edge", "double");
  fmt::format_to(out, "<graph edgedefault=\"{}\">\n", graph.directed() ? "directed" : "undirected");
  const auto add_layer = [&](std::uint32_t layer) {
    fmt::format_to(out, R"(<data key="layer">{}</data>)", escape_markup(graph.layer_names()[layer]));
  };
  std::vector<std::string> ids(graph.nodes());
  bool warned = !notify;
  for (std::uint32_t node = 0; node < graph.nodes(); ++node) {
    if (!warned && !fits_xml(graph.name(node))) {
      notify(
          fmt::format("warning: GraphML cannot hold control characters, so those in names such as {} are "
                      "replaced with their symbols; .tsv and .json keep them",
                      shown(graph.name(node))));
      warned = true;
    }
    ids[node] = copies ? fmt::format("n{}", node) : escape_markup(graph.name(node));
    fmt::format_to(out, R"(<node id="{}"><data key="community">{}</data>)", ids[node], membership[node]);
    if (copies) fmt::format_to(out, R"(<data key="copy_of">{}</data>)", escape_markup(graph.name(node)));
    if (graph.bipartite()) fmt::format_to(out, R"(<data key="mode">{}</data>)", graph.mode(node));
    if (graph.coupled()) add_layer(graph.layer_of_node(node));
    if (!confidence.empty()) fmt::format_to(out, R"(<data key="confidence">{:.4f}</data>)", confidence[node]);
    text += "</node>\n";
  }
  for (std::size_t index = 0; index < graph.edges().size(); ++index) {
    const Edge edge = graph.edges()[index];
    fmt::format_to(out, R"(<edge source="{}" target="{}">)", ids[edge.source], ids[edge.target]);
    if (weighted) fmt::format_to(out, R"(<data key="weight">{}</data>)", graph.weight(index));
    if (!graph.layer_names().empty() && !graph.coupled()) add_layer(graph.layer_of_edge(index));
    text += "</edge>\n";
  }
  for (const Edge link : graph.links()) {
    fmt::format_to(out, "<edge source=\"{}\" target=\"{}\"><data key=\"weight\">{}</data></edge>\n",
                   ids[link.source], ids[link.target], graph.coupling());
  }
  return text + "</graph>\n</graphml>\n";
}

}  // namespace

void notice_other_format(const std::string& path, const Notify& notify) {
  constexpr std::string_view kOthers[] = {".gexf", ".gml", ".net", ".dot",     ".gv",      ".xml",   ".mtx",
                                          ".xlsx", ".xls", ".ods", ".parquet", ".feather", ".arrow", ".npy",
                                          ".npz",  ".mat", ".rds", ".h5",      ".h5ad",    ".pkl",   ".jsonl",
                                          ".html", ".zip", ".xz",  ".zst",     ".bz2"};
  if (const std::string kind = extension(path); notify && std::ranges::count(kOthers, kind) > 0)
    notify(
        fmt::format("{} is not written, so that file holds TSV; .graphml holds the graph with its partition, "
                    "and .csv suits a spreadsheet",
                    kind));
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
                                   const std::vector<const Membership*>& columns,
                                   const std::vector<double>& confidence, int threads) {
  const char separator = extension(path) == ".csv" ? ',' : '\t';
  std::string text = "node";
  if (graph.coupled()) text += separator + std::string("layer");
  for (const std::string& title : titles) text += separator + title;
  if (graph.bipartite()) text += separator + std::string("mode");
  if (!confidence.empty()) text += separator + std::string("confidence");
  return with_rows(text + '\n', graph.nodes(), threads, [&](std::uint32_t node, std::string& row) {
    row += node_fields(graph, node, separator);
    for (const Membership* column : columns) (row += separator) += fmt::format_int((*column)[node]).c_str();
    row += mode_field(graph, node, separator);
    if (!confidence.empty()) fmt::format_to(std::back_inserter(row), "{}{:.4f}", separator, confidence[node]);
  });
}

std::string format_hierarchy(const std::string& path, const Graph& graph, const Hierarchy& hierarchy) {
  const char separator = extension(path) == ".csv" ? ',' : '\t';
  std::string text = fmt::format("node{}\tcluster\tlevel\tparent\tis_final{}\n",
                                 graph.coupled() ? "\tlayer" : "", graph.bipartite() ? "\tmode" : "");
  std::ranges::replace(text, '\t', separator);
  for (std::size_t number = 0; number < hierarchy.clusters.size(); ++number) {
    const Cluster& cluster = hierarchy.clusters[number];
    const std::string place =
        fmt::format("{0}{1}{0}{2}{0}{3}{0}{4}", separator, number, cluster.level,
                    cluster.parent ? std::to_string(*cluster.parent) : "", cluster.is_final);
    for (const std::uint32_t node : cluster.nodes)
      text += node_fields(graph, node, separator) + place + mode_field(graph, node, separator) + '\n';
  }
  return text;
}

std::string format_partition(const std::string& path, const Graph& graph, const Membership& membership,
                             const std::vector<double>& confidence, const Notify& notify, int threads) {
  if (membership.size() != graph.nodes() || (!confidence.empty() && confidence.size() != graph.nodes())) {
    throw Error("the partition must have one entry for each node");
  }
  const std::string kind = extension(path);
  if (kind == ".json") return as_json(graph, membership, confidence);
  if (kind == ".graphml") return as_graphml(graph, membership, confidence, notify);
  notice_other_format(path, notify);
  const bool pajek = kind == ".clu";
  if (!pajek && kind != ".labels" && kind != ".part")
    return format_partition_table(path, graph, {"community"}, {&membership}, confidence, threads);
  // Pajek keeps cluster 0 for nodes that have none.
  return with_rows(pajek ? fmt::format("*Vertices {}\n", graph.nodes()) : "", graph.nodes(), threads,
                   [&](std::uint32_t node, std::string& row) {
                     row += fmt::format_int(membership[node] + (pajek ? 1 : 0)).c_str();
                   });
}

}  // namespace io

void write_partition(const std::string& path, const Graph& graph, const Membership& membership,
                     const std::vector<double>& confidence) {
  write_partition(path, graph, membership, confidence, {});
}

void write_partition(const std::string& path, const Graph& graph, const Membership& membership,
                     const std::vector<double>& confidence, const Notify& notify) {
  write_file(path, io::format_partition(path, graph, membership, confidence, notify));
}

}  // namespace modcsa
