// CSA's operators and their scheduler.
#include "operators/portfolio.hpp"

#include <gtest/gtest.h>

#include "kernels/score.hpp"
#include "objectives/table.hpp"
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
  for (std::uint32_t seed = 0; seed < 32; seed += 5) {
    const oracle::Case made = oracle::random_case(seed, 80, 4);
    const Problem problem = make_problem(made.graph(), made.quality);
    Members bank;
    for (std::uint32_t index = 0; index < 3; ++index) {
      std::vector<Label> labels(80);
      for (NodeId node = 0; node < 80; ++node) labels[node] = Key{index}[node].below(4);
      bank.push_back(scored(problem, labels));
    }
    sort_best_first(bank);
    for (const OperatorRow& row : all_operators()) {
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
  EXPECT_EQ(apply(split_operator().run, problem, {bank, 1, 0, Key{1}}, 1).first.front().partition.labels,
            halves);
}

TEST(Operators, FuseJoinsCommunitiesOfWhichNoTwoGainByMerging) {
  for (std::uint32_t seed = 0; seed < 8; ++seed) {
    // A ring in arcs of 13 nodes. Arcs of 17 are best, and arcs of 26 are worse than either.
    EdgeList list{.nodes = 299};
    std::vector<Label> labels(299);
    for (NodeId node = 0; node < 299; ++node) {
      list.edges.push_back({node, (node + 1) % 299});
      labels[node] = node / 13;
    }
    const Problem problem = make_problem(Graph(list), {});
    const Members bank{scored(problem, labels)};
    const Members offspring = apply(fuse_operator().run, problem, {bank, 1, 0, Key{seed}}, 1).first;
    ASSERT_EQ(offspring.size(), 1U);
    EXPECT_LT(offspring[0].partition.count, bank[0].partition.count);
    EXPECT_TRUE(offspring[0].score > bank[0].score);
  }
}

TEST(Scheduler, FavoursWhatGainsAndStarvesNone) {
  const Problem problem = make_problem(Graph({.nodes = 2, .edges = {{0, 1}}}), {});
  for (Operator* const winner : {trials_operator().run, fuse_operator().run}) {
    const Workbench bench(problem);
    Scheduler scheduler(bench.context);
    std::vector<int> turns(all_operators().size());
    for (int turn = 0; turn < 2000; ++turn) {
      const std::uint32_t chosen = scheduler.choose(bench.context, 1);
      ++turns[chosen];
      scheduler.record({}, chosen, all_operators()[chosen].run == winner ? 1 : 0, 3000, 1);
    }
    EXPECT_EQ(all_operators()[std::ranges::max_element(turns) - turns.begin()].run, winner);
    EXPECT_GT(std::ranges::max(turns), 1000);
    EXPECT_GT(std::ranges::min(turns), 5);
  }
}

TEST(Scheduler, ACheckpointMayKnowOtherOperators) {
  Archive written;
  std::uint32_t count = 2;
  written(count);
  for (std::string name : {"gone", "split"}) {
    double figures[5] = {120, 1e9};  // Its price, and enough credit for the next turn.
    std::uint32_t effort = 3;
    written(name, figures[0], figures[1], figures[2], figures[3], figures[4], effort);
  }
  Scheduler scheduler;
  Archive read(written.bytes());
  read(scheduler);
  const Problem problem = make_problem(Graph({.nodes = 2, .edges = {{0, 1}}}), {});
  const Workbench bench(problem);
  EXPECT_EQ(all_operators()[scheduler.choose(bench.context, 1)].name, "split");
  EXPECT_EQ(scheduler.effort(index_of_operator("split")), 3U);
  EXPECT_EQ(scheduler.effort(index_of_operator("reheat")), 0U);
}

}  // namespace
}  // namespace modcsa
