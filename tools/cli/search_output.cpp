#include "search_output.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "graph/labels.hpp"
#include "io/partition/partition_file.hpp"
#include "objectives/all_objectives.hpp"
#include "report/prose.hpp"
#include "report/report.hpp"
#include "search/options.hpp"
#include "support/output.hpp"

namespace modcsa::cli {
namespace {

bool has_quality(const FinishedSearch& search) {
  return !is_modularity(search.options.quality);
}

Json summary_json(const FinishedSearch& search) {
  Json json = report::summary_of(search.file, search.options, search.result, search.read_seconds);
  if (search.session.team.size() > 1)
    json["mpi"] = {{"ranks", search.session.team.size()},
                   {"bytes_gathered", search.session.team.bytes_gathered()}};
  return json;
}

/// A report needs the confidence, but the other outputs have it only if it was asked for.
io::NodeColumns columns_of(const FinishedSearch& search, const std::vector<double>& stability = {}) {
  io::NodeColumns columns = io::columns_of(search.result.confidence, search.result.roles, stability);
  if (!search.options.confidence && !search.result.confidence.empty()) columns.erase(columns.begin());
  return columns;
}

Json alternatives_json(const FinishedSearch& search, bool with_membership) {
  Json list = Json::array();
  for (const Alternative& alternative : search.result.alternatives) {
    Json& entry =
        list.emplace_back(Json{{"modularity", alternative.modularity}, {"distance", alternative.distance}});
    if (has_quality(search)) entry["quality"] = alternative.quality;
    if (with_membership) io::add_membership(alternative.membership, search.result.ids, entry);
  }
  return list;
}

std::string trace_table(const FinishedSearch& search, char separator) {
  std::string text = fmt::format("seconds,generation,evaluations,{},operator\n",
                                 has_quality(search) ? "quality" : "modularity");
  for (const Progress& point : search.result.trace)
    text += fmt::format("{:.6f},{},{},{},{}\n", point.seconds, point.generation, point.evaluations,
                        point.quality, point.source);
  std::ranges::replace(text, ',', separator);
  return text;
}

std::string table_with_alternatives(const FinishedSearch& search, const std::string& path) {
  const Result& result = search.result;
  std::vector<std::string> titles{"community"};
  std::vector<const Membership*> columns{&result.membership};
  for (std::size_t index = 1; index < result.alternatives.size(); ++index) {
    titles.push_back(fmt::format("alternative_{}", index + 1));
    columns.push_back(&result.alternatives[index].membership);
  }
  const std::vector<double> stability = spread_over_nodes(result.stability, result.membership);
  return io::format_partition_table(path, search.file.graph, titles, columns, columns_of(search, stability),
                                    result.threads, result.ids);
}

std::string partition_file(const FinishedSearch& search, const OutputOptions& output) {
  if (output.holds_alternatives) return table_with_alternatives(search, output.partition);
  const std::vector<double> stability = spread_over_nodes(search.result.stability, search.result.membership);
  return io::format_partition(output.partition, search.file.graph, search.result.membership,
                              output.holds_columns ? columns_of(search, stability) : io::NodeColumns(),
                              print_notice, search.result.threads, search.file.attributes, search.result.ids);
}

/// The arrays are those that no file holds.
Json whole_json(const FinishedSearch& search, const OutputOptions& output, bool with_partition) {
  const Result& result = search.result;
  const io::NodeColumns columns =
      with_partition || !output.holds_columns ? columns_of(search) : io::NodeColumns();
  const bool with_alternatives =
      !result.alternatives.empty() &&
      (with_partition || (!output.holds_alternatives && output.alternatives_beside.empty()));
  Json json = summary_json(search);
  if (with_partition || with_alternatives || !columns.empty()) io::add_nodes(search.file.graph, json);
  if (with_partition) io::add_membership(result.membership, result.ids, json);
  io::add_columns(columns, json);
  if (!result.alternatives.empty()) json["alternatives"] = alternatives_json(search, with_alternatives);
  return json;
}

void print_summary(const FinishedSearch& search) {
  const Result& result = search.result;
  std::string text = fmt::format(
      "modularity {:.6f}{}, {} communit{}\n", result.modularity,
      has_quality(search)
          ? fmt::format(", {} {:.6g}", row_of(search.options.quality.objective).title, result.quality)
          : "",
      result.communities - result.isolated, result.communities - result.isolated == 1 ? "y" : "ies");
  if (result.isolated > 0)
    text.insert(text.size() - 1,
                fmt::format(" and {} isolated node{}", result.isolated, result.isolated == 1 ? "" : "s"));
  if (search.options.communities > 0 || search.options.auto_resolution || result.resolution != 1)
    text.insert(text.size() - 1, fmt::format(" at resolution {}", result.resolution));
  text += fmt::format("{} ({}), seed {}, {}, {} thread{}: {} after {:.3f} s, best at {:.3f} s\n",
                      name(search.options.method), name(search.options.preset), search.options.seed,
                      result.device == "cpu" ? "CPU" : "GPU " + result.device, result.threads,
                      result.threads == 1 ? "" : "s", report::ending_of(result), result.seconds,
                      result.seconds_to_best);
  if (const std::string advice = report::advice_on_resolution(search.options, result); !advice.empty())
    text += advice + '\n';
  if (const std::string stability = report::describe_stability(result); !stability.empty())
    text += stability + '\n';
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

void OutputOptions::plan(Session& session) {
  using io::PartitionFormat;
  const Options& options = session.settings.search;
  if (partition == "-") partition.clear();
  if (trace == "-") throw UsageError("--trace needs a file");
  format = io::partition_format(partition);
  const bool streamed = partition.empty() || is_stream(partition);
  holds_columns = format != PartitionFormat::kLabels && format != PartitionFormat::kPajek;
  holds_alternatives = streamed && format == PartitionFormat::kTable;
  if (options.alternatives > 0 && !streamed)
    alternatives_beside = std::filesystem::path(partition).replace_extension(".alternatives.json").string();

  const auto require_room = [&](bool lacking, const char* option) {
    if (lacking && !session.json)
      throw UsageError(
          fmt::format("{} has no room for {}; name a .tsv or .csv file, or add --json", partition, option));
  };
  require_room(options.confidence && !holds_columns, "--confidence");
  require_room(options.stability > 0 && !holds_columns, "--stability");
  require_room(options.roles && !holds_columns, "--roles");
  require_room(options.alternatives > 0 && streamed && !holds_alternatives, "--alternatives");
  if (options.significance > 0 && session.quiet && !session.json && report.empty())
    throw UsageError("--quiet would hide all that --significance finds; add --json or --report");

  std::vector<std::string> columns;
  if (options.confidence) columns = {"confidence"};
  if (options.stability > 0) columns.emplace_back("stability");
  if (options.roles) columns.insert(columns.end(), {"within_z", "participation", "flexibility"});
  session.plan.writes_partition(partition, holds_columns ? columns : std::vector<std::string>());
  session.plan.writes(alternatives_beside);
  session.plan.writes(trace, {".csv", ".tsv"});
  session.plan.writes(options.checkpoint);
  session.plan.writes(partition.empty() || session.json ? "-" : "");
  session.plan_report(report);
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
  OutputWriter writer;
  const bool rescue = !writer.write(output.partition, [&] { return partition_file(search, output); });
  writer.write(output.alternatives_beside, [&] {
    Json json;
    io::add_nodes(search.file.graph, json);
    json["alternatives"] = alternatives_json(search, true);
    return as_line(json);
  });
  writer.write(output.trace, [&] { return trace_table(search, io::separator_of(output.trace, ',')); });
  writer.write(output.report, [&] {
    return report::render(search.file, search.options, search.result, search.session.heading());
  });
  const bool with_partition = output.partition.empty() || rescue;
  if (search.session.json) print_json(whole_json(search, output, with_partition));
  if (!search.session.json && with_partition) print_table(table_with_alternatives(search, "-"));
  writer.finish(rescue ? "; the partition is on standard output instead" : "");
  if (!search.session.quiet) print_summary(search);
}

}  // namespace modcsa::cli
