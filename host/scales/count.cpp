// Chooses the resolution that gives a number of communities, by searching only those crossings of the
// envelope at which the count passes that number.
#include "scales/count.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>
#include <utility>

#include "graph/labels.hpp"
#include "graph/problem.hpp"
#include "methods/table.hpp"
#include "objectives/table.hpp"
#include "run/options.hpp"
#include "runtime/merge_down.hpp"
#include "scales/probe.hpp"

namespace modcsa {
namespace {

class CountSearch {
 public:
  CountSearch(const Graph& graph, const Options& options, Team& team)
      : graph_(graph),
        options_(options),
        team_(team),
        wanted_(options.communities),
        deadline_(deadline_of(options, start_)),
        linked_(graph.nodes()),
        envelope_(graph, options.quality.objective, kLowest, kHighest) {
    for (const std::vector<Edge>* edges : {&graph.edges(), &graph.links()}) {
      for (const Edge edge : *edges) {
        if (edge.source != edge.target) linked_[edge.source] = linked_[edge.target] = true;
      }
    }
    if (const auto most = std::count(linked_.begin(), linked_.end(), true); wanted_ > most)
      throw UsageError(
          fmt::format("--communities {} is more than the {} nodes that have a neighbour", wanted_, most));
  }

  Result run() {
    // A whole search may find a better partition with another count, and so move the range.
    constexpr int kWholeSearches = 3;
    std::optional<Result> result;
    for (int attempt = 0; !result && attempt < kWholeSearches; ++attempt) {
      narrow_down();
      const SweptPartition* const line = line_with_count();
      if (line == nullptr) break;
      const Membership held = line->membership;
      const double resolution = middle_of(*line);
      Result found = whole_search(options_, held, resolution);
      if (count_of(found.membership) == wanted_) result = found;
      envelope_.add(envelope_.line_of(std::move(found.membership)));
    }
    if (!result) result = merge_finer();
    result->stopped = std::max(result->stopped, stopped_);
    result->evaluations += evaluations_;
    const double before = seconds_since(start_) - result->seconds;
    for (Progress& point : result->trace) point.seconds += before;
    result->seconds_to_best += before;
    result->seconds += before;
    return std::move(*result);
  }

 private:
  static constexpr double kLowest = 1e-6;
  static constexpr double kHighest = 1e6;

  [[nodiscard]] std::uint32_t count_of(const Membership& membership) const {
    std::vector<bool> seen(membership.size());
    for (std::size_t node = 0; node < membership.size(); ++node) {
      if (linked_[node]) seen[membership[node]] = true;
    }
    return static_cast<std::uint32_t>(std::count(seen.begin(), seen.end(), true));
  }

  [[nodiscard]] const SweptPartition* line_with_count() const {
    const SweptPartition* widest = nullptr;
    for (const SweptPartition& line : envelope_.lines()) {
      if (count_of(line.membership) == wanted_ &&
          (widest == nullptr || line.to / line.from > widest->to / widest->from))
        widest = &line;
    }
    return widest;
  }

  /// The first line with at least the count, or else the end.
  [[nodiscard]] auto first_finer() const {
    return std::ranges::find_if(
        envelope_.lines(), [&](const SweptPartition& line) { return count_of(line.membership) >= wanted_; });
  }

  /// Among the resolutions at which it was searched and stood, if there are any.
  [[nodiscard]] double middle_of(const SweptPartition& line) const {
    const auto first = searched_.lower_bound(line.from);
    const auto last = searched_.upper_bound(line.to);
    if (first != last && *first > line.from && *first < line.to) return *first;
    return round_between(std::sqrt(line.from * line.to), line.from, line.to);
  }

