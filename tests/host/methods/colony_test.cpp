// A colony from its founding until it has settled.
#include "methods/colony.hpp"

#include <gtest/gtest.h>

#include "objectives/table.hpp"
#include "oracle.hpp"
#include "workbench.hpp"

namespace modcsa {
namespace {

class Colonies : public testing::Test {
 protected:
  static Colony founded(Workbench& bench, std::uint64_t seed, const Members& given = {}) {
    return bench.await<Colony>(
        [&](Context& context) { return Colony::found(context, given, false, Key{seed}); });
  }
  static Colony trying_dear(Workbench& bench, std::uint64_t seed) {
    return bench.await<Colony>([&](Context& context) { return Colony::found(context, {}, true, Key{seed}); });
  }
  /// The operator of each turn.
  static std::vector<std::string_view> settle(Workbench& bench, Colony& colony) {
    std::vector<std::string_view> turns;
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

TEST_F(Colonies, ALeafFillsItsBankAndTakesFewerTurnsThanTheVeryFirst) {
  Workbench bench(problem_);
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    Colony leaf = founded(bench, seed);
    EXPECT_GE(leaf.members().size(), bench.context.parameter("bank"));
    Colony first = founded(bench, seed, {leaf.members().back()});
    const std::size_t turns = settle(bench, leaf).size();
    EXPECT_GE(turns, 1U);
    EXPECT_LT(turns, settle(bench, first).size());
  }
}

TEST_F(Colonies, WhereStructureIsWeakALeafMayBeginWithTheDearOperator) {
  Workbench bench(problem_);
  Colony dear = trying_dear(bench, 0);
  Colony usual = founded(bench, 0);
  EXPECT_EQ(settle(bench, dear).front(), "mean field");
  EXPECT_EQ(std::ranges::count(settle(bench, usual), "mean field"), 0);
}

TEST_F(Colonies, WhereStructureIsStrongThatLeafIsLikeAnyOther) {
  // Twenty arcs of a ring have a modularity of 0.9.
  EdgeList ring{.nodes = 400};
  for (NodeId node = 0; node < ring.nodes; ++node) ring.edges.push_back({node, (node + 1) % ring.nodes});
  const Problem problem = make_problem(Graph(ring), {});
  Workbench bench(problem);
  Colony dear = trying_dear(bench, 0);
  Colony usual = founded(bench, 0);
  EXPECT_EQ(settle(bench, dear), settle(bench, usual));
}

TEST_F(Colonies, AnOperatorDoesNotKeepTheTurnForWhatRecombinationGains) {
  // With three edges at a node, a short anneal of the mean field ends below the recombined starts.
  const Problem problem = make_problem(oracle::random_case(0, 2000, 3).graph(), {});
  Workbench bench(problem);
  const Colony young = trying_dear(bench, 0);
  Colony colony = bench.await<Colony>([&](Context& context) { return young.next(context, Key{1}); });
  ASSERT_EQ(colony.source(), "mean field");
  ASSERT_TRUE(colony.best().score > young.best().score);
  EXPECT_EQ(std::ranges::count(settle(bench, colony), "mean field"), 0);
}

TEST_F(Colonies, UnderTheFastPresetAFullBankHasSettled) {
  Workbench bench(problem_, 1, Preset::kFast);
  EXPECT_TRUE(founded(bench, 0).settled());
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
