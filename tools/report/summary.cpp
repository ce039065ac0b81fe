#include "report/summary.hpp"

#include "objectives/all_objectives.hpp"
#include "search/options.hpp"

namespace modcsa::report {

Json describe(const GraphFile& file) {
  const Graph& graph = file.graph;
  double total = graph.weighted() ? 0 : static_cast<double>(graph.edges().size());
  for (std::size_t edge = 0; graph.weighted() && edge < graph.edges().size(); ++edge)
    total += graph.weight(edge);
  Json json{{"nodes", graph.nodes()},
            {"edges", graph.edges().size() - graph.self_loops()},
            {"self_loops", graph.self_loops()},
            {"weighted", graph.weighted()},
            {"directed", graph.directed()},
            {"format", file.format},
            {"merged_repeats", graph.merged_repeats()},
            {"total_weight", total}};
  if (graph.negatives() != Negatives::kRefuse) json["negatives"] = name(graph.negatives());
  if (graph.bipartite()) json["bipartite"] = true;
  if (!graph.layer_names().empty()) json["layers"] = graph.layer_names().size();
  if (graph.coupled()) json.update({{"coupling", graph.coupling()}, {"links", graph.links().size()}});
  return json;
}

Json describe(const Changes& changes) {
  return {{"added", changes.added},
          {"removed", changes.removed},
          {"moved", changes.moved},
          {"born", changes.born},
          {"ended", changes.ended}};
}

Json summary_of(const GraphFile& file, const Options& options, const Result& result, double read_seconds) {
  Json json{{"graph", describe(file)},
            {"method", name(options.method)},
            {"preset", name(options.preset)},
            {"seed", options.seed},
            {"objective", name(options.quality.objective)},
            {"resolution", result.resolution},
            {"device", result.device},
            {"threads", result.threads},
            {"modularity", result.modularity},
            {"communities", result.communities},
            {"isolated", result.isolated},
            {"nats_saved", result.nats_saved},
            {"implied_resolution", result.implied_resolution},
            {"evaluations", result.evaluations},
            {"stopped", name(result.stopped)}};
  json["seconds"] = {{"read", read_seconds},
                     {"search", result.seconds},
                     {"to_best", result.seconds_to_best},
                     {"backend", result.seconds_in_backend}};
  if (!result.rule.empty()) json["rule"] = result.rule;
  if (options.stability > 0) json["stability"] = result.stability;
  if (!is_modularity(options.quality)) json["quality"] = result.quality;
  if (const Constraints& constraints = options.constraints; constraints.any()) {
    Json& given = json["constraints"];
    if (!constraints.fixed.empty())
      given["fixed"] =
          std::ssize(constraints.fixed) - std::ranges::count(constraints.fixed, Constraints::kFree);
    if (constraints.max_size > 0) given["max_size"] = constraints.max_size;
    if (constraints.min_size > 1) given["min_size"] = constraints.min_size;
    if (constraints.max_communities > 0) given["max_communities"] = constraints.max_communities;
  }
  if (options.runs > 1) {
    json["runs"] = {{"count", result.runs.qualities.size()},
                    {"maximum", result.runs.maximum},
                    {"mean", result.runs.mean},
                    {"deviation", result.runs.deviation},
                    {"hits", result.runs.hits},
                    {"values", result.runs.qualities}};
  }
  if (result.changes)
    json.update({{"move_cost", options.previous.move_cost}, {"changes", describe(*result.changes)}});
  if (const auto& tested = result.significance) {
    json["significance"] = {{"samples", tested->samples.size()},
                            {"observed", tested->observed},
                            {"mean", tested->mean},
                            {"deviation", tested->deviation},
                            {"z", tested->z},
                            {"p", tested->p}};
  }
  return json;
}

}  // namespace modcsa::report
