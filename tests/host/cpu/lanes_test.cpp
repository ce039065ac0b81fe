// The lockstep annealer, and the generations that are made of it.
#include "cpu/lanes.hpp"

#include <gtest/gtest.h>

#include <map>

#include "cpu/backend.hpp"
#include "kernels/generation.hpp"
#include "kernels/score.hpp"
#include "objectives/all_objectives.hpp"
#include "oracle.hpp"

namespace modcsa {
namespace {

Partition drawn_partition(NodeId nodes, Label labels, Key key) {
  std::vector<Label> drawn(nodes);
  for (NodeId node = 0; node < nodes; ++node) drawn[node] = key[node].below(labels);
  return canonical(std::move(drawn));
}

cpu::Lanes annealed(const Problem& problem, Cooling cooling, int threads = 1,
                    int bytes = cpu::vector_bytes()) {
  cpu::Lanes lanes(problem.graph, lane_scale(problem.graph, problem.heat(1)), threads);
  EXPECT_TRUE(lanes.put(drawn_partition(problem.graph.nodes(), 6, Key{1}), ~0U));
  lanes.anneal(cooling, {}, bytes);
  return lanes;
}

Outcome generation(const Problem& problem, Action action, const std::vector<const Partition*>& parents,
                   int threads, const Stop& stop = {}) {
  std::vector<Member> members;
  members.reserve(parents.size());
  for (const Partition* parent : parents) members.push_back({*parent, host_score(problem.graph, *parent)});
  Batch batch{.graph = &problem.graph, .steps = {{action, 1, problem.heat(1)}}, .tasks = {{Key{3}, 0}}};
  for (const Member& member : members) batch.members.push_back(&member);
  return outcomes_of(*make_cpu_backend(threads), batch, stop).front();
}

TEST(Lanes, EveryVectorWidthAndNumberOfThreadsGivesTheSameLabels) {
  for (std::uint32_t seed = 0; seed < 32; seed += 3) {
    // The first is large enough for threads to share its rounds.
    const oracle::Case made = oracle::random_case(seed, seed == 0 ? 12000 : 150, 8);
    const Problem problem = make_problem(made.graph(), made.quality);
    const cpu::Lanes narrowest = annealed(problem, {1, 0.1F, 5, 1, Key{2}}, 1, 16);
    EXPECT_NE(narrowest.get(0), narrowest.get(1));
    for (int bytes = 16; bytes <= cpu::vector_bytes(); bytes *= 2) {
      const cpu::Lanes other = annealed(problem, {1, 0.1F, 5, 1, Key{2}}, 3, bytes);
      for (int lane = 0; lane < kLanes; ++lane)
        ASSERT_EQ(other.get(lane), narrowest.get(lane)) << seed << ' ' << bytes;
    }
  }
}

TEST(Lanes, EveryLaneGainsAndTheyAreRankedByTheirTrueValues) {
  for (std::uint32_t seed = 0; seed < 32; ++seed) {
    const oracle::Case made = oracle::random_case(seed, 120, 5);
    const Problem problem = make_problem(made.graph(), made.quality);
    const cpu::Lanes lanes = annealed(problem, {0.5F, 0.05F, 12, 4, Key{2}});
    const double start = made.value(drawn_partition(120, 6, Key{1}).labels);
    double previous = HUGE_VAL;
    std::multimap<double, int> by_loss;
    for (const double loss : lanes.losses()) by_loss.emplace(loss, by_loss.size());
    for (const auto& [loss, lane] : by_loss) {
      const double value = made.value(lanes.get(lane).labels);
      EXPECT_GT(value, start) << seed;
      EXPECT_LE(value, previous + 1e-6 * (1 + std::abs(value))) << seed;
      previous = value;
    }
  }
}

TEST(Lanes, AMeetHoldsTheNodesThatNoneOfItsLanesParts) {
  const Problem problem = make_problem(oracle::random_case(0, 200, 12).graph(), {});
  const cpu::Lanes lanes = annealed(problem, {0.5F, 0.05F, 12, 4, Key{2}});
  const Partition given = drawn_partition(200, 2, Key{4});
  LaneSignature chosen;
  chosen.add(3);
  chosen.add(30);
  std::map<std::tuple<Label, Label, Label>, Label> numbers;
  std::vector<Label> expected;
  const Partition one = lanes.get(3);
  const Partition other = lanes.get(30);
  for (NodeId node = 0; node < 200; ++node) {
    const std::tuple labels(given.labels[node], one.labels[node], other.labels[node]);
    expected.push_back(numbers.emplace(labels, numbers.size()).first->second);
  }
  EXPECT_EQ(lanes.meet(given, chosen, numbers.size()).labels, expected);
  EXPECT_EQ(lanes.meet(given, chosen, numbers.size() - 1).count, 0U);
}

TEST(Generations, ImproveTheirStartsWithTrueScoresAlikeOnAnyThreads) {
  for (std::uint32_t seed = 0; seed < 32; ++seed) {
    const oracle::Case made = oracle::random_case(seed, 150, 4);
    const Problem problem = make_problem(made.graph(), made.quality);
    const Partition starts[] = {drawn_partition(150, 5, Key{seed}), drawn_partition(150, 150, Key{seed})};
    for (const Action action : {Action::kStarts, Action::kMelt, Action::kWarm}) {
      const Outcome child = generation(problem, action, {&starts[0], &starts[1]}, 1);
      const double value = made.value(child.partition.labels);
      EXPECT_NEAR(problem.quality(child.score), value, 1e-9 * (1 + std::abs(value))) << seed;
      EXPECT_GT(value, made.value(starts[0].labels)) << seed;
      EXPECT_EQ(generation(problem, action, {&starts[0], &starts[1]}, 3), child) << seed;
    }
  }
}

TEST(Generations, MeltingFindsTheBestArcsOfARing) {
  // With k arcs, Q = 1 - k / 144 - 1 / k. Twelve are best.
  EdgeList ring{.nodes = 144};
  for (NodeId node = 0; node < ring.nodes; ++node) ring.edges.push_back({node, (node + 1) % ring.nodes});
  const Problem problem = make_problem(Graph(ring), {});
  EXPECT_NEAR(problem.quality(generation(problem, Action::kMelt, {}, 1).score), 1 - 2.0 / 12, 1e-3);
}

TEST(Generations, MoreCommunitiesThanLanesCanHoldOrAStopStillGiveAPartition) {
  EdgeList pairs{.nodes = 2 * 70000};
  for (NodeId node = 0; node < pairs.nodes; node += 2) pairs.edges.push_back({node, node + 1});
  const Problem problem = make_problem(Graph(pairs), {});
  const Partition alone = singletons(pairs.nodes);
  for (const Action action : {Action::kStarts, Action::kMelt, Action::kWarm}) {
    EXPECT_EQ(generation(problem, action, {&alone}, 2).partition.count, 70000U);
    const Partition halves = drawn_partition(pairs.nodes, 2, Key{5});
    const Outcome cut = generation(problem, action, {&halves}, 2, Stop::from_now(nullptr, 0.0));
    EXPECT_FALSE(cut.complete);
    EXPECT_TRUE(cut.score == host_score(problem.graph, cut.partition));
  }
}

}  // namespace
}  // namespace modcsa
