// Work is counted in arcs read. It is the same on every back end, so rules may read it as their clock.
#pragma once

#include "kernels/backend.hpp"

namespace modcsa {

inline constexpr std::uint64_t kWorkOfVisit = 8;

/// Roughly what one core does. No rule that bears on an answer reads it.
inline constexpr double kWorkOfSecond = 1.5e8;

/// One pass over a graph: the unit in which operators are priced.
template <class Graph>
std::uint64_t pass_over(const Graph& graph) {
  return graph.arcs() + 4 * std::uint64_t{graph.nodes()} + 256;
}

/// The partitions that one task of these steps evaluates.
inline std::uint64_t evaluations_of(std::span<const Step> steps) {
  std::uint64_t evaluations = 0;
  for (const Step& step : steps) evaluations += step.count;
  return evaluations;
}

template <class Graph>
std::uint64_t work_of(const Graph& graph, std::span<const Step> steps, const Outcome& outcome) {
  constexpr std::uint64_t kPassesOfCycle = 4;  // To refine, contract and score, which count no arcs.
  const auto cycles = static_cast<std::uint64_t>(std::ranges::count_if(steps, is_multilevel, &Step::action));
  return outcome.arcs + kWorkOfVisit * outcome.visits + (cycles > 0 ? kPassesOfCycle : 1) * pass_over(graph);
}

}  // namespace modcsa
