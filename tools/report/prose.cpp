#include "report/prose.hpp"

#include <fmt/format.h>

#include <cmath>

#include "graph/labels.hpp"
#include "objectives/all_objectives.hpp"

namespace modcsa::report {

std::string ending_of(const Result& result) {
  if (result.rule == "work-bound") return "reached its bound on work";
  if (result.rule == "no-gain") return "converged, with no more gains,";
  if (result.rule == "agreement") return "converged, as independent starts agree,";
  return result.rule.empty() ? std::string(name(result.stopped)) : "done";
}

std::string advice_on_resolution(const Options& options, const Result& result) {
  constexpr double kFar = 1.5;  // Within this, planted communities are found as they are.
  const double ratio = result.implied_resolution / result.resolution;
  if (options.auto_resolution || result.communities - result.isolated < 2 ||
      !(ratio > kFar || ratio < 1 / kFar))
    return "";
  return fmt::format(
      "these communities imply a resolution of {:.3g}, so they are probably {}; --resolution auto chooses "
      "one",
      result.implied_resolution, ratio > 1 ? "merged from smaller ones" : "split from larger ones");
}

std::string describe_stability(const Result& result) {
  constexpr double kStable = 0.75;  // Hennig's bound for a cluster that can be relied on.
  const std::vector<NodeId> sizes =
      sizes_of(by_rising_label(result.stability.empty() ? Membership() : result.membership));
  std::vector<double> values;
  for (std::size_t rank = 0; rank < sizes.size(); ++rank) {
    if (sizes[rank] > 1 && !std::isnan(result.stability[rank])) values.push_back(result.stability[rank]);
  }
  if (values.empty()) return "";
  std::ranges::sort(values);
  const auto unstable = std::ranges::lower_bound(values, kStable) - values.begin();
  return fmt::format("median stability {:.2f}; {} of {} communities are below {}{}",
                     (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2, unstable,
                     values.size(), kStable,
                     2 * unstable > std::ssize(values)
                         ? ", so this may be an arbitrary cut through a graph without such groups"
                         : "");
}

std::string recommendation_of(const Sweep& sweep) {
  const std::size_t index = sweep.recommended.value_or(0);
  const SweptPartition& best = sweep.partitions[index];
  if (best.nats_saved <= 0)
    return "No partition describes the graph more briefly than one community does: it is small, or has no "
           "more structure than a random one.";
  const bool at_end = index == 0 || index + 1 == sweep.partitions.size();
  return fmt::format(
      "Recommended: partition_{}, from {:.3g} to {:.3g}, which describes the graph most briefly and saves "
      "{:.0f} nats.{}",
      index, best.from, best.to, best.nats_saved,
      at_end ? " It lies at an end of the range, so a wider one may save more." : "");
}

std::string program_of(const Options& options) {
  return fmt::format("with modcsa-gpu {} (method {}, preset {}, seed {}).", kVersion,
                     options.method == Method::kCsa ? "conformational space annealing" : name(options.method),
                     name(options.preset), options.seed);
}

std::string methods_of(const Graph& graph, const Options& options, const Result& result) {
  const char* const form = graph.bipartite()  ? "Barber's two-mode "
                           : graph.directed() ? "Leicht and Newman's directed "
                                              : "";
  std::string text = fmt::format(
      "We partitioned a{} network of {} nodes and {} edges by maximising {} at resolution {}, {}",
      graph.weighted() ? " weighted" : "n unweighted", graph.nodes(),
      graph.edges().size() - graph.self_loops(),
      is_modularity(options.quality) ? fmt::format("{}modularity", form) : "the constant Potts model",
      result.resolution, program_of(options));
  if (options.auto_resolution)
    text +=
        " The resolution was chosen to minimise the description length under the degree-corrected "
        "planted-partition model.";
  text += fmt::format(
      " This gave {} communities{}, with a modularity of {:.4f}.", result.communities - result.isolated,
      result.isolated > 0 ? fmt::format(" and {} isolated nodes", result.isolated) : "", result.modularity);
  if (!result.stability.empty())
    text += fmt::format(
        " A community's stability is its best Jaccard index, averaged over searches of {} subgraphs that "
        "each lacked a random fifth of the nodes.",
        options.stability);
  if (result.significance)
    text += fmt::format(" Beside {} rewired graphs with the same degrees, p = {:.3g}.",
                        result.significance->samples.size(), result.significance->p);
  return text;
}

}  // namespace modcsa::report
