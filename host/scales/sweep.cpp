// The best quality is convex in the resolution. So between two resolutions that have been searched it lies
// below their chord, and the envelope is furthest from that where two of its lines cross. Those crossings are
// searched next.
#include <cmath>

#include "graph/builder.hpp"
#include "graph/labels.hpp"
#include "objectives/all_objectives.hpp"
#include "objectives/description_length.hpp"
#include "scales/plateaus.hpp"
#include "scales/probe.hpp"
#include "scales/side_by_side.hpp"
#include "search/memory.hpp"

namespace modcsa {
namespace {

constexpr double kUsualTolerance = 3e-5;
/// Up to this many nodes a sweep can afford every crossing, and whole searches.
constexpr std::uint32_t kTiny = 16;
/// A round has this many searches on any machine, so that there is one answer.
constexpr std::size_t kRound = 16;

/// The effort of a search, in colonies.
constexpr double kLeastEffort = 1;
constexpr double kFirstEffort = 4;
constexpr double kMostEffort = 32;
constexpr double kReachOfEffort = 0.002;  ///< The part of its resolution that a search serves, for a colony.
/// A miss is the least that a search left, and a chord the most that a crossing can gain.
constexpr double kWeightOfMiss = 3;

/// Without a tolerance from the user, a sweep may take this many times the most work of one search. Such a
/// search usually ends at a fourth of that.
constexpr double kBudget = 1.75;

struct Visit {
  double room;  ///< What it is expected to gain.
  double resolution;
  double effort;
};

struct Searched {
  double value;
  double effort;
};

/// Where another resolution's partition beats what a search found, searching is hard. That search is then
/// repeated with twice the effort, and so are the crossings beside it.
std::vector<Visit> open_visits(const Envelope& envelope, const std::map<double, Searched>& searched,
                               double tolerance) {
  const double least = std::max(tolerance, 8 * envelope.noise());
  std::vector<Visit> open;
  // A search serves the resolutions around it, and the further the longer it is.
  const auto is_served = [&](double resolution, double effort) {
    const auto serves = [&](double other, double its_effort) {
      return its_effort >= effort && std::abs(other - resolution) <= resolution * effort * kReachOfEffort;
    };
    return std::ranges::any_of(searched,
                               [&](const auto& entry) { return serves(entry.first, entry.second.effort); }) ||
           std::ranges::any_of(open,
                               [&](const Visit& visit) { return serves(visit.resolution, visit.effort); });
  };
  for (const auto& [resolution, last] : searched) {
    const double missed = envelope.value_at(resolution) - last.value;
    const double effort = std::min(kMostEffort, 2 * last.effort);
    if (missed > least && !is_served(resolution, effort))
      open.push_back({kWeightOfMiss * missed, resolution, effort});
  }
  for (auto next = searched.begin(), last = next++; next != searched.end(); last = next++) {
    const auto [low, high] = std::pair(last->first, next->first);
    const double rise = (envelope.value_at(high) - envelope.value_at(low)) / (high - low);
    Visit widest{least, 0,
                 std::max(kLeastEffort, std::floor(std::min(last->second.effort, next->second.effort) / 4))};
    for (std::size_t index = envelope.index_at(low); envelope.lines()[index].to < high; ++index) {
      const double corner = envelope.lines()[index].to;
      const double room = envelope.value_at(low) + rise * (corner - low) - envelope.value_at(corner);
      if (room > widest.room && corner >= 1e-6) widest = {room, corner, widest.effort};
    }
    if (widest.resolution == 0) continue;
    if (tolerance > 0) widest.resolution = round_between(widest.resolution, low, high);
    open.push_back(widest);
  }
  std::ranges::stable_sort(open, std::greater(), &Visit::room);
  return open;
}

/// What the searches so far have cost.
class Budget {
 public:
  void spend(const Visit& visit, const Effort& effort) {
    work_ += effort.work;
    colonies_ += visit.effort;
    most_work_ = kBudget * effort.most_work;
  }
  /// Keeps the first visits that are expected to fit.
  void trim(std::vector<Visit>& round) const {
    double left = most_work_ - work_;
    const auto overdraws = [&](const Visit& visit) {
      left -= visit.effort * work_ / colonies_;
      return left < 0;
    };
    round.erase(std::ranges::find_if(round, overdraws), round.end());
  }

