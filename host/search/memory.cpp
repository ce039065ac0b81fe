#include "search/memory.hpp"

#include <fmt/format.h>

#include "graph/builder.hpp"
#include "graph/inheritance.hpp"
#include "graph/strata.hpp"
#include "methods/all_methods.hpp"
#include "support/machine.hpp"

namespace modcsa {

int searches_that_fit(const Graph& graph, const Options& options, int wanted, AtOnce kind) {
  const double nodes = graph.nodes();
  const auto edges = static_cast<double>(graph.edges().size() + graph.links().size());
  const bool general = options.constraints.any() || has_move_cost(options.previous) || !is_one_stratum(graph);
  const bool wide = general || graph.weighted() || is_oriented(graph) || variant_of(options).sequential;
  // Rows of terms are dense while there are few, and then sparse.
  const double terms = 2.0 * static_cast<double>(graph.layer_names().size() + 2) * nodes;
  const double masses = general ? 8 * std::min(terms, 35 * nodes + 16 * edges) : (wide ? 16 : 4) * nodes;
  const double adjacency = 2 * edges * (general || graph.weighted() ? 12 : 4) + 8 * nodes + masses;
  // Together the coarser levels take up to twice the memory of an unweighted graph.
  const double coarser_levels = 2 * edges * (wide ? 16 : 8) + masses;
  const double partitions = partitions_held(options);
  const double input = edges * (graph.weighted() ? 16 : 8) + 40 * nodes;
  const double search = adjacency + 4 * partitions * nodes;
  // A task has its levels, its volumes and scratch, and the banks that wait for it.
  const double task = coarser_levels + 4 * masses + (50 + 4 * std::min(partitions, 32.0)) * nodes;
  require_memory(static_cast<std::uint64_t>(std::min(input + search + task, 1e18)),
                 fmt::format("a search of {} nodes and {} edges", graph.nodes(), graph.edges().size()));

  const double shared = input + (kind == AtOnce::kTasks ? search : 0);
  // A generation also has its lanes, and their own copy of the rows.
  const bool has_lanes = !general && options.method == Method::kCsa && options.preset != Preset::kFast &&
                         options.preset != Preset::kPaper;
  const double each =
      task + (has_lanes ? 100 * nodes + 28 * edges : 0) + (kind == AtOnce::kTasks ? 0 : search);
  const bool has_one_task = kind == AtOnce::kTasks && row_of(options.method).batch_factors.empty();
  if (has_one_task || shared + wanted * each <= kAlwaysFits) return wanted;
  const double room = (static_cast<double>(usable_memory()) - shared) / each;
  const auto count = static_cast<int>(std::clamp<double>(room, 1, wanted));
  if (count < wanted && options.notify)
    options.notify(
        fmt::format("memory allows {} of {} searches at once; the other threads help with those, and the "
                    "result is the same",
                    count, wanted));
  return count;
}

}  // namespace modcsa
