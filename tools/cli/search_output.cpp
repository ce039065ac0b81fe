#include "search_output.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "io/partition/partition_file.hpp"
#include "objectives/table.hpp"
#include "report/report.hpp"
#include "run/options.hpp"
#include "session.hpp"
#include "support/output.hpp"

namespace modcsa::cli {
namespace {

bool has_quality(const FinishedSearch& search) {
  return !is_modularity(search.options.quality);
}

Json summary_json(const FinishedSearch& search) {
  Json json = report::summary_of(search.file, search.options, search.result, search.read_seconds);
  if (search.team.size() > 1)
    json["mpi"] = {{"ranks", search.team.size()}, {"bytes_gathered", search.team.bytes_gathered()}};
  return json;
}

/// A report needs the confidence, but the other outputs have it only if it was asked for.
io::NodeColumns columns_of(const FinishedSearch& search) {
  io::NodeColumns columns = io::columns_of(search.result.confidence, search.result.roles);
  if (!search.options.confidence && !search.result.confidence.empty()) columns.erase(columns.begin());
  return columns;
}

Json alternatives_json(const FinishedSearch& search, bool with_membership) {
  Json list = Json::array();
  for (const Alternative& alternative : search.result.alternatives) {
    Json& entry =
        list.emplace_back(Json{{"modularity", alternative.modularity}, {"distance", alternative.distance}});
    if (has_quality(search)) entry["quality"] = alternative.quality;
    if (with_membership) entry["membership"] = alternative.membership;
  }
  return list;
}

std::string trace_csv(const FinishedSearch& search) {
  std::string text = fmt::format("seconds,generation,evaluations,{},operator\n",
                                 has_quality(search) ? "quality" : "modularity");
  for (const Progress& point : search.result.trace)
    text += fmt::format("{:.6f},{},{},{},{}\n", point.seconds, point.generation, point.evaluations,
                        point.quality, point.source);
  return text;
}

void print_data(const FinishedSearch& search, const OutputOptions& output, bool with_partition) {
  const Result& result = search.result;
  if (output.json) {
    Json json = summary_json(search);
    if (with_partition) {
      io::add_nodes(search.file.graph, json);
      json["membership"] = result.membership;
      io::add_columns(columns_of(search), json);
    }
    if (!result.alternatives.empty()) json["alternatives"] = alternatives_json(search, with_partition);
    print_json(json);
  } else if (with_partition) {
    std::vector<std::string> titles{"community"};
    std::vector<const Membership*> columns{&result.membership};
    for (std::size_t index = 1; index < result.alternatives.size(); ++index) {
      titles.push_back(fmt::format("alternative_{}", index + 1));
      columns.push_back(&result.alternatives[index].membership);
    }
    print_table(io::format_partition_table("-", search.file.graph, titles, columns, columns_of(search)));
  }
}

void print_summary(const FinishedSearch& search) {
  const Result& result = search.result;
  std::string text = fmt::format(
      "modularity {:.6f}{}, {} communities\n", result.modularity,
      has_quality(search)
          ? fmt::format(", {} {:.6g}", row_of(search.options.quality.objective).title, result.quality)
          : "",
      result.communities);
  if (search.options.communities > 0 || result.resolution != 1)
    text.insert(text.size() - 1, fmt::format(" at resolution {}", result.resolution));
  text += fmt::format("{} ({}), seed {}, {}, {} thread{}: {} after {:.3f} s, best at {:.3f} s\n",
                      name(search.options.method), name(search.options.preset), search.options.seed,
                      result.device == "cpu" ? "CPU" : "GPU " + result.device, result.threads,
                      result.threads == 1 ? "" : "s", name(result.stopped), result.seconds,
                      result.seconds_to_best);
  if (search.options.runs > 1) {
    text += fmt::format("{} runs: maximum {:.6f}, mean {:.6f}, deviation {:.2g}, {} at the maximum\n",
                        result.runs.qualities.size(), result.runs.maximum, result.runs.mean,
                        result.runs.deviation, result.runs.hits);
  }
  for (std::size_t index = 1; index < result.alternatives.size(); ++index) {
    text += fmt::format("alternative {}: modularity {:.6f}, distance {:.4f}\n", index + 1,
                        result.alternatives[index].modularity, result.alternatives[index].distance);
  }
  if (result.changes) text += describe_changes(*result.changes);
  if (const auto& tested = result.significance; tested && !tested->samples.empty()) {
    text +=
        fmt::format("a brief search gives {:.6f}, and {:.6f} on {} rewired graphs: z = {:.3g}, p = {:.3g}\n",
                    tested->observed, tested->mean, tested->samples.size(), tested->z, tested->p);
  }
  std::cerr << text;
}

}  // namespace

std::string OutputOptions::alternatives() const {
  return partition.empty() || is_stream(partition)
             ? ""
             : std::filesystem::path(partition).replace_extension(".alternatives.json").string();
}

std::string describe_reading(const GraphFile& file) {
  const Graph& graph = file.graph;
  std::string text =
      fmt::format("read {}: {} nodes, {} {}", file.format, graph.nodes(),
                  graph.edges().size() - graph.self_loops(), graph.directed() ? "arcs" : "edges");
  if (graph.self_loops() > 0) text += fmt::format(", {} loops", graph.self_loops());
  text += graph.weighted() ? ", weights from " + file.weights : ", unweighted";
  if (graph.negatives() != Negatives::kRefuse) text += ", signed";
  if (graph.bipartite()) text += ", two modes";
  if (!graph.layer_names().empty()) text += fmt::format(", {} layers", graph.layer_names().size());
  if (graph.coupled()) text += fmt::format(", {} links between copies", graph.links().size());
  if (graph.merged_repeats() > 0) text += fmt::format(", {} repeats merged", graph.merged_repeats());
  return text;
}

void write_outputs(const FinishedSearch& search, const OutputOptions& output) {
  const Result& result = search.result;
  const Graph& graph = search.file.graph;
  std::optional<std::string> failure;
  const auto attempt = [&](const std::string& path, const auto& make_text) {
    try {
      if (!path.empty()) write_file(path, make_text());
    } catch (const Error& error) {
      failure = failure.value_or(error.what());
    }
  };
  attempt(output.partition, [&] {
    return io::format_partition(
        output.partition, graph, result.membership, columns_of(search),
        [&](const std::string& message) {
          if (!output.quiet || message.starts_with("warning")) print_notice(message);
        },
        result.threads, search.file.attributes);
  });
  const bool rescue = failure.has_value();
  if (rescue) *failure += "; the partition is on standard output instead";
  if (!result.alternatives.empty()) {
    attempt(output.alternatives(), [&] {
      Json json;
      io::add_nodes(graph, json);
      json["alternatives"] = alternatives_json(search, true);
      return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
    });
  }
  attempt(output.trace, [&] { return trace_csv(search); });
  attempt(output.report, [&] {
    return report::render(
        search.file, search.options, result,
        {std::filesystem::path(search.graph_path).filename().string(), search.command_line});
  });
  print_data(search, output, output.partition.empty() || rescue);
  if (failure) throw Error(*failure);
  if (!output.quiet) print_summary(search);
}

}  // namespace modcsa::cli
