// A generation fills 32 lanes with partitions, and then descends: it contracts what the best lanes agree on,
// anneals all lanes on that consensus graph, and so on until they are one.
#pragma once

#include <array>
#include <optional>

#include "kernels/lane_rules.hpp"
#include "kernels/work.hpp"
#include "kernels/workbench.hpp"

namespace modcsa {

/// For a graph of one term. `heat` is that of one mean edge.
LaneScale lane_scale(const SearchGraph& graph, Score heat);

template <class Workbench>
class Generation {
 public:
  using Graph = typename Workbench::Graph;
  using Labels = typename Workbench::Labels;
  using Lanes = typename Workbench::Lanes;
  using Candidate = Scored<Labels>;

  /// A graph that is `shrunk` by that much from the search's own can afford more.
  Generation(Workbench& bench, const Graph& whole, const Step& step, Key key, const Stop& stop,
             double shrunk = 1)
      : bench_(bench),
        whole_(whole),
        step_(step),
        heats_(step.action == Action::kWarm ? kWarming : kMelting),
        draws_(key),
        stop_(stop),
        shrunk_(shrunk) {}

  /// kStarts reads all the starts, kWarm the one at that index, and kMelt none. Its work is booked with the
  /// workbench.
  Job<Candidate> run(std::span<const Labels* const> starts, std::uint32_t index) {
    Candidate rough;
    if (step_.action == Action::kMelt) rough = co_await rough_start();
    const Labels& start = rough.empty() ? *starts[index] : rough.partition;
    Job<std::optional<Lanes>> filling =
        step_.action == Action::kStarts ? deal(starts) : ascend(whole_, start);
    std::optional<Lanes> lanes = co_await filling;
    // Only a warmed start is worth keeping. Any other would hold the descent back.
    Candidate child;
    if (!lanes || step_.action == Action::kWarm) child = co_await bench_.scored(whole_, start);
    if (lanes) child = co_await descend(whole_, lanes, child);
    co_return co_await improved(whole_, child, Action::kVCycle);
  }

 private:
  /// The first temperatures of anneals, in mean edges.
  struct Heats {
    float coarse;   ///< Of the coarser levels on the way up.
    float finest;   ///< Of the graph itself.
    float descent;  ///< Of the consensus graphs.
  };
  /// Whole communities dissolve, but single nodes stay near their best places.
  static constexpr Heats kMelting{12, 0.5F, 0.4F};
  /// Only borders move, so that what long anneals have found stands.
  static constexpr Heats kWarming{0.5F, 0.3F, 0.24F};

  static constexpr double kSweepsUp = 2;  ///< Lanes need only part ways there.
  /// Small graphs get more sweeps, but no more than lanes take to settle.
  static constexpr double kMostStretch = 4;
  /// Lanes that are grafted onto the best, on graphs where that costs little.
  static constexpr int kDonors = 8;
  /// Lanes of a consensus graph that begin afresh, lest all be alike.
  static constexpr int kRestarts = 3;
  /// Of the nodes, at most, stay. Faster descents freeze chance choices.
  static constexpr double kShrink = 0.6;

  /// Melting gains most from the small communities of a single sweep, if the lanes can hold that many.
  Job<Candidate> rough_start() {
    Batch batch =
        tasks_of(std::vector<Step>(1, {.action = Action::kQuench, .sweeps = 1}), 1, 0, draws_.next());
    auto quenching = bench_.run(whole_, {}, {&batch, 1});
    std::vector<Candidate> found = co_await quenching;
    if (found.front().partition.count <= kMostLaneCommunities) co_return std::move(found.front());
    co_return co_await improved(whole_, found.front(), Action::kVCycle);
  }
  auto improved(const Graph& graph, Candidate& start, Action action) {
    return modcsa::improved(bench_, graph, start, {action}, draws_.next());
  }
  auto contracted(const Graph& graph, const Labels& pieces) {
    bench_.work += 2 * pass_over(graph);
    return bench_.contract(graph, pieces);
  }
  Lanes make_lanes(const Graph& graph) {
    bench_.work += pass_over(graph);
    return bench_.make_lanes(graph);
  }

  /// How many times cheaper a sweep is than on the whole graph. A visit costs what 20 arcs do.
  [[nodiscard]] double shrinkage(const Graph& graph) const {
    const auto cost = [](const Graph& any) { return static_cast<double>(any.arcs()) + 20.0 * any.nodes(); };
    return shrunk_ * cost(whole_) / cost(graph);
  }
  auto anneal(Lanes& lanes, const Graph& graph, float from, float to, double sweeps, std::uint32_t cold) {
    const double stretch = step_.count * std::min(kMostStretch, std::sqrt(shrinkage(graph)));
    return bench_.anneal(lanes,
                         {from, to, static_cast<std::uint32_t>(sweeps * stretch + 1), cold, draws_.next()});
  }

  /// Nothing, as from ascend(), if there are too many communities, or after a stop.
  Job<std::optional<Lanes>> deal(std::span<const Labels* const> starts) {
    Lanes lanes = make_lanes(whole_);
    for (std::size_t index = 0; index < std::min<std::size_t>(starts.size(), kLanes); ++index) {
      std::uint32_t own = 0;
      for (std::size_t lane = index; lane < kLanes; lane += starts.size()) own |= 1U << lane;
      const bool fits = co_await bench_.put(lanes, *starts[index], own);
      if (!fits || stop_.requested()) co_return std::nullopt;
    }
    co_await anneal(lanes, whole_, heats_.finest, heats_.finest / 3, kSweepsUp, 2);
    co_return std::move(lanes);
  }

