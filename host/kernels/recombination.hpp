// A recombination is a small search of its own on the consensus graph of its parents: fresh starts, annealing
// and a generation there, grafts of their best parts, and then CSA's trials on the consensus of those. Only
// its one child costs a pass over the whole graph.
#pragma once

#include "kernels/generation.hpp"

namespace modcsa {

template <class Workbench>
class Recombination {
 public:
  using Graph = typename Workbench::Graph;
  using Labels = typename Workbench::Labels;
  using Candidate = Scored<Labels>;
  using Candidates = std::vector<Candidate>;
  using Parents = std::span<const Labels* const>;

  Recombination(Workbench& bench, const Graph& whole, const Step& step, Key key, const Stop& stop)
      : bench_(bench), whole_(whole), step_(step), draws_(key), stop_(stop) {}

  /// The parents are the members' partitions. The child is the best of them if nothing new is found.
  Job<Candidate> run(Parents parents, std::span<const Member* const> members, Atoms& atoms) {
    Consensus outer = co_await consensus_of(whole_, parents);
    for (std::size_t index = 0; index < members.size(); ++index)
      outer.members[index].score = members[index]->score;
    Candidates found = co_await search(outer);
    // What the bank holds already has been through a V-cycle.
    std::erase_if(found, [&](const Candidate& one) {
      return std::ranges::count(members, one.score, &Member::score) > 0;
    });
    Candidate child;
    if (found.empty()) {
      child = {*parents.front(), members.front()->score};
    } else {
      child = {bench_.expand(found.front().partition, outer.atoms), found.front().score};
      child = co_await improved(bench_, whole_, child, kCycle, draws_.next());
    }
    const Labels* const both[] = {&outer.atoms, &child.partition};
    atoms = co_await bench_.atoms_of(both);
    co_return child;
  }

 private:
  /// More fresh starts only repeat each other. The better half are donors.
  static constexpr std::uint32_t kEnoughStarts = 12;
  /// A consensus graph that is this much smaller affords an attempt one fresh start, and anneals.
  static constexpr std::uint64_t kLeastShrinkage = 3;
  /// The cheap moves are tried most.
  static constexpr MoveMix kMovesOfWalk{
      .convergent_copy = 4, .divisive_copy = 2, .merge = 1, .split = 1, .nudge = 6};

  /// The graph of the atoms on which some partitions agree. It holds all of them, and is far smaller.
  struct Consensus {
    Labels atoms;
    Graph graph;
    Candidates members;
  };

