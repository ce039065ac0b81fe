#include "search/ensemble.hpp"

#include <fmt/format.h>

#include <cmath>
#include <unordered_map>

#include "dispatch/polish.hpp"
#include "graph/labels.hpp"
#include "objectives/all_objectives.hpp"
#include "search/search_once.hpp"

namespace modcsa {
namespace {

constexpr std::uint32_t kSamples = 8;
constexpr double kTemperatures[] = {0.15, 0.3, 0.45, 0.6};
/// Near-best means within this part of the best quality.
constexpr double kTolerance = 0.05;

/// Adds those that end before the stop.
void sample(Context& context, const Member& best, std::vector<Step> steps, std::uint32_t count, Draws& draws,
            Members& samples) try {
  Batch batch{.graph = &context.graph, .parents = {&best.partition}, .steps = std::move(steps)};
  while (batch.tasks.size() < count)
    batch.tasks.push_back({draws.next(), 0, {.merge = 1, .split = 1, .nudge = 4}});
  context.poll();
  append(samples, context.run(batch));
} catch (const Halt&) {
  append(samples, std::exchange(context.completed, {}));
}

/// A converged bank agrees with itself too well, so the best is also warmed and quenched again.
void sample_warm(Context& context, const Member& best, std::uint32_t each, Draws& draws, Members& samples) {
  for (const double temperature : kTemperatures)
    sample(context, best, {{Action::kHeat, 3, context.problem.heat(temperature)}, {Action::kVCycle}}, each,
           draws, samples);
}

/// For each node, the mean part of its community's other nodes that stay with it. A lone node must stay
/// alone.
std::vector<double> confidence_of(const Partition& best, const std::vector<Member>& ensemble) {
  const std::size_t nodes = best.labels.size();
  const std::vector<NodeId> sizes = sizes_of(best);
  std::vector<double> confidence(nodes);
  for (const Member& member : ensemble) {
    const std::vector<Label>& labels = member.partition.labels;
    const std::vector<NodeId> other_sizes = sizes_of(member.partition);
    std::unordered_map<std::uint64_t, NodeId> overlaps;
    const auto cell = [&](std::size_t node) {
      return std::uint64_t{best.labels[node]} << 32U | labels[node];
    };
    for (std::size_t node = 0; node < nodes; ++node) ++overlaps[cell(node)];
    for (std::size_t node = 0; node < nodes; ++node) {
      const NodeId mates = sizes[best.labels[node]] - 1;
      confidence[node] += mates == 0 ? static_cast<double>(other_sizes[labels[node]] == 1)
                                     : (overlaps[cell(node)] - 1.0) / mates;
    }
  }
  for (double& value : confidence) value /= static_cast<double>(ensemble.size());
  return confidence;
}

void list_alternatives(const Graph& graph, const Context& context,
                       const std::function<bool(const Membership&)>& admits, Members ensemble,
                       Result& result) {
  const Options& options = context.options;
  bool cut_short = false;
  for (auto member = ensemble.begin() + 1; member != ensemble.end(); ++member) {
    cut_short = context.stop.requested();
    if (!cut_short) *member = polish(context, std::move(member->partition), true, cut_short);
    if (!cut_short) continue;
    ensemble.erase(member, ensemble.end());
    break;
  }
  const Score best = ensemble.front().score;
  std::erase_if(ensemble, [&](const Member& member) { return member.score > best; });
  sort_best_first(ensemble);
  drop_repeats(ensemble);
  for (const Member& member : ensemble) {
    Membership membership = by_falling_size(context.problem.on_nodes(member.partition));
    if (result.alternatives.size() == options.alternatives) return;
    if (std::ranges::count(result.alternatives, membership, &Alternative::membership) > 0) continue;
    if (admits && !result.alternatives.empty() && !admits(membership)) continue;
    const double modularity = quality_of(graph, membership, modularity_beside(options.quality));
    const double quality = quality_of(graph, membership, options.quality);
    const double distance = compare(result.membership, membership).variation_of_information;
    result.alternatives.push_back({std::move(membership), modularity, quality, distance});
  }
  if (result.alternatives.size() < options.alternatives && options.notify) {
    options.notify(fmt::format("found only {} distinct partitions of the {} asked for",
                               result.alternatives.size(), options.alternatives));
  }
}

}  // namespace

void describe_near_best(const Graph& graph, Context context,
                        const std::function<bool(const Membership&)>& admits, const Member& best,
                        Members population, Result& result) {
  const Problem& problem = context.problem;
  const Options& options = context.options;
  Members ensemble{best};
  append(ensemble, std::move(population));
  Draws draws(Key{options.seed}[kNone]);
  const std::size_t held = ensemble.size();
  sample_warm(context, best, kSamples, draws, ensemble);
  const bool sampled = ensemble.size() > held;
  if (const std::size_t all = kSamples * std::size(kTemperatures); ensemble.size() < held + all) {
    result.stopped = std::max(result.stopped, reason_of(context.stop, Team::alone()));
    if (options.notify)
      options.notify(
          fmt::format("there was time for {} of the {} samples behind the confidence and the alternatives",
                      ensemble.size() - held, all));
  }
  if (options.alternatives > 0) {
    // Further samples serve the alternatives alone, so that asking for them leaves the confidence as it is.
    Members candidates = ensemble;
    const std::uint32_t count = std::max(kSamples, options.alternatives);
    sample_warm(context, best, count - kSamples, draws, candidates);
    // Small graphs fall back into their best partition, and need a kick that is not undone.
    sample(context, best, {{Action::kWalk, 4, problem.heat(4)}}, 2 * count, draws, candidates);
    list_alternatives(graph, context, admits, std::move(candidates), result);
  }
  const double highest = problem.quality(best.score);
  std::erase_if(ensemble, [&](const Member& member) {
    return problem.quality(member.score) < highest - kTolerance * std::abs(highest);
  });
  for (Member& member : ensemble) member.partition = problem.on_nodes(member.partition);
  if (!options.confidence) return;
  // The result agrees with itself, and a converged bank with the result. That says nothing.
  result.confidence = sampled && ensemble.size() > 1
                          ? confidence_of(problem.on_nodes(best.partition), ensemble)
                          : std::vector<double>(graph.nodes(), std::nan(""));
}

}  // namespace modcsa
