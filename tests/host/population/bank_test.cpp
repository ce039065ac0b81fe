// The bank's update rule and its distances.
#include "population/bank.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "population/variation.hpp"

namespace modcsa {
namespace {

/// Meila's definition, node by node.
double defined_distance(const Partition& a, const Partition& b) {
  const std::size_t n = a.labels.size();
  double sum = 0;
  for (std::size_t i = 0; i < n; ++i) {
    double both = 0;
    for (std::size_t j = 0; j < n; ++j)
      both += a.labels[i] == a.labels[j] && b.labels[i] == b.labels[j] ? 1 : 0;
    sum += std::log(static_cast<double>(std::ranges::count(a.labels, a.labels[i]) *
                                        std::ranges::count(b.labels, b.labels[i])) /
                    both / both);
  }
  return sum / static_cast<double>(n);
}

TEST(Variation, IsTheVariationOfInformation) {
  std::mt19937 random(1);
  std::vector<Member> members;
  for (const Label count : {1, 2, 5, 40}) {
    std::vector<Label> labels(60);
    for (Label& label : labels) label = random() % count;
    members.push_back({canonical(labels)});
  }
  const Variation variation(partitions_of(members), atoms_of(partitions_of(members), 2), 2);
  const std::vector<std::size_t> all{0, 1, 2, 3};
  for (const std::size_t one : all) {
    for (const std::size_t other : all)
      EXPECT_NEAR(variation.distances(one, all)[other],
                  defined_distance(members[one].partition, members[other].partition), 1e-6);
  }
}

class BankRule : public testing::Test {
 protected:
  /// Two halves of 32 nodes, told apart by one bit of the index. `nudged` moves one node.
  static Member halves(unsigned bit, Score score, bool nudged = false) {
    std::vector<Label> labels(32);
    for (NodeId node = 0; node < 32; ++node) labels[node] = node >> bit & 1U;
    labels[31] ^= nudged ? 1 : 0;
    return {canonical(labels), score};
  }
  [[nodiscard]] std::vector<int> scores() const {
    std::vector<int> values;
    for (const Member& member : bank_.members()) values.push_back(static_cast<int>(member.score));
    return values;
  }
  void SetUp() override { bank_.enlarge({halves(0, 30), halves(1, 20), halves(2, 10)}, 3, 1); }

  Bank bank_;
};

TEST_F(BankRule, ATrialBelowTheWorstIsDiscarded) {
  EXPECT_EQ(bank_.update({halves(3, 5)}, 1), 0U);
  EXPECT_EQ(scores(), (std::vector{30, 20, 10}));
}

TEST_F(BankRule, ANearTrialCompetesWithItsNeighbourAlone) {
  EXPECT_EQ(bank_.update({halves(0, 25, true), halves(1, 22, true)}, 1), 1U);
  EXPECT_EQ(scores(), (std::vector{30, 22, 10}));
}

TEST_F(BankRule, AFarTrialReplacesTheWorstAndIsAnUnusedSeed) {
  for (std::uint32_t index = 0; index < 3; ++index) bank_.mark_used(index);
  EXPECT_EQ(bank_.update({halves(3, 15)}, 1), 1U);
  EXPECT_EQ(scores(), (std::vector{30, 20, 15}));
  EXPECT_EQ(bank_.unused(), std::vector<std::uint32_t>{2});
}

TEST_F(BankRule, TheCutoffFallsFromAHalfToAFifthOfTheMeanDistance) {
  const double mean = 2 * std::numbers::ln2;
  EXPECT_NEAR(bank_.cutoff(), mean / 2, 1e-6);
  for (int generation = 0; generation < 20; ++generation) bank_.shrink_cutoff(0.9);
  EXPECT_NEAR(bank_.cutoff(), mean / 5, 1e-6);
}

}  // namespace
}  // namespace modcsa
