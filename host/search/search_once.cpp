// From a graph and options to a result.
#include "search/search_once.hpp"

#include <fmt/format.h>

#include <cmath>

#include "device/select.hpp"
#include "graph/inheritance.hpp"
#include "graph/labels.hpp"
#include "graph/leaves.hpp"
#include "kernels/contract.hpp"
#include "kernels/score.hpp"
#include "methods/all_methods.hpp"
#include "methods/csa.hpp"
#include "objectives/all_objectives.hpp"
#include "objectives/description_length.hpp"
#include "search/ensemble.hpp"
#include "search/memory.hpp"
#include "search/options.hpp"
#include "search/runner.hpp"
#include "search/worth_a_gpu.hpp"
#include "support/machine.hpp"

namespace modcsa {
namespace {

void warn_of_rounding(const Problem& problem, const Options& options) {
  constexpr double kHarmless = 1e-3;
  if (problem.distortion <= kHarmless || !options.notify) return;
  options.notify(fmt::format(
      "the weights{} span too many decades to be held exactly, so the search rounds the smallest; a node's "
      "move "
      "may still gain up to {:.1e}",
      is_modularity(options.quality) ? "" : " and the resolution", 2 * problem.rounding));
}

/// The start on the folded graph. A leaf's neighbour speaks for the fold, which loses nothing.
Partition fold_start(const std::vector<bool>& leaves, const Partition& start, const Partition& folding) {
  std::vector<NodeId> representatives = first_nodes(folding);
  for (NodeId node = 0; node < folding.labels.size(); ++node) {
    if (!leaves[node]) representatives[folding.labels[node]] = node;
  }
  return restrict_to(start, representatives);
}

RunStatistics summarise(const Problem& problem, const std::vector<Score>& scores) {
  RunStatistics runs;
  const Score best = std::ranges::max(scores);
  const auto count = static_cast<double>(scores.size());
  runs.maximum = problem.quality(best);
  runs.hits = static_cast<std::uint32_t>(std::ranges::count(scores, best));
  double shortfall = 0;
  for (const Score score : scores)
    shortfall += runs.maximum - runs.qualities.emplace_back(problem.quality(score));
  runs.mean = runs.maximum - shortfall / count;
  for (const double quality : runs.qualities) runs.deviation += (quality - runs.mean) * (quality - runs.mean);
  runs.deviation = std::sqrt(runs.deviation / std::max(count - 1, 1.0));
  return runs;
}

bool agrees(const Problem& problem, Score score, double quality) {
  const double magnitude = std::ldexp(problem.all_worth / problem.scale, -problem.exponent);
  return std::abs(problem.quality(score) - quality) <=
         problem.rounding + 1e-9 * (magnitude + std::abs(quality));
}

Result search_after_fault(const Graph& graph, Options options, const std::string& gpu, const Hints& hints) {
  const std::string cause = fmt::format("GPU {} failed: its modularity does not match the host's", gpu);
  if (options.require_gpu) throw DeviceError(cause);
  if (options.notify) options.notify(fmt::format("warning: {}. Searching again on the CPU.", cause));
  options.device = "cpu";
  return search_once(graph, options, Team::alone(), hints);
}

}  // namespace

void describe_result(const Graph& graph, const Quality& quality, const Partition& partition, int threads,
                     Result& result) {
  const ModularityParts parts =
      modularity_parts(graph, partition, modularity_beside(quality).resolution, threads);
  const Description described = describe_partition(graph, quality, partition, parts);
  result.modularity = parts.value;
  result.nats_saved = described.nats_saved;
  result.implied_resolution = described.implied_resolution;
  result.isolated = described.isolated;
}

Result search_once(const Graph& graph, const Options& options, Team& team, const Hints& hints) {
  const auto start = Clock::now();
  const Stop stop = hints.stop ? *hints.stop : Stop::from_now(options.interrupt, options.time_limit);
  validate(options);
  if (!options.init.empty() && options.init.size() != graph.nodes())
    throw UsageError("the starting partition must have one label for each node");
  const int usual_threads = threads_for_rank(team);
  const int threads = options.threads > 0 ? options.threads : usual_threads;
  const int tasks = searches_that_fit(graph, options, threads, AtOnce::kTasks);
  const Variant& variant = variant_of(options);
  if (graph.negatives() != Negatives::kRefuse) require_general(options.method, "negative weights");
  if (!graph.layer_names().empty()) require_general(options.method, "layers");
  Problem problem = make_deferred_problem(graph, options.quality, variant.sequential, options.constraints,
                                          threads, options.previous);
  warn_of_rounding(problem, options);
  if (const std::string doubt = row_of(options.quality.objective).doubt(graph, options.quality.resolution);
      !doubt.empty() && options.notify && !hints.stop)
    options.notify(doubt);

  // Whole runs are the cheapest thing to share. A checkpoint holds one run at a time, so then batches are
  // shared.
  const bool spread_runs = team.size() > 1 && options.runs >= static_cast<std::uint32_t>(team.size()) &&
                           options.checkpoint.empty();
  const std::unique_ptr<Backend> own = select_backend(options, worth_a_gpu(options, problem.graph, threads),
                                                      variant.sequential, threads, team, hints.gpu_times);
  const bool on_gpu = own->pace() == Pace::kStream;
  // Without rows the host checks a GPU only at the end, which is too late for a checkpoint or for other
  // ranks.
  if (!on_gpu || team.size() > 1 || !options.checkpoint.empty()) problem.graph.forget_edges();
  const std::unique_ptr<Backend> shared =
      team.size() > 1 && !spread_runs ? share_among_ranks(*own, team) : nullptr;
  Backend* const backend = shared ? shared.get() : own.get();

  Partition folding;
  std::optional<SearchGraph> folded;
  const std::vector<bool> leaves =
      variant.folds_leaves && problem.leaves_follow ? find_leaves(graph, problem.graph) : std::vector<bool>();
  if (std::count(leaves.begin(), leaves.end(), true) > graph.nodes() / 16) {
    folding = fold_leaves(problem.graph, leaves);
    folded = contract(problem.graph, folding, threads);
  }
  Context context{{problem,
                   folded ? *folded : problem.graph,
                   options,
                   {*backend, spread_runs ? Team::alone() : team, threads, tasks, hints.timeline},
                   stop.with_grace(),
                   settled_parameters(options),
                   has_move_cost(options.previous) ? for_update(hints.policy) : hints.policy},
                  stop};
  const bool describes = options.confidence || options.alternatives > 0;
  // The samples for those get the last fifth of the time.
  if (describes && options.time_limit)
    context.stop.deadline = seconds_after(start, 0.8 * *options.time_limit);
  const auto as_member = [&](const Membership& membership) {
    const Partition given = problem.on_groups(to_partition(membership), stop);
    Member member{folded ? fold_start(leaves, given, folding) : given};
    member.score = host_score(context.graph, member.partition);
    return member;
  };
  if (!options.init.empty()) {
    for (const std::string& broken : violations(graph, options.init, options.constraints))
      throw UsageError("the starting partition breaks a constraint: " + broken);
    context.init = as_member(options.init);
  } else if (has_move_cost(options.previous)) {
    context.init = as_member(start_from(options.previous));
  }
  for (const Membership* seed : hints.seeds) context.seeds.push_back(as_member(*seed));
  Checkpoint checkpoint(graph, options, team);
  Runner runner(graph, context, folding, checkpoint, start);
  runner.run(spread_runs ? team.rank() : 0, spread_runs ? team.size() : 1);
  if (spread_runs) runner.gather(team);

  if (hints.effort != nullptr)
    *hints.effort = {static_cast<double>(context.record.work),
                     most_work_of_csa(context.graph, options.preset)};

  Result result;
  const Member& best = runner.harvest.best;
  const Partition on_nodes = problem.on_nodes(best.partition);
  result.membership = by_falling_size(on_nodes);
  result.communities = on_nodes.count;
  describe_result(graph, options.quality, on_nodes, threads, result);
  result.quality = is_modularity(options.quality) ? result.modularity
                                                  : value_of(graph, on_nodes, options.quality, threads);
  if (!problem.graph.has_rows() && !agrees(problem, best.score, result.quality))
    return search_after_fault(graph, options, own->name(), {hints.seeds, stop, hints.admits});
  result.evaluations = runner.harvest.evaluations;
  result.stopped = runner.stopped;
  if (result.stopped == Stopped::kConverged) result.rule = runner.rule;
  result.resolution = options.quality.resolution;
  result.device = backend->name();
  result.threads = threads;
  result.seconds_to_best = runner.trace.back().seconds;
  result.seconds_in_backend = context.backend_seconds;
  result.trace = std::move(runner.trace);
  result.runs = summarise(problem, runner.harvest.scores);
  if (result.stopped == Stopped::kTimeLimit && result.runs.qualities.size() < options.runs && options.notify)
    options.notify(fmt::format("the time limit left room for {} of the {} runs", result.runs.qualities.size(),
                               options.runs));
  if (describes && team.rank() == 0)
    describe_near_best(graph, context.on_own_rank(), hints.admits, best, std::move(runner.population),
                       result);
  result.seconds = seconds_since(start);
  return result;
}

}  // namespace modcsa