  void narrow_down() {
    constexpr std::size_t kMostProbes = 64;
    const Options brief = brief_options(options_, 2);
    while (searched_.size() < kMostProbes && line_with_count() == nullptr) {
      double resolution = 1;
      if (!searched_.empty()) {
        const auto finer = first_finer();
        // Even after a stop, there must be a partition to merge down.
        if (stopped_ != Stopped::kConverged && finer != envelope_.lines().end()) return;
        resolution = finer == envelope_.lines().end() ? std::min(kHighest, *searched_.rbegin() * 4)
                     : finer == envelope_.lines().begin()
                         ? std::max(kLowest, *searched_.begin() / 4)
                         : round_between(finer->from, finer[-1].from, finer->to);
      }
      if (!searched_.insert(resolution).second) return;
      Result found = probe(graph_, brief, envelope_, resolution, team_, deadline_);
      stopped_ = std::max(stopped_, found.stopped);
      evaluations_ += found.evaluations;
      if (options_.progress)
        options_.progress(
            {seconds_since(start_), found.quality, searched_.size(), evaluations_, "resolution"});
      envelope_.add(envelope_.line_of(std::move(found.membership)));
    }
  }

  Result whole_search(Options options, Membership init, double resolution) {
    options.communities = 0;
    options.time_limit.reset();
    options.quality.resolution = resolution;
    options.init = std::move(init);
    return search_once(graph_, options, team_, {.deadline = deadline_});
  }

  Result merge_finer() {
    const auto finer = first_finer();
    if (finer == envelope_.lines().end())
      throw Error(fmt::format("no resolution gives as many as {} communities under these options", wanted_));
    Options options = options_;
    options.constraints.max_communities = wanted_;
    if (!row_of(options.method).general) {
      options.method = Method::kCsa;
      options.parameters.clear();
    }
    options.communities = 0;
    // A higher resolution makes every community worth keeping.
    double next =
        finer == envelope_.lines().begin() ? 1 : round_between(finer->from, finer[-1].from, finer->to);
    while (next <= kHighest) {
      const double resolution = std::exchange(next, 1.25 * next);
      options.quality.resolution = resolution;
      Result result = whole_search(options, merged(finer->membership, options), resolution);
      if (count_of(result.membership) != wanted_) continue;
      if (options.notify) {
        options.notify(fmt::format(
            "no resolution gives {} communities, so a partition of {} was merged down, and improved", wanted_,
            count_of(finer->membership)));
      }
      set_isolated_apart(result, options);
      return result;
    }
    throw Error(fmt::format("no partition of {} communities was found under these options", wanted_));
  }

  /// Empty if merging breaks another constraint.
  [[nodiscard]] Membership merged(Membership finer, const Options& options) const {
    const Label first = finer[std::find(linked_.begin(), linked_.end(), true) - linked_.begin()];
    for (std::size_t node = 0; node < finer.size(); ++node) finer[node] = linked_[node] ? finer[node] : first;
    const Problem problem = make_problem(graph_, options.quality, false, options.constraints);
    const Membership labels =
        problem.on_nodes(merge_down(problem.graph, problem.on_groups(to_partition(finer)))).labels;
    return violations(graph_, labels, options.constraints).empty() ? labels : Membership();
  }

  /// They had to share the communities while those were limited.
  void set_isolated_apart(Result& result, const Options& options) const {
    const Membership& fixed = options.constraints.fixed;
    for (std::size_t node = 0; node < linked_.size(); ++node) {
      if (!linked_[node] && (fixed.empty() || fixed[node] == Constraints::kFree))
        result.membership[node] = result.communities++;
    }
    const Partition partition = to_partition(result.membership);
    result.membership = by_falling_size(partition);
    result.communities = partition.count;
    result.modularity = modularity_beside(graph_, result.membership, options.quality);
    result.quality = quality_of(graph_, result.membership, options.quality);
  }

  const Graph& graph_;
  const Options& options_;
  Team& team_;
  std::uint32_t wanted_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point deadline_;
  std::vector<bool> linked_;
  Envelope envelope_;
  std::set<double> searched_;
  Stopped stopped_ = Stopped::kConverged;
  std::uint64_t evaluations_ = 0;
};

}  // namespace

Result search_for_count(const Graph& graph, const Options& options, Team& team) {
  return CountSearch(graph, options, team).run();
}

}  // namespace modcsa
