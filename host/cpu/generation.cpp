// A generation fills 32 lanes with partitions, and then descends: it contracts what the best lanes agree on,
// anneals all lanes on that consensus graph, and so on until they are one.
#include "cpu/generation.hpp"

#include <cmath>
#include <memory>

#include "cpu/lanes.hpp"
#include "cpu/refine.hpp"
#include "kernels/contract.hpp"
#include "kernels/graft.hpp"
#include "kernels/pieces.hpp"
#include "kernels/score.hpp"
#include "kernels/work.hpp"

namespace modcsa::cpu {
namespace {

/// The first temperatures of anneals, in mean edges.
struct Heats {
  float coarse;   ///< Of the coarser levels on the way up.
  float finest;   ///< Of the graph itself.
  float descent;  ///< Of the consensus graphs.
};
/// Whole communities dissolve, but single nodes stay near their best places.
constexpr Heats kMelting{12, 0.5F, 0.4F};
/// Only borders move, so that what long anneals have found stands.
constexpr Heats kWarming{0.5F, 0.3F, 0.24F};

constexpr double kSweepsUp = 2;  ///< Lanes need only part ways there.
constexpr double kSweepsDown =
    7;                      ///< Enough for a border to settle. More leaves gain as much as more sweeps.
constexpr int kDonors = 8;  ///< Lanes that are grafted onto the best, on graphs where that costs little.
constexpr double kMostStretch = 4;  ///< Small graphs get more sweeps, but no more than lanes take to settle.
constexpr int kRestarts = 3;        ///< Lanes of a consensus graph that begin afresh, lest all be alike.
constexpr double kShrink = 0.6;     ///< Of the nodes, at most, stay. Faster descents freeze chance choices.

class Generation {
 public:
  Generation(const Batch& batch, Key key, const RunTask& run_task, int threads, const Stop& stop)
      : whole_(*batch.graph),
        step_(batch.steps.front()),
        heats_(step_.action == Action::kWarm ? kWarming : kMelting),
        draws_(key),
        run_task_(run_task),
        threads_(threads),
        stop_(stop) {}

  /// Only kStarts takes more than the one start.
  Outcome run(std::span<const Partition* const> starts, const Partition& start) {
    auto lanes = step_.action == Action::kStarts ? deal(starts) : ascend(whole_, start);
    // Only a warmed start is worth keeping. Any other would hold the descent back.
    Member child = !lanes || step_.action == Action::kWarm ? scored(whole_, start) : Member();
    if (lanes) child = descend(whole_, std::move(lanes), std::move(child));
    child = improved(whole_, std::move(child), Action::kVCycle);
    return {std::move(child.partition), child.score, 0, work_, !stop_.requested()};
  }

 private:
  Member after(const SearchGraph& graph, std::vector<const Partition*> start, const Step& step) {
    const Task task{draws_.next(), start.empty() ? kFromSingletons : 0};
    Outcome outcome =
        run_task_({.graph = &graph, .parents = std::move(start), .steps = {step}, .tasks = {task}});
    work_ += outcome.arcs + 8 * outcome.visits + (is_multilevel(step.action) ? 4 : 1) * pass_over(graph);
    return {std::move(outcome.partition), outcome.score};
  }
  Member improved(const SearchGraph& graph, Member start, Action action) {
    Member outcome = after(graph, {&start.partition}, {action});
    return std::move(outcome.score >= start.score && !outcome.empty() ? outcome : start);
  }
  Member scored(const SearchGraph& graph, Partition partition) {
    const Score score = host_score(graph, partition, threads_for(threads_, graph.arcs()));
    return {std::move(partition), score};
  }
  SearchGraph contracted(const SearchGraph& graph, const Partition& pieces) {
    work_ += 2 * pass_over(graph);
    return contract(graph, pieces, threads_);
  }
  std::unique_ptr<Lanes> make_lanes(const SearchGraph& graph) {
    work_ += pass_over(graph);
    return std::make_unique<Lanes>(graph, 256 * static_cast<double>(std::max<Score>(step_.heat, 1)),
                                   threads_);
  }

  /// How many times cheaper a sweep is than on the whole graph. A visit costs what 20 arcs do.
  [[nodiscard]] double shrinkage(const SearchGraph& graph) const {
    const auto cost = [](const SearchGraph& any) {
      return static_cast<double>(any.arcs()) + 20.0 * any.nodes();
    };
    return cost(whole_) / cost(graph);
  }
  void anneal(Lanes& lanes, const SearchGraph& graph, float from, float to, double sweeps,
              std::uint32_t cold) {
    const double stretch = step_.count * std::min(kMostStretch, std::sqrt(shrinkage(graph)));
    work_ += lanes.anneal({from, to, static_cast<std::uint32_t>(sweeps * stretch + 1), cold}, draws_.next(),
                          stop_);
  }

