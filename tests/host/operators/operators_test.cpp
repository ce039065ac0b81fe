// CSA's operators and their scheduler.
#include "operators/operators.hpp"

#include <gtest/gtest.h>

#include "kernels/score.hpp"
#include "objectives/all_objectives.hpp"
#include "operators/scheduler.hpp"
#include "oracle.hpp"
#include "workbench.hpp"

namespace modcsa {
namespace {

/// The operator's offspring, and its work.
std::pair<Members, std::uint64_t> apply(Operator* run, const Problem& problem, const Turn& turn,
                                        int threads) {
  Workbench bench(problem, threads);
  Members offspring = bench.await<Members>([&](Context& context) { return run(context, turn); });
  return {offspring, bench.work};
}

Member scored(const Problem& problem, std::vector<Label> labels) {
  Partition partition = canonical(std::move(labels));
  const Score score = host_score(problem.graph, partition);
  return {std::move(partition), score};
}

TEST(Operators, ImproveAPoorBankWithTrueScoresAlikeOnAnyThreads) {
  for (std::uint32_t turns = 0; turns < 14; ++turns) {
    const std::uint32_t seed = turns / 2 * 5;
    const oracle::Case made = oracle::random_case(seed, 80, 4);
    const Constraints limit = turns % 2 == 0 ? Constraints{} : Constraints{.max_size = 60};
    const Problem problem = make_problem(made.graph(), made.quality, false, limit);
    Members bank;
    for (std::uint32_t index = 0; index < 3; ++index) {
      std::vector<Label> labels(80);
      for (NodeId node = 0; node < 80; ++node) labels[node] = Key{index}[node].below(4);
      bank.push_back(scored(problem, labels));
    }
    sort_best_first(bank);
    for (const OperatorRow& row : kOperators) {
      if (!row.suits(problem.graph)) continue;
      SCOPED_TRACE(std::string(row.name) + std::to_string(seed));
      const Turn turn{bank, 2, seed % 3, Key{seed}};
      auto [offspring, work] = apply(row.run, problem, turn, 1);
      const auto [shared, shared_work] = apply(row.run, problem, turn, 3);
      ASSERT_EQ(shared.size(), offspring.size());
      EXPECT_EQ(shared_work, work);
      for (std::size_t index = 0; index < offspring.size(); ++index) {
        EXPECT_EQ(shared[index].partition, offspring[index].partition);
        EXPECT_NEAR(problem.quality(offspring[index].score), made.value(offspring[index].partition.labels),
                    1e-9);
      }
      sort_best_first(offspring);
      ASSERT_FALSE(offspring.empty());
      EXPECT_TRUE(offspring.front().score > bank.front().score);
    }
  }
}

TEST(Operators, SplitFindsTheCutBetweenTwoCliques) {
  EdgeList list{.nodes = 20, .edges = {{0, 19}}};
  std::vector<Label> halves(20);
  for (NodeId node = 0; node < 20; ++node) {
    halves[node] = node / 10;
    for (NodeId other = node / 10 * 10; other < node; ++other) list.edges.push_back({node, other});
  }
  const Problem problem = make_problem(Graph(list), {});
  const Members bank{scored(problem, std::vector<Label>(20))};
  EXPECT_EQ(apply(split, problem, {bank, 1, 0, Key{1}}, 1).first.front().partition.labels, halves);
}

TEST(Recombination, JoinsWhatEachParentHasRightAndTellsTheirAtoms) {
  // Four cliques of five nodes in a ring. Each parent has two of them right, and mixes the others.
  EdgeList list{.nodes = 20};
  std::vector<Label> cliques(20);
  std::vector<Label> mixed[2];
  for (NodeId node = 0; node < 20; ++node) {
    cliques[node] = node / 5;
    for (NodeId other = node / 5 * 5; other < node; ++other) list.edges.push_back({node, other});
    if (node % 5 == 0) list.edges.push_back({node, (node + 6) % 20});
    for (Label parent = 0; parent < 2; ++parent)
      mixed[parent].push_back(node / 10 == parent ? 4 + node % 2 : node / 5);
  }
  const Graph graph(list);
  for (const Constraints& constraints : {Constraints{}, Constraints{.max_size = 5}}) {
    const Problem problem = make_problem(graph, {}, false, constraints);
    const Members parents{scored(problem, mixed[0]), scored(problem, mixed[1])};
    Workbench bench(problem);
    const auto found = bench.await<Recombined>(
        [&](Context& context) { return recombine(context, context.graph, parents, 2, Key{1}); });
    EXPECT_EQ(found.child.partition.labels, cliques);
    EXPECT_EQ(found.atoms.firsts, (std::vector<NodeId>{0, 1, 5, 6, 10, 11, 15, 16}));
    EXPECT_EQ(found.atoms.sizes, (std::vector<NodeId>{3, 2, 3, 2, 3, 2, 3, 2}));
  }
}

/// The work that each operator gets while the tree does a million passes, if only the one gains at the tree's
/// pace.
std::vector<double> shares_with(std::string_view winner, const Workbench& bench) {
  const auto pass = static_cast<double>(pass_over(bench.context.graph));
  Scheduler scheduler(bench.context, false);
  std::vector<double> works(std::size(kOperators));
  for (int step = 0; step < 62; ++step) {
    const double now = pass * std::pow(1.25, step);
    while (const auto due = scheduler.choose(bench.context, now)) {
      const Scheduler::Choice turn = *due;
      const double cost = 20 * pass * (turn.attempts << turn.effort);
      works[turn.row] += cost / pass;
      scheduler.record({}, turn, cost, kOperators[turn.row].name == winner ? 1.5 : HUGE_VAL, now);
    }
  }
  return works;
}

TEST(Scheduler, FavoursWhatGainsAndStarvesNone) {
  const Problem problem = make_problem(Graph({.nodes = 2, .edges = {{0, 1}}}), {});
  const Workbench bench(problem);
  for (const OperatorRow& winner : kOperators) {
    if (!winner.suits(problem.graph)) continue;
    std::vector<double> works = shares_with(winner.name, bench);
    EXPECT_EQ(kOperators[std::ranges::max_element(works) - works.begin()].name, winner.name);
    const auto unsuited = std::ranges::find(kOperators, "fuse", &OperatorRow::name) - kOperators;
    EXPECT_EQ(works[unsuited], 0);
    works.erase(works.begin() + unsuited);
    EXPECT_GT(std::ranges::min(works), 2e4);
    EXPECT_LT(std::ranges::min(works), 1e6 / 4);
  }
}

TEST(Scheduler, ACheckpointMayKnowOtherOperators) {
  Archive written;
  std::uint32_t count = 2;
  written(count);
  for (std::string name : {"gone", "split"}) {
    double price = 120;
    double due = 50;
    std::uint32_t effort = 3;
    double last = 10;
    double lag = 2;
    std::uint32_t failures = 0;
    written(name, price, due, effort, last, lag, failures);
  }
  Scheduler scheduler;
  Archive read(written.bytes());
  read(scheduler);
  const Problem problem = make_problem(Graph({.nodes = 2, .edges = {{0, 1}}}), {});
  const Workbench bench(problem);
  std::size_t unknown = 0;
  for (; const auto turn = scheduler.choose(bench.context, 1); ++unknown) {
    EXPECT_EQ(turn->effort, 0U);
    scheduler.record({}, *turn, 1000, HUGE_VAL, 1);
  }
  EXPECT_EQ(unknown, 3U);  // Mean field, warm and reheat.
  EXPECT_FALSE(scheduler.choose(bench.context, 49));
  const Scheduler::Choice known = scheduler.choose(bench.context, 50).value_or(Scheduler::Choice());
  EXPECT_EQ(kOperators[known.row].name, "split");
  EXPECT_EQ(known.effort, 3U);
}

TEST(Scheduler, GoesOnWithTheFasterOfTwoThatGain) {
  const Problem problem = make_problem(Graph({.nodes = 2, .edges = {{0, 1}}}), {});
  const Workbench bench(problem);
  Scheduler scheduler(bench.context, false);
  constexpr double kNow = 1e9;
  std::string_view last;
  for (int turns = 0; turns < 5; ++turns) {
    const Scheduler::Choice turn = scheduler.choose(bench.context, kNow).value_or(Scheduler::Choice());
    last = kOperators[turn.row].name;
    scheduler.record({}, turn, 1000, last == "warm" ? 0.5 : last == "reheat" ? 0.1 : HUGE_VAL, kNow);
  }
  EXPECT_EQ(last, "reheat");
}

TEST(Scheduler, CallsBackWhatGainedOnceTheTreeSlowsDown) {
  const Problem problem = make_problem(Graph({.nodes = 2, .edges = {{0, 1}}}), {});
  const Workbench bench(problem);
  Scheduler scheduler(bench.context, false);
  constexpr double kNow = 1e9;
  while (const auto turn = scheduler.choose(bench.context, kNow))
    scheduler.record({}, *turn, 1000, kOperators[turn->row].name == "warm" ? 4 : HUGE_VAL, kNow);
  scheduler.revise({}, 0.5);
  EXPECT_FALSE(scheduler.choose(bench.context, kNow));
  scheduler.revise({}, 0);
  EXPECT_EQ(kOperators[scheduler.choose(bench.context, kNow).value_or(Scheduler::Choice()).row].name, "warm");
}

}  // namespace
}  // namespace modcsa