  /// Costs are measured by a pass over the whole graph. On a tiny one that would end a search before it has
  /// mixed, and save less than a task's fixed cost.
  [[nodiscard]] std::uint64_t budget() const { return std::max<std::uint64_t>(pass_over(whole_), 10'000); }

  Job<Consensus> consensus_of(const Graph& graph, Parents partitions) {
    Labels atoms = co_await bench_.meet(partitions);
    Graph coarse = co_await bench_.contract(graph, atoms);
    bench_.work += pass_over(graph) + partitions.size() * graph.nodes() / 4;
    Consensus consensus{std::move(atoms), std::move(coarse), {}};
    for (const Labels* partition : partitions)
      consensus.members.push_back({bench_.restrict_to(*partition, consensus.atoms)});
    co_return consensus;
  }

  /// Best first.
  Job<Candidates> results(const Graph& graph, const Candidates& parents, std::span<Batch> batches) {
    const std::vector<const Labels*> partitions = partitions_of(parents);
    Candidates found = co_await bench_.run(graph, partitions, batches);
    std::ranges::stable_sort(found, std::greater(), &Candidate::score);
    co_return found;
  }

  /// Puts the stock with all the donors' grafts in front of sorted partitions, unless it is no better.
  Job<Candidates> with_grafts(const Graph& graph, Candidates found, const Candidate& stock, Parents donors) {
    Candidate grafted = co_await bench_.graft(graph, stock, donors);
    if (grafted.score > found.front().score) found.insert(found.begin(), std::move(grafted));
    co_return found;
  }

  /// Partitions of the atoms, best first.
  Job<Candidates> search(const Consensus& outer) {
    const std::uint32_t attempts = step_.count;
    const std::uint64_t shrinkage = pass_over(whole_) / pass_over(outer.graph);
    // Where the parents agree on little, all but V-cycles cost too much.
    const std::uint64_t passes = budget() / pass_over(outer.graph);
    // Each member is reheated apart, so that a narrow basin is not lost to a wide one before its bottom is
    // found. The more nodes an atom stands for, the more heat it takes to move.
    const Score heat = std::min<Score>(2 * shrinkage, 10) * melting_heat(whole_, step_.heat);
    std::vector<Step> steps(1, kCycle);
    if (passes >= kLeastShrinkage) steps.insert(steps.begin(), {Action::kReheat, 4 * kSweepsToSettle, heat});
    const auto starts =
        std::min<std::uint64_t>(attempts * passes / kLeastShrinkage, std::max(kEnoughStarts, attempts));
    std::vector<Batch> batches;
    batches.push_back(tasks_of(std::vector(1, kFreshCycle), starts, 0, draws_.next()));
    batches.push_back(tasks_of(steps, attempts, outer.members.size(), draws_.next()));
    Candidates found = co_await results(outer.graph, outer.members, batches);
    if (stop_.requested()) co_return found;

    const auto and_parents = [&](const Candidates& some) {
      std::vector<const Labels*> all = partitions_of(some);
      for (const Candidate& parent : outer.members) all.push_back(&parent.partition);
      return all;
    };
    if constexpr (requires { typename Workbench::Lanes; }) {
      // A first bank's one attempt follows a generation from the same parents.
      if (shrinkage >= kLeastShrinkage && attempts > 1) {
        const Step step{Action::kStarts};
        Generation<Workbench> generation(bench_, outer.graph, step, draws_.next(), stop_, shrinkage);
        const std::vector<const Labels*> dealt = and_parents(found);
        Candidate child = co_await generation.run(dealt, 0);
        found.insert(std::ranges::upper_bound(found, child.score, std::greater(), &Candidate::score),
                     std::move(child));
      }
    }
    const std::vector<const Labels*> donors = and_parents(found);
    const Candidate& stock = outer.members[0].score > found[0].score ? outer.members[0] : found[0];
    found = co_await with_grafts(outer.graph, found, stock, donors);
    found.resize(std::min<std::size_t>(found.size(), std::max(kEnoughStarts / 2, attempts)));
    if (found.size() > 1) found = co_await walked(outer.graph, found);
    co_return found;
  }

  /// The best of them take walks of trials on their consensus graph, in which all donate.
  Job<Candidates> walked(const Graph& graph, const Candidates& starts) {
    std::vector<const Labels*> donors = partitions_of(starts);
    const Consensus inner = co_await consensus_of(graph, donors);
    // A walk tries each atom about twice, and costs less than the V-cycles around it.
    const Step walk{.action = Action::kWalk,
                    .count = step_.sweeps > 0 ? step_.sweeps : 2 * inner.graph.nodes(),
                    .arcs = 3 * budget()};
    std::vector<Step> steps(1, walk);
    steps.push_back(kCycle);
    Batch batch = tasks_of(steps, step_.count, starts.size(), draws_.next());
    for (Task& task : batch.tasks) task.moves = kMovesOfWalk;
    const std::span<Batch> only(&batch, 1);
    Candidates found = co_await results(inner.graph, inner.members, only);
    if (stop_.requested()) co_return starts;
    donors = partitions_of(found);
    if (found.size() > 1) found = co_await with_grafts(inner.graph, found, found.front(), donors);
    for (Candidate& one : found) one.partition = bench_.expand(one.partition, inner.atoms);
    batch = tasks_of(std::vector(1, kCycle), found.size(), found.size(), draws_.next());
    co_return co_await results(graph, found, only);
  }

  Workbench& bench_;
  const Graph& whole_;
  Step step_;
  Draws draws_;
  const Stop& stop_;
};

/// Runs a task of a batch of generations of any kind. The parents are its members' partitions.
template <class Workbench>
Job<typename Workbench::Candidate> breed(Workbench& bench, const typename Workbench::Graph& graph,
                                         const Batch& batch, const Task& task,
                                         typename Workbench::Parents parents, const Stop& stop,
                                         Atoms& atoms) {
  const Step& step = batch.steps.front();
  Recombination recombination(bench, graph, step, task.key, stop);
  Generation generation(bench, graph, step, task.key, stop);
  auto job = step.action == Action::kRecombine ? recombination.run(parents, batch.members, atoms)
                                               : generation.run(parents, task.start);
  co_return co_await job;
}

}  // namespace modcsa
