// Traag, Van Dooren and Nesterov's constant Potts model: the weight inside communities, less the resolution
// for each pair of nodes there. Every node has the same mass. With resolution p/q, the attraction is q, and
// the repulsion is p in the scale of the weights.
#include <fmt/format.h>

#include "objectives/all_objectives.hpp"
#include "objectives/general_form.hpp"
#include "objectives/plain_form.hpp"

namespace modcsa {
namespace {

void check_resolution_of_cpm(double resolution) {
  if (resolution > 1e200) throw UsageError("the resolution of CPM must be at most 1e200");
}

void check_graph_of_cpm(const Graph& graph) {
  if (graph.bipartite() || !is_one_stratum(graph))
    throw UsageError(
        "--objective cpm cannot go with negative weights, --bipartite or --layer, which define forms of "
        "modularity");
}

double pairs_among(const Graph& graph, double nodes) {
  return nodes * (nodes - 1) / (graph.directed() ? 1 : 2);
}

double cpm_of(const Graph& graph, const Partition& partition, double resolution, int /*threads*/) {
  ExactSum sum;
  for (std::size_t index = 0; index < graph.edges().size(); ++index) {
    const Edge edge = graph.edges()[index];
    if (partition.labels[edge.source] == partition.labels[edge.target]) sum += graph.weight(index);
  }
  for (const NodeId size : sizes_of(partition)) sum += -resolution * pairs_among(graph, size);
  return sum.value();
}

double total_weight(const Graph& graph) {
  return arc_weight_of(graph) / 2;
}

double density_of(const Graph& graph) {
  return total_weight(graph) / std::max(1.0, pairs_among(graph, graph.nodes()));
}

std::string doubt_of_cpm(const Graph& graph, double resolution) {
  for (std::size_t edge = 0; edge < graph.edges().size(); ++edge) {
    if (graph.weight(edge) > resolution) return "";
  }
  return fmt::format(
      "under cpm, --resolution {} is no less than any weight, so no pair of nodes gains by joining; try one "
      "between that and the graph's density, {:.3g}",
      resolution, density_of(graph));
}

Problem plain_cpm(const Graph& graph, double resolution, bool wide, int threads) {
  const double nodes = graph.nodes();
  Ratio ratio = as_ratio(resolution);
  const bool exact = ratio.numerator / ratio.denominator == resolution;
  if (!exact) ratio = {resolution, 1};
  const FixedPoint fixed = choose_scale(graph, std::max(arc_weight_of(graph), resolution * nodes),
                                        kWideLimit / ratio.denominator, exact);
  StoredWeights weights(graph, fixed, threads);
  const std::int64_t repulsion = std::llround(fixed.scaled(ratio.numerator));
  const double error_of_pair = weights.rounding.note(fixed, ratio.numerator, repulsion) / ratio.denominator;
  auto [problem, terms, pairings] = make_plain_problem(
      graph, weights, {std::llround(ratio.denominator), repulsion}, Masses::kUnits, wide, threads);
  problem.offset += Score{terms.repulsion} * graph.nodes() * pairings;  // No node is paired with itself.
  problem.all_worth = static_cast<double>(problem.offset);
  problem.scale = 2 * static_cast<double>(terms.attraction) * fixed.decimal;
  problem.exponent = fixed.exponent;
  const double error = weights.rounding.error + nodes * nodes * error_of_pair;
  problem.rounding = std::ldexp(error / fixed.decimal, -fixed.exponent);
  return std::move(problem);
}

Problem general_cpm(const Graph& graph, double resolution, const Constraints& constraints,
                    const Previous& previous) {
  const double nodes = graph.nodes();
  GeneralForm form(graph, constraints, previous, 1,
                   [&](double total) { return resolution * nodes / total * nodes; });
  form.lay_out_terms(1, 0);
  const std::int64_t mass =
      std::llround(std::sqrt(form.attraction() * form.fixed.scaled(resolution) * (graph.directed() ? 2 : 1)));
  for (NodeId node = 0; node < graph.nodes(); ++node) form.add_to_term(node, mass, 0);
  form.end_terms(General::kFirstTerm, General::kFirstTerm, 1);
  Problem problem = form.finish(resolution);
  problem.offset += Score{mass} * mass * graph.nodes();  // No node is paired with itself.
  return problem;
}

}  // namespace

ObjectiveRow cpm_row() {
  return {.objective = Objective::kCpm,
          .name = "cpm",
          .title = "CPM",
          .check_resolution = check_resolution_of_cpm,
          .check_graph = check_graph_of_cpm,
          .value = cpm_of,
          .magnitude = total_weight,
          .natural_resolution = density_of,
          .plain_problem = plain_cpm,
          .general_problem = general_cpm,
          .doubt = doubt_of_cpm};
}

}  // namespace modcsa
