// Quick searches climb the saving of objectives/description_length.hpp. They follow the resolution that the
// best partition implies, which alone can run away, and then try steps around it that shrink.
#include "scales/auto_resolution.hpp"

#include <cmath>

#include "objectives/description_length.hpp"
#include "scales/probe.hpp"

namespace modcsa {
namespace {

constexpr double kLowest = 1e-5;
constexpr double kHighest = 1e5;

class Climb {
 public:
  Climb(const Graph& graph, const Options& options, Team& team, const Stop& stop)
      : graph_(graph),
        asked_(options),
        options_(quick(options)),
        team_(team),
        stop_(stop),
        envelope_(graph, Objective::kModularity, 0, 10 * kHighest) {}

  Result run() {
    visit(1);
    follow();
    // Weak structure in small communities saves nothing until the resolution is near theirs.
    for (int resolution = 2; best_.nats_saved <= 0 && resolution <= 8; resolution *= 2) visit(resolution);
    // Where the partition agrees with its own resolution, the peak is near.
    const bool near = is_near(best_.implied_resolution, best_.resolution, kNarrowStep);
    for (const double step : {near ? kNarrowStep : kWideStep, kNarrowStep}) {
      while (visit(best_.resolution * step) || visit(best_.resolution / step)) follow();
    }
    if (is_brief_by_colonies(asked_)) climb_by_banks();
    return std::move(best_);
  }

  std::uint64_t evaluations = 0;

 private:
  static constexpr double kWideStep = 2;      ///< The saving's peak is about this wide.
  static constexpr double kNarrowStep = 1.3;  ///< Within this the partition hardly changes.

  /// Where structure is weak, quick searches fall short by more than one resolution differs from the next.
  /// A whole bank tells whether that is so. A poor partition implies too high a resolution, so lower comes
  /// first.
  void climb_by_banks() {
    constexpr double kTelling = 0.02;  // Of the saving: about what a narrow step changes near the peak.
    options_.preset = Preset::kDefault;
    options_ = brief_options(options_, 1);
    tried_.clear();
    searches_left_ = 4;  // Each costs a fifth of the last search.
    const double before = best_.nats_saved;
    if (!visit(best_.resolution / kNarrowStep) || best_.nats_saved - before < kTelling * std::abs(before))
      return;
    while (visit(best_.resolution / kNarrowStep) || visit(best_.resolution * kNarrowStep)) continue;
  }

  static Options quick(Options options) {
    if (options.method != Method::kLeiden && options.method != Method::kLouvain)
      options.method = Method::kCsa;
    options.preset = Preset::kFast;
    options.parameters.clear();
    options.runs = 1;
    options.init.clear();
    options.previous = {};
    return brief_options(options, 1);
  }
  static bool is_near(double one, double other, double ratio) {
    return one < other * ratio && other < one * ratio;
  }
  /// One community saves 0, which would draw the climb away from any peak that it has not found yet.
  static double height(const Result& found) {
    return found.communities - found.isolated > 1 ? found.nats_saved : -HUGE_VAL;
  }

  void follow() {
    while (visit(best_.implied_resolution)) continue;
  }

  /// True if the search there is the best so far.
  bool visit(double wanted) {
    constexpr double kSame = 1.1;
    const double resolution = round_between(std::clamp(wanted, kLowest, kHighest), 0, 2 * wanted + kLowest);
    const auto is_known = [&](double tried) { return is_near(tried, resolution, kSame); };
    const bool first = best_.membership.empty();
    if (searches_left_ == 0 || std::ranges::any_of(tried_, is_known) ||
        (!first && team_.any(stop_.requested())))
      return false;
    tried_.push_back(resolution);
    --searches_left_;
    Result found = probe(graph_, options_, envelope_, resolution, team_, stop_);
    evaluations += found.evaluations;
    envelope_.add(envelope_.line_of(found.membership));
    // The same partition may sum to another last bit.
    if (!first && !(height(found) > height(best_) + 1e-6)) return false;
    best_ = std::move(found);
    return true;
  }

  const Graph& graph_;
  const Options& asked_;
  Options options_;
  Team& team_;
  const Stop& stop_;
  Envelope envelope_;
  std::vector<double> tried_;
  int searches_left_ = 16;  ///< Quick ones then cost less than the last search does.
  Result best_;
};

/// At resolution 0 each component is one community. Its modularity is given at 1.
Result components(const Graph& graph, Options options, Team& team, const Hints& hints) {
  options.quality.resolution = 0;
  options.method = Method::kLeiden;
  options.preset = Preset::kThorough;
  options.parameters.clear();
  options.init.clear();
  options.previous = {};
  options.time_limit.reset();
  options.progress = {};
  Result result = search_once(graph, options, team, hints);
  result.resolution = 1;
  result.modularity = result.quality = quality_of(graph, result.membership);
  result.trace = {{result.seconds, result.quality, 1, result.evaluations, "components"}};
  result.runs = {{result.quality}, result.quality, result.quality, 0, 1};
  for (Alternative& other : result.alternatives)
    other.modularity = other.quality = quality_of(graph, other.membership);
  return result;
}

}  // namespace

Result search_at_best_resolution(const Graph& graph, const Options& options, Team& team,
                                 const std::optional<Stop>& stop) {
  const auto start = Clock::now();
  if (!has_planted_model(graph, options.quality))
    throw UsageError(
        "--resolution auto needs modularity without signs or layers, since only that has a model of the "
        "graph; give a number");
  const std::optional<double> limit = options.time_limit;
  const Stop of_climb =
      stop ? *stop : Stop::from_now(options.interrupt, limit ? std::optional(*limit / 2) : limit);
  Climb climb(graph, options, team, of_climb);
  const Result best = climb.run();
  const bool cut_short = team.any(of_climb.requested());

  Options last = options;
  last.quality.resolution = best.resolution;
  if (limit) last.time_limit = std::max(*limit - seconds_since(start), 0.0);
  if (options.init.empty() && options.previous.membership.empty()) last.init = best.membership;
  const double before = seconds_since(start);
  Result result = search_once(graph, last, team, {.seeds = {&best.membership}, .stop = stop});
  if (cut_short) result.stopped = std::max(result.stopped, reason_of(of_climb, team));
  // After a stop, a poor partition says nothing of the graph.
  if (result.nats_saved <= 0 && !cut_short && result.stopped != Stopped::kInterrupted) {
    if (options.notify)
      options.notify(
          "no partition describes the graph more briefly than one community does, so it is too small to "
          "tell, or has no more "
          "structure than a random one; each component is one community");
    result = components(graph, options, team, {.stop = stop});
  }
  for (Progress& point : result.trace) point.seconds += before;
  result.seconds_to_best += before;
  result.evaluations += climb.evaluations;
  result.seconds = seconds_since(start);
  return result;
}

}  // namespace modcsa