  /// Null, as from ascend(), if there are too many communities.
  std::unique_ptr<Lanes> deal(std::span<const Partition* const> starts) {
    auto lanes = make_lanes(whole_);
    for (std::size_t index = 0; index < std::min<std::size_t>(starts.size(), kLanes); ++index) {
      std::uint32_t own = 0;
      for (std::size_t lane = index; lane < kLanes; lane += starts.size()) own |= 1U << lane;
      if (!lanes->put(*starts[index], own)) return nullptr;
    }
    anneal(*lanes, whole_, heats_.finest, heats_.finest / 3, kSweepsUp, 2);
    return lanes;
  }

  /// All lanes start from one partition on the coarsest of its levels, and part ways as each level is
  /// annealed.
  std::unique_ptr<Lanes> ascend(const SearchGraph& graph, const Partition& start) {
    std::vector<Label> roots;
    const auto refine = [&]<class A>(const Csr<A>& csr) {
      Refiner<A>().find_roots(csr, start.labels, draws_.next().word(), threads_for(threads_, graph.arcs()),
                              roots);
    };
    graph.is<Narrow>() ? refine(graph.as<Narrow>()) : refine(graph.as<Wide>());
    const Partition pieces = canonical(std::move(roots));
    std::unique_ptr<Lanes> lanes;
    // A level that hardly shrinks is the last, which bounds their number.
    if (pieces.count < 0.9 * graph.nodes() && !stop_.requested()) {
      const SearchGraph coarse = contracted(graph, pieces);
      const auto above = ascend(coarse, restrict_to(start, first_nodes(pieces)));
      if (!above) return nullptr;
      (lanes = make_lanes(graph))->put_expanded(*above, pieces);
    } else if (!(lanes = make_lanes(graph))->put(start, ~0U)) {
      return nullptr;
    }
    const bool finest = &graph == &whole_;
    const float heat = finest ? heats_.finest : heats_.coarse;
    anneal(*lanes, graph, heat, std::max(0.1F, heat / 8), kSweepsUp, finest ? 2 : 0);
    return lanes;
  }

  /// `best` may be empty, and is never lost.
  Member descend(const SearchGraph& graph, std::unique_ptr<Lanes> lanes, Member best) {
    const std::array<int, kLanes> order = lanes->best_first();
    work_ += 2 * pass_over(graph);
    Member leader = scored(graph, lanes->get(order.front()));
    if (best.empty() || leader.score > best.score) best = std::move(leader);
    if (stop_.requested()) return best;
    const int donors = shrinkage(graph) > 2 ? kDonors : 0;
    for (int donor = 0; donor < donors; ++donor)
      work_ += graft(graph, best, lanes->get(order[donor * kLanes / donors]));

    // As many of the best lanes meet as let the graph shrink.
    const Label least = std::min(graph.nodes(), labels_for(best.partition.count));
    const auto most = static_cast<Label>(least + kShrink * (graph.nodes() - least));
    Partition atoms;
    std::size_t met = kLanes;
    for (; (atoms = lanes->meet(best.partition, std::span(order).first(met), met == 1 ? graph.nodes() : most))
               .count == 0;
         met = met * 5 / 8)
      work_ += graph.nodes();
    if (met > 1) {
      Partition pieces = connected_pieces(graph, atoms, threads_for(threads_, graph.arcs()));
      if (pieces.count < 0.85 * graph.nodes()) atoms = std::move(pieces);
    }
    if (atoms.count > 0.9 * graph.nodes() || (met == 1 && graph.nodes() < 2 * least))
      return improved(graph, std::move(best), Action::kVCycle);

    const SearchGraph coarse = contracted(graph, atoms);
    auto next = make_lanes(coarse);
    std::array<int, kLanes> sources{};
    for (std::size_t rank = 0; rank < kLanes; ++rank) sources[order[rank]] = order[rank % met];
    next->put_restricted(*lanes, atoms, sources);
    lanes.reset();
    for (int restart = 1; restart <= std::min<double>(kRestarts, shrinkage(coarse)); ++restart)
      next->put(after(coarse, {}, {.action = Action::kVCycle, .sweeps = 2}).partition,
                1U << order[kLanes - restart]);
    anneal(*next, coarse, heats_.descent, heats_.descent / 6, kSweepsDown, 2);
    Member below =
        descend(coarse, std::move(next), {restrict_to(best.partition, first_nodes(atoms)), best.score});
    if (below.score == best.score) return best;
    below.partition = expand(below.partition, atoms);
    return &graph == &whole_ ? below : improved(graph, std::move(below), Action::kQuench);
  }

  const SearchGraph& whole_;
  const Step& step_;
  const Heats& heats_;
  Draws draws_;
  const RunTask& run_task_;
  int threads_;
  const Stop& stop_;
  std::uint64_t work_ = 0;
};

}  // namespace

Outcome run_generation(const Batch& batch, const Task& task, const RunTask& run_task, int threads,
                       const Stop& stop) {
  return Generation(batch, task.key, run_task, threads, stop).run(batch.parents, *batch.parents[task.start]);
}

}  // namespace modcsa::cpu
