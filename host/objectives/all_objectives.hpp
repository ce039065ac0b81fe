// What the program knows of each objective. Each is one file of this folder, and one row of
// all_objectives.cpp.
#pragma once

#include <span>

#include "graph/problem.hpp"
#include "modcsa/analysis.hpp"

namespace modcsa {

struct ObjectiveRow {
  Objective objective;
  std::string_view name;
  /// Empty for modularity. Any other objective is reported beside it, as "quality" or under this title.
  std::string_view title;
  /// These two throw UsageError: for a resolution out of range, and for a graph on which it is not defined.
  void (*check_resolution)(double resolution);
  void (*check_graph)(const Graph& graph);
  /// From the weights as read.
  double (*value)(const Graph& graph, const Partition& partition, double resolution, int threads);
  /// The value at resolution 0 of one community that holds everything.
  double (*magnitude)(const Graph& graph);
  /// The resolution at which that community is worth nothing.
  double (*natural_resolution)(const Graph& graph);
  /// The two exact forms: one product of volumes, and a row of terms with constraints.
  Problem (*plain_problem)(const Graph& graph, double resolution, bool wide, int threads);
  Problem (*general_problem)(const Graph& graph, double resolution, const Constraints& constraints,
                             const Previous& previous);
  /// A notice of a resolution that cannot be what the user meant, or nothing.
  std::string (*doubt)(const Graph& graph, double resolution) = [](const Graph&, double) {
    return std::string();
  };
};

std::span<const ObjectiveRow> all_objectives();
const ObjectiveRow& row_of(Objective objective);

inline bool is_modularity(const Quality& quality) {
  return row_of(quality.objective).title.empty();
}

/// The objective whose value is reported as modularity. Another objective's resolution has another meaning.
inline Quality modularity_beside(const Quality& quality) {
  return is_modularity(quality) ? quality : Quality{};
}

inline double value_of(const Graph& graph, const Partition& partition, const Quality& quality, int threads) {
  return row_of(quality.objective).value(graph, partition, quality.resolution, threads);
}

/// Throws UsageError for a resolution out of range.
void check_resolution(const Quality& quality);

/// `wide` asks for that arithmetic even where the narrow one fits.
Problem make_problem(const Graph& graph, const Quality& quality, bool wide = false,
                     const Constraints& constraints = {}, int threads = 1, const Previous& previous = {});
/// One whose rows may not be made until they are needed. The graph must outlive it.
Problem make_deferred_problem(const Graph& graph, const Quality& quality, bool wide,
                              const Constraints& constraints, int threads, const Previous& previous = {});

}  // namespace modcsa
