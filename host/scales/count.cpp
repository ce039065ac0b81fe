// Chooses the resolution that gives a number of communities, by searching only those crossings of the
// envelope at which the count passes that number.
#include "scales/count.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "dispatch/repair.hpp"
#include "graph/labels.hpp"
#include "graph/problem.hpp"
#include "methods/all_methods.hpp"
#include "objectives/all_objectives.hpp"
#include "scales/probe.hpp"
#include "search/options.hpp"

namespace modcsa {
namespace {

class CountSearch {
 public:
  CountSearch(const Graph& graph, const Options& options, Team& team)
      : graph_(graph),
        options_(options),
        team_(team),
        wanted_(options.communities),
        stop_(Stop::from_now(options.interrupt, options.time_limit)),
        degrees_(graph.nodes()),
        envelope_(graph, options.quality.objective, kLowest, kHighest) {
    for (const std::vector<Edge>* edges : {&graph.edges(), &graph.links()}) {
      for (const Edge edge : *edges) {
        for (const NodeId end : {edge.source, edge.target})
          degrees_[end] += edge.source != edge.target ? 1 : 0;
      }
    }
    if (const auto most = std::ssize(degrees_) - std::ranges::count(degrees_, 0U); wanted_ > most)
      throw UsageError(
          fmt::format("--communities {} is more than the {} nodes that have a neighbour", wanted_, most));
    if (const std::uint64_t least = options.constraints.min_size; least * wanted_ > graph.nodes())
      throw UsageError(fmt::format("--communities {} of --min-size {} need {} nodes, and the graph has {}",
                                   wanted_, least, least * wanted_, graph.nodes()));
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

  [[nodiscard]] bool is_linked(std::size_t node) const { return degrees_[node] > 0; }
  /// Whether a stop has come, on any rank.
  bool has_stopped() {
    if (stopped_ == Stopped::kConverged && team_.any(stop_.requested())) stopped_ = reason_of(stop_, team_);
    return stopped_ != Stopped::kConverged;
  }

  [[nodiscard]] std::uint32_t count_of(const Membership& membership) const {
    std::vector<bool> seen(membership.size());
    for (std::size_t node = 0; node < membership.size(); ++node) {
      if (is_linked(node)) seen[membership[node]] = true;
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
        if (has_stopped()) return;
        resolution = finer == envelope_.lines().end() ? std::min(kHighest, *searched_.rbegin() * 4)
                     : finer == envelope_.lines().begin()
                         ? std::max(kLowest, *searched_.begin() / 4)
                         : round_between(finer->from, finer[-1].from, finer->to);
      }
      if (!searched_.insert(resolution).second) return;
      Result found = probe(graph_, brief, envelope_, resolution, team_, stop_);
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
    const auto has_count = [&](const Membership& other) { return count_of(other) == wanted_; };
    // After a stop, the start is the answer as it stands.
    const Stop stop = has_stopped() ? Stop::long_past() : stop_;
    return search_once(graph_, options, team_, {.stop = stop, .admits = has_count});
  }

  Result merge_finer() {
    const auto finer = first_finer();
    const bool has_finer = finer != envelope_.lines().end();
    if (!has_finer && !has_stopped())
      throw Error(fmt::format("no resolution gives as many as {} communities under these options", wanted_));
    Options options = options_;
    options.constraints.max_communities = wanted_;
    if (!row_of(options.method).general) {
      options.method = Method::kCsa;
      options.parameters.clear();
    }
    options.communities = 0;
    const Membership source = has_finer ? finer->membership : peeled(envelope_.lines().back().membership);
    // A higher resolution makes every community worth keeping.
    double next = !has_finer ? *searched_.rbegin()
                  : finer == envelope_.lines().begin()
                      ? 1
                      : round_between(finer->from, finer[-1].from, finer->to);
    while (next <= kHighest) {
      const double resolution = std::exchange(next, 1.25 * next);
      options.quality.resolution = resolution;
      const bool is_last = has_stopped();
      Result result = whole_search(options, merged(source, options), resolution);
      if (count_of(result.membership) != wanted_ && !is_last) continue;
      if (options.notify && is_last) {
        options.notify(
            fmt::format("the search was stopped before it found a resolution for {} communities, so the "
                        "nearest partition was brought to {}",
                        wanted_, count_of(result.membership)));
      } else if (options.notify) {
        options.notify(fmt::format(
            "no resolution gives {} communities, so a partition of {} was merged down, and improved", wanted_,
            count_of(source)));
      }
      set_isolated_apart(result, options);
      return result;
    }
    throw Error(fmt::format("no partition of {} communities was found under these options", wanted_));
  }

  /// With as many communities as are wanted: the free nodes of fewest neighbours leave theirs.
  [[nodiscard]] Membership peeled(Membership coarser) const {
    std::vector<NodeId> order(coarser.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](NodeId node) { return degrees_[node]; });
    std::vector<NodeId> sizes(coarser.size());
    for (const NodeId node : order) sizes[coarser[node]] += is_linked(node) ? 1 : 0;
    Label fresh = std::ranges::max(coarser) + 1;
    std::uint32_t count = count_of(coarser);
    for (const NodeId node : order) {
      if (count == wanted_) break;
      if (!is_linked(node) || !is_free(node) || sizes[coarser[node]] < 2) continue;
      --sizes[coarser[node]];
      coarser[node] = fresh++;
      ++count;
    }
    return coarser;
  }
  [[nodiscard]] bool is_free(std::size_t node) const {
    return options_.constraints.fixed.empty() || options_.constraints.fixed[node] == Constraints::kFree;
  }

  [[nodiscard]] Membership merged(Membership finer, const Options& options) const {
    const Label first =
        finer[std::ranges::max_element(degrees_, {}, [](NodeId degree) { return degree > 0; }) -
              degrees_.begin()];
    for (std::size_t node = 0; node < finer.size(); ++node)
      finer[node] = is_linked(node) ? finer[node] : first;
    const Problem problem = make_problem(graph_, options.quality, false, options.constraints);
    const Partition start = problem.on_groups(to_partition(finer), stop_);
    return problem.on_nodes(pack(problem.graph, merge_down(problem.graph, start, stop_.with_grace()))).labels;
  }

  /// They had to share the communities while those were limited.
  void set_isolated_apart(Result& result, const Options& options) const {
    const auto set_apart = [&](auto& found) {
      Label fresh = std::ranges::max(found.membership) + 1;
      for (std::size_t node = 0; node < degrees_.size(); ++node) {
        if (!is_linked(node) && is_free(node)) found.membership[node] = fresh++;
      }
      found.membership = by_falling_size(to_partition(found.membership));
      found.modularity = quality_of(graph_, found.membership, modularity_beside(options.quality));
      found.quality = quality_of(graph_, found.membership, options.quality);
    };
    set_apart(result);
    result.communities = std::ranges::max(result.membership) + 1;
    describe_result(graph_, options.quality, to_partition(result.membership), 1, result);
    for (Alternative& alternative : result.alternatives) {
      set_apart(alternative);
      alternative.distance = compare(result.membership, alternative.membership).variation_of_information;
    }
  }

  const Graph& graph_;
  const Options& options_;
  Team& team_;
  std::uint32_t wanted_;
  Clock::time_point start_ = Clock::now();
  Stop stop_;
  std::vector<NodeId> degrees_;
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
