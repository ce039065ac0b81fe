// The stages of a colony.
#include "methods/colony.hpp"

#include <gtest/gtest.h>

#include "objectives/table.hpp"
#include "oracle.hpp"
#include "workbench.hpp"

namespace modcsa {
namespace {

class Colonies : public testing::Test {
 protected:
  using Stage = Colony::Stage;

  static Colony founded(Workbench& bench, std::uint64_t seed) {
    return bench.await<Colony>([&](Context& context) { return Colony::found(context, {}, Key{seed}); });
  }
  /// The stage before each turn, and after the last.
  static std::vector<Stage> settle(Workbench& bench, Colony& colony) {
    std::vector<Stage> stages{colony.stage()};
    while (!colony.settled()) {
      const Score before = colony.best().score;
      colony = bench.await<Colony>([&](Context& context) { return colony.next(context, Key{1}); });
      EXPECT_TRUE(colony.best().score >= before);
      stages.push_back(colony.stage());
    }
    return stages;
  }

  Problem problem_ = make_problem(oracle::random_case(0, 200, 6).graph(), {});
};

TEST_F(Colonies, ALeafFillsItsBankImprovesBrieflyAndSettles) {
  Workbench bench(problem_);
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    Colony colony = founded(bench, seed);
    EXPECT_EQ(colony.members().size(), 2U);
    const std::vector<Stage> stages = settle(bench, colony);
    EXPECT_TRUE(std::ranges::is_sorted(stages));
    EXPECT_EQ(std::ranges::count(stages, Stage::kFilling), 1);
    EXPECT_GE(std::ranges::count(stages, Stage::kImproving), 1);
    EXPECT_LE(std::ranges::count(stages, Stage::kImproving), Policy().brief_turns);
    EXPECT_GE(colony.members().size(), 6U);
  }
}

TEST_F(Colonies, UnderTheFastPresetAFullBankHasSettled) {
  Workbench bench(problem_, 1, Preset::kFast);
  Colony colony = founded(bench, 0);
  EXPECT_EQ(settle(bench, colony), (std::vector{Stage::kFilling, Stage::kSettled}));
}

TEST_F(Colonies, AMergeKeepsTheBestAndEveryStageOutlastsACheckpoint) {
  Workbench bench(problem_);
  const Colony filling = founded(bench, 0);
  Colony children[] = {filling, founded(bench, 1)};
  for (Colony& child : children) settle(bench, child);
  const auto merged = bench.await<Colony>(
      [&](Context& context) { return Colony::merge(context, children[0], children[1], Key{2}); });
  EXPECT_EQ(merged.stage(), Stage::kImproving);
  EXPECT_TRUE(merged.best().score >= std::max(children[0].best().score, children[1].best().score));
  for (Colony saved : {filling, merged, children[0]}) {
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
