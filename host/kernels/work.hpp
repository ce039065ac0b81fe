// Work is counted in arcs read. It is the same on every back end, so rules may read it as their clock.
#pragma once

#include "kernels/backend.hpp"

namespace modcsa {

inline constexpr std::uint64_t kWorkOfVisit = 8;

/// The partitions that one task of the batch evaluates.
inline std::uint64_t evaluations_of(const Batch& batch) {
  std::uint64_t evaluations = 0;
  for (const Step& step : batch.steps) evaluations += step.action == Action::kExpand ? 0 : step.count;
  return evaluations;
}

inline std::uint64_t work_of(const Batch& batch, const Outcome& outcome) {
  constexpr std::uint64_t kEvaluation = 64;
  constexpr std::uint64_t kPassesOverGraph = 4;  // To refine, contract and score, which count no arcs.
  constexpr std::uint64_t kTask = 1024;
  std::uint64_t work =
      outcome.arcs + kWorkOfVisit * outcome.visits + kPassesOverGraph * batch.graph->arcs() + kTask;
  for (const Step& step : batch.steps)
    work += step.action == Action::kWalk ? kEvaluation : kEvaluation * step.count;
  return work;
}

/// Roughly what one core does. No rule that bears on an answer reads it.
inline constexpr double kWorkOfSecond = 1.5e8;

/// One pass over a graph: the unit in which operators are priced.
template <class Graph>
std::uint64_t pass_over(const Graph& graph) {
  return graph.arcs() + 4 * std::uint64_t{graph.nodes()} + 256;
}

}  // namespace modcsa