 private:
  double work_ = 0;
  double colonies_ = 0;
  double most_work_ = 0;
};

double tolerance_of(const Graph& graph, const Options& options, const SweepRange& range) {
  if (range.tolerance) return *range.tolerance;
  return graph.nodes() <= kTiny ? 0 : kUsualTolerance * row_of(options.quality.objective).magnitude(graph);
}

void recommend(const Graph& graph, const Options& options, Sweep& found) {
  for (SweptPartition& part : found.partitions) {
    part.nats_saved = describe_partition(graph, options.quality, to_partition(part.membership),
                                         {0, part.intercept, part.slope})
                          .nats_saved;
  }
  if (has_planted_model(graph, options.quality))
    found.recommended = std::ranges::max_element(found.partitions, {}, &SweptPartition::nats_saved) -
                        found.partitions.begin();
}

}  // namespace

Sweep sweep(const Graph& graph, const Options& options, const SweepRange& range) {
  const auto start = Clock::now();
  refuse_options_of_one_search(options, "sweep");
  for (const double end : {range.from, range.to}) check_resolution({options.quality.objective, end});
  if (range.from >= range.to) throw UsageError("--from must be below --to");
  if (range.tolerance && !(*range.tolerance >= 0)) throw UsageError("--tolerance must be 0 or more");
  if (options.communities > 0) throw UsageError("sweep gives every number of communities, so it takes none");
  if (options.auto_resolution) throw UsageError("sweep recommends a resolution, so it takes none");

  if (!options.previous.membership.empty())
    throw UsageError("sweep takes no --previous, whose ids belong to one resolution");

  Sweep result{.tolerance = tolerance_of(graph, options, range)};
  const Stop stop = Stop::from_now(options.interrupt, options.time_limit);
  const int at_once = searches_that_fit(
      graph, options, std::min<int>(threads_or_all(options.threads), kRound), AtOnce::kSearches);
  Envelope envelope(graph, options.quality.objective, range.from, range.to);
  std::map<double, Searched> searched;
  std::vector<Visit> round{{0, range.from, kFirstEffort}, {0, range.to, kFirstEffort}};
  const bool has_budget = !range.tolerance && graph.nodes() > kTiny && is_brief_by_colonies(options);
  Budget budget;
  const auto isolated = static_cast<std::uint32_t>(std::ranges::count(isolated_nodes(graph), true));
  while (!round.empty() && result.stopped == Stopped::kConverged) {
    std::vector<std::optional<SweptPartition>> found(round.size());
    std::vector<Stopped> reasons(round.size(), Stopped::kConverged);
    std::vector<std::string> notices;
    std::vector<Effort> efforts(round.size());
    side_by_side(options, round.size(), at_once, [&](std::size_t index, Options each) {
      if (stop.requested() && !(searched.empty() && index == 0)) {
        reasons[index] = reason_of(stop, Team::alone());
        return;
      }
      each = brief_options(each, graph.nodes() <= kTiny ? kMostEffort : round[index].effort);
      if (searched.empty() && index == 0)
        each.notify = [&](const std::string& message) { notices.push_back(message); };
      Result one =
          probe(graph, each, envelope, round[index].resolution, Team::alone(), stop, &efforts[index]);
      reasons[index] = one.stopped;
      found[index] = envelope.line_of(std::move(one.membership));
    });
    for (const std::string& notice : notices) {
      if (options.notify) options.notify(notice);
    }
    for (std::size_t index = 0; index < round.size(); ++index) {
      result.stopped = std::max(result.stopped, reasons[index]);
      if (!found[index]) continue;
      searched[round[index].resolution] = {value_of(*found[index], round[index].resolution),
                                           round[index].effort};
      envelope.add(std::move(*found[index]));
      ++result.searches;
      budget.spend(round[index], efforts[index]);
    }
    round = open_visits(envelope, searched, result.tolerance);
    round.resize(std::min(round.size(), kRound));
    if (has_budget) budget.trim(round);
    if (range.report) range.report(plateaus_of(envelope.lines(), isolated));
    if (options.progress)
      options.progress(
          {seconds_since(start), round.empty() ? 0 : round.front().room, result.searches, 0, "sweep"});
  }
  result.partitions = std::move(envelope).take();
  result.isolated = isolated;
  result.plateaus = plateaus_of(result.partitions, isolated);
  recommend(graph, options, result);
  result.seconds = seconds_since(start);
  return result;
}

}  // namespace modcsa
