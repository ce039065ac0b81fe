// A colony from its founding until it has settled.
#include "methods/colony.hpp"

#include <gtest/gtest.h>

#include "objectives/all_objectives.hpp"
#include "oracle.hpp"
#include "workbench.hpp"

namespace modcsa {
namespace {

class Colonies : public testing::Test {
 protected:
  static Colony founded(Workbench& bench, std::uint64_t place) {
    return bench.await<Colony>(
        [&](Context& context) { return Colony::found(context, {}, place, Key{place}); });
  }
  /// The operator of each turn.
  static std::vector<std::string> settle(Workbench& bench, Colony& colony) {
    std::vector<std::string> turns;
    while (!colony.settled()) {
      const Score before = colony.best().score;
      colony = bench.await<Colony>([&](Context& context) { return colony.next(context, Key{1}); });
      EXPECT_TRUE(colony.best().score >= before);
      turns.push_back(colony.source());
    }
    return turns;
  }

  Problem problem_ = make_problem(oracle::random_case(0, 200, 6).graph(), {});
};

TEST_F(Colonies, LeavesBeginFromStartsAndByMeltingInTurnAndNoOperatorWorksOffTheSpine) {
  Workbench bench(problem_);
  for (std::uint64_t place = 1; place < 5; ++place) {
    Colony leaf = founded(bench, place);
    EXPECT_EQ(leaf.source(), place % 2 == 1 ? "melt" : "starts");
    EXPECT_EQ(settle(bench, leaf), std::vector<std::string>(place % 2 == 1 ? 0 : 1, "recombine"));
    EXPECT_GE(leaf.members().size(), place % 2 == 1 ? 1 : bench.context.parameter("bank"));
  }
}

TEST_F(Colonies, OnlyWhereStructureIsWeakTheFirstLeafBeginsWithLongAnneals) {
  const Problem weak = make_problem(oracle::random_case(0, 400, 24).graph(), {});
  Workbench weak_bench(weak);
  Colony colony = founded(weak_bench, 0);
  const std::vector<std::string> turns = settle(weak_bench, colony);
  ASSERT_GE(turns.size(), 2U);
  EXPECT_EQ(turns.front(), "mean field");
  EXPECT_GE(std::ranges::count(turns, "warm"), 1);

  // Twenty arcs of a ring have a modularity of 0.9.
  EdgeList ring{.nodes = 400};
  for (NodeId node = 0; node < ring.nodes; ++node) ring.edges.push_back({node, (node + 1) % ring.nodes});
  const Problem strong = make_problem(Graph(ring), {});
  Workbench bench(strong);
  colony = founded(bench, 0);
  EXPECT_EQ(std::ranges::count(settle(bench, colony), "mean field"), 0);
}

TEST_F(Colonies, UnderTheFastPresetAFullBankIsOnlyRecombined) {
  Workbench bench(problem_, 1, Preset::kFast);
  Colony colony = founded(bench, 0);
  EXPECT_EQ(settle(bench, colony), std::vector<std::string>{"recombine"});
}

TEST_F(Colonies, AMergeKeepsTheBestAndEveryStageOutlastsACheckpoint) {
  Workbench bench(problem_);
  const Colony young = founded(bench, 0);
  Colony children[] = {young, founded(bench, 1)};
  for (Colony& child : children) settle(bench, child);
  const auto merged = bench.await<Colony>(
      [&](Context& context) { return Colony::merge(context, children[0], children[1], Key{2}); });
  EXPECT_FALSE(merged.settled());
  EXPECT_TRUE(merged.best().score >= std::max(children[0].best().score, children[1].best().score));
  for (Colony saved : {young, merged, children[0]}) {
    Archive written;
    written(saved);
    Colony read;
    Archive(written.bytes())(read);
    EXPECT_EQ(settle(bench, read), settle(bench, saved));
    EXPECT_EQ(read.best().partition, saved.best().partition);
  }
}

}  // namespace
}  // namespace modcsa