  /// All lanes start from one partition on the coarsest of its levels, and part ways as each level is
  /// annealed.
  Job<std::optional<Lanes>> ascend(const Graph& graph, const Labels& start) {
    const Labels pieces = co_await bench_.refine(graph, start, draws_.next().word());
    std::optional<Lanes> lanes;
    // A level that hardly shrinks is the last, which bounds their number.
    if (pieces.count < 0.9 * graph.nodes() && !stop_.requested()) {
      const Graph coarse = co_await contracted(graph, pieces);
      const Labels coarse_start = bench_.restrict_to(start, pieces);
      const std::optional<Lanes> above = co_await ascend(coarse, coarse_start);
      if (!above || stop_.requested()) co_return std::nullopt;
      lanes.emplace(make_lanes(graph)).put_expanded(*above, pieces);
    } else {
      if (stop_.requested()) co_return std::nullopt;
      const bool fits = co_await bench_.put(lanes.emplace(make_lanes(graph)), start, ~0U);
      if (!fits) co_return std::nullopt;
    }
    const bool finest = &graph == &whole_;
    const float heat = finest ? heats_.finest : heats_.coarse;
    co_await anneal(*lanes, graph, heat, std::max(0.1F, heat / 8), kSweepsUp, finest ? 2 : 0);
    co_return std::move(lanes);
  }

  using Order = std::array<int, kLanes>;

  /// Ranks the lanes, and gives `best` what the leading ones can add to it.
  Job<Order> harvest(const Graph& graph, const Lanes& lanes, Candidate& best) {
    const std::array<double, kLanes> losses = co_await bench_.losses(lanes);
    Order order{};
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int lane) { return losses[lane]; });
    bench_.work += 2 * pass_over(graph);
    const Labels leading = lanes.get(order.front());
    Candidate leader = co_await bench_.scored(graph, leading);
    if (best.empty() || leader.score > best.score) best = std::move(leader);
    if (shrinkage(graph) <= 2 || stop_.requested()) co_return order;
    std::vector<Candidate> donors(kDonors);
    for (int donor = 0; donor < kDonors; ++donor)
      donors[donor].partition = lanes.get(order[donor * kLanes / kDonors]);
    const std::vector<const Labels*> partitions = partitions_of(donors);
    best = co_await bench_.graft(graph, best, partitions);
    co_return order;
  }

  /// It takes the lanes and `best`, which may be empty, and is never lost.
  Job<Candidate> descend(const Graph& graph, std::optional<Lanes>& lanes, Candidate& best) {
    const Order order = co_await harvest(graph, *lanes, best);
    if (stop_.requested()) co_return std::move(best);

    // As many of the best lanes meet as let the graph shrink.
    const Label least = std::min(graph.nodes(), labels_for(best.partition.count));
    const auto most = static_cast<Label>(least + kShrink * (graph.nodes() - least));
    Labels atoms;
    std::size_t met = kLanes;
    for (;; met = met * 5 / 8, bench_.work += graph.nodes()) {
      LaneSignature chosen;
      for (std::size_t rank = 0; rank < met; ++rank) chosen.add(order[rank]);
      atoms = co_await bench_.meet_lanes(*lanes, best.partition, chosen, met == 1 ? graph.nodes() : most);
      if (atoms.count > 0) break;
    }
    if (met > 1) {
      Labels pieces = co_await bench_.connected_pieces(graph, atoms);
      if (pieces.count < 0.85 * graph.nodes()) atoms = std::move(pieces);
    }
    if (atoms.count > 0.9 * graph.nodes() || (met == 1 && graph.nodes() < 2 * least))
      co_return co_await improved(graph, best, Action::kVCycle);

    if (stop_.requested()) co_return std::move(best);
    const Graph coarse = co_await contracted(graph, atoms);
    if (stop_.requested()) co_return std::move(best);
    std::optional<Lanes> next(make_lanes(coarse));
    Order sources{};
    for (std::size_t rank = 0; rank < kLanes; ++rank) sources[order[rank]] = order[rank % met];
    next->put_restricted(*lanes, atoms, sources);
    lanes.reset();
    // One of them quenches each level to its end, which leads to other communities than stopping early does.
    const auto restarts = static_cast<int>(std::min<double>(kRestarts, shrinkage(coarse)));
    std::vector<Batch> batches;
    batches.push_back(tasks_of(std::vector(1, kFreshCycle), std::max(restarts - 1, 0), 0, draws_.next()));
    batches.push_back(tasks_of(std::vector(1, kCycle), 1, 0, draws_.next()));
    auto restarting = bench_.run(coarse, {}, batches);
    const std::vector<Candidate> fresh = co_await restarting;
    for (std::size_t index = 0; index < fresh.size() && !stop_.requested(); ++index)
      co_await bench_.put(*next, fresh[index].partition, 1U << order[kLanes - 1 - index]);
    co_await anneal(*next, coarse, heats_.descent, heats_.descent / 6, kSweepsToSettle, 2);
    Candidate below{bench_.restrict_to(best.partition, atoms), best.score};
    if (!stop_.requested()) below = co_await descend(coarse, next, below);
    if (below.score == best.score) co_return std::move(best);
    below.partition = bench_.expand(below.partition, atoms);
    if (&graph == &whole_) co_return below;
    co_return co_await improved(graph, below, Action::kQuench);
  }

  Workbench& bench_;
  const Graph& whole_;
  Step step_;
  Heats heats_;
  Draws draws_;
  const Stop& stop_;
  double shrunk_;
};

}  // namespace modcsa
