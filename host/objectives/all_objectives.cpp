#include "objectives/all_objectives.hpp"

#include <cmath>

#include "graph/inheritance.hpp"
#include "graph/strata.hpp"

namespace modcsa {

ObjectiveRow modularity_row(), cpm_row();  // NOLINT(readability-redundant-declaration): in a unity build.

std::span<const ObjectiveRow> all_objectives() {
  static const ObjectiveRow kRows[] = {modularity_row(), cpm_row()};
  return kRows;
}

const ObjectiveRow& row_of(Objective objective) {
  const auto rows = all_objectives();
  const auto found = std::ranges::find(rows, objective, &ObjectiveRow::objective);
  if (found == rows.end()) throw UsageError("the objective is unknown");
  return *found;
}

void check_resolution(const Quality& quality) {
  if (!std::isfinite(quality.resolution) || quality.resolution < 0)
    throw UsageError("the resolution must be a number, 0 or more");
  row_of(quality.objective).check_resolution(quality.resolution);
}

Problem make_deferred_problem(const Graph& graph, const Quality& quality, bool wide,
                              const Constraints& constraints, int threads, const Previous& previous) {
  const ObjectiveRow& objective = row_of(quality.objective);
  check_resolution(quality);
  objective.check_graph(graph);
  if (constraints.any() || has_move_cost(previous) || !is_one_stratum(graph))
    return objective.general_problem(graph, quality.resolution, constraints, previous);
  return objective.plain_problem(graph, quality.resolution, wide, threads);
}

Problem make_problem(const Graph& graph, const Quality& quality, bool wide, const Constraints& constraints,
                     int threads, const Previous& previous) {
  Problem problem = make_deferred_problem(graph, quality, wide, constraints, threads, previous);
  problem.graph.forget_edges();
  return problem;
}

}  // namespace modcsa
