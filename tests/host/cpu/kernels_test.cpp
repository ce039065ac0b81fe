// The CPU kernels, against the oracle.
#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "cpu/backend.hpp"
#include "cpu/walk.hpp"
#include "device/selftest.hpp"
#include "general_oracle.hpp"
#include "graph/field_graph.hpp"
#include "kernels/contract.hpp"
#include "kernels/disjoint_sets.hpp"
#include "kernels/pieces.hpp"
#include "kernels/score.hpp"
#include "objectives/all_objectives.hpp"
#include "oracle.hpp"
#include "random_partition.hpp"

namespace modcsa {
namespace {

template <class A>
cpu::State<A> state_of(const Csr<A>& csr, const Partition& partition) {
  cpu::State<A> state;
  state.graph = &csr;
  state.terms = csr.terms;
  state.labels = partition.labels;
  state.next_label = partition.count;
  Scratch<Label> table;
  state.compact(table, 1);
  state.capacity = state.room;
  return state;
}

TEST(DeltaQ, EveryProposalIsTheBestMoveAndStatesItsGain) {
  for (std::uint32_t seed = 0; seed < 64; ++seed) {
    const oracle::Case made = oracle::random_case(seed, 12, 4);
    const Problem problem = make_problem(made.graph(), made.quality);
    const Partition partition = random_partition(12, 4, seed);
    problem.graph.visit([&]<class A>(const Csr<A>& csr) {
      const cpu::State<A> state = state_of(csr, partition);
      Tally<A> tally;
      tally.reserve(24);
      Scratch<Arc<A>> offers;
      cpu::Proposer<A, Bath::kCold, Tally<A>> propose(state, {0, seed, state.next_label}, tally, offers);
      for (NodeId node = 0; node < 12; ++node) {
        const auto gain_of = [&](Label to) {
          Membership moved = partition.labels;
          moved[node] = to;
          return made.value(moved) - made.value(partition.labels);
        };
        double best = 0;
        for (Label to = 0; to <= partition.count; ++to) best = std::max(best, gain_of(to));
        const Proposal<A> proposal = propose(node, csr.neighbours(node));
        EXPECT_NEAR(proposal.target == kNone ? 0 : gain_of(proposal.target), best, 1e-10) << seed;
        if (proposal.target == kNone) continue;
        const auto joined = proposal.target == kFreshLabel ? typename A::Mass{} : state.live(proposal.target);
        const Score gain =
            2 * current_gain<A>(csr.terms, proposal, csr.mass(node), state.live(state.labels[node]), joined);
        EXPECT_NEAR(problem.quality(gain) - problem.quality(0), best, 1e-10) << seed;
      }
    });
  }
}

TEST(DeltaQ, ATrialKeepsItsRunningScoreAndNeverLosesWhenCold) {
  for (std::uint32_t seed = 0; seed < 64; ++seed) {
    const oracle::Case made = oracle::random_case(seed, 20, 4);
    const Problem problem = make_problem(made.graph(), made.quality);
    const Partition donor = random_partition(20, 3, seed + 1);
    const Partition* const donors = &donor;
    problem.graph.visit([&]<class A>(const Csr<A>& csr) {
      cpu::State<A> state = state_of(csr, random_partition(20, 5, seed));
      Workers<A> workers;
      workers.prepare(1);
      cpu::Quench<A> quench(state, workers);
      for (std::uint64_t trial = 0; trial < 10; ++trial) {
        const double before = made.value(state.labels);
        cpu::Walk<A>(state, quench).run(Key{seed}[trial], {Action::kWalk}, kEveryMove, {&donors, 1}, {});
        EXPECT_NEAR(made.value(state.labels) - before,
                    std::max(0.0, problem.quality(state.gained) - problem.quality(0)), 1e-10)
            << seed;
      }
    });
  }
}

TEST(Contraction, KeepsTheQualityOfEveryPartition) {
  for (std::uint32_t seed = 0; seed < 32; ++seed) {
    const oracle::Case made = oracle::random_case(seed, 30, 4);
    const Problem problem = make_problem(made.graph(), made.quality);
    const Partition pieces = random_partition(30, 9, seed);
    const Partition coarse = random_partition(pieces.count, 3, seed);
    const Score score = host_score(contract(problem.graph, pieces, 2), coarse);
    EXPECT_NEAR(problem.quality(score), made.value(expand(coarse, pieces).labels), 1e-10) << seed;
  }
}

TEST(Contraction, KeepsWeightsThatOutgrowTheBitsBesideTheHeads) {
  // The first 2,000 nodes of a path go to two pieces by turns, so that their edges add up past 2^20.
  EdgeList list{.nodes = 5000};
  std::vector<Label> labels(list.nodes);
  for (NodeId node = 0; node + 1 < list.nodes; ++node) {
    list.edges.push_back({node, node + 1});
    list.weights.push_back(node < 2000 ? 1000 : 1);
    labels[node + 1] = node + 1 < 2000 ? (node + 1) % 2 : node + 1;
  }
  const Problem problem = make_problem(Graph(list), {});
  ASSERT_TRUE(problem.graph.as<Narrow>().arcs.packed());
  const SearchGraph coarse = contract(problem.graph, canonical(labels), 1);
  EXPECT_EQ(coarse.as<Narrow>().neighbours(0)[0].weight, 1999 * 1000);
}

TEST(HashedTally, SumsAsAMapDoesWhereLabelsCollide) {
  HashedTally<Narrow> tally;
  tally.reserve(1U << 24U);
  Draws draws(Key{1});
  for (const std::uint32_t size : {3, 200, 5, 3000}) {
    std::vector<Label> labels(size);
    for (Label& label : labels) label = draws.below(size) << 12U;
    const std::vector<NodeId> heads = singletons(size).labels;
    std::map<Label, int> expected;
    for (std::uint32_t part = 1; part <= 3; ++part) {
      tally.add({heads.data(), nullptr, size * part / 3, 12}, labels.data());
      for (NodeId head = 0; head < size * part / 3; ++head) ++expected[labels[head]];
    }
    std::map<Label, int> found;
    tally.drain([&](Label label, int link) { EXPECT_TRUE(found.emplace(label, link).second); });
    EXPECT_EQ(found, expected);
  }
}

TEST(Rounds, KeepTheConstraintsAndTheScoreOfEveryObjective) {
  for (std::uint32_t seed = 0; seed < 160; ++seed) {
    const oracle::GeneralCase made(seed, 80);
    if (made.constraints().max_communities) continue;  // The host merges down to that.
    const Problem problem = make_problem(made.graph(), made.quality, false, made.constraints());
    const Step cycle{.action = Action::kVCycle, .sweeps = 2, .large_level = 0};
    const Batch batch{.graph = &problem.graph, .steps = {cycle, cycle}, .tasks = {{Key{seed}}}};
    const Outcome found = outcomes_of(*make_cpu_backend(1), batch).front();
    ASSERT_FALSE(problem.graph.general() != nullptr && General::breaks_constraints(found.score)) << seed;
    EXPECT_NEAR(problem.quality(found.score), made.value(problem.on_nodes(found.partition).labels), 1e-6)
        << seed;
  }
}

TEST(Rounds, LeaveEveryMoveToTheWindowsWhenChecked) {
  const Problem problem = make_problem(make_test_graph("plain", 200, 1), {});
  for (std::uint32_t seed = 0; seed < 16; ++seed) {
    const Partition start = random_partition(200, 20, seed);
    const Step sweeps{.action = Action::kReheat, .count = 1 + seed % 3, .large_level = 0, .checked = true};
    const Batch batch{
        .graph = &problem.graph, .parents = {&start}, .steps = {sweeps}, .tasks = {{Key{seed}, 0}}};
    const Outcome found = outcomes_of(*make_cpu_backend(1), batch).front();
    EXPECT_EQ(found.partition == start, sweeps.count == 1);
    EXPECT_TRUE(found.score >= host_score(problem.graph, start));
  }
}

TEST(Threads, SortRenumberAndFindPiecesAsOneDoes) {
  constexpr NodeId kNodes = 100'000;
  const Partition partition = random_partition(kNodes, 3, 1);
  EdgeList list{.nodes = kNodes};
  DisjointSets sets(kNodes);
  Draws draws(Key{1});
  for (NodeId edge = 0; edge < 2 * kNodes; ++edge) {
    const Edge ends = list.edges.emplace_back(Edge{draws.below(kNodes), draws.below(kNodes)});
    if (partition.labels[ends.source] == partition.labels[ends.target]) sets.join(ends.source, ends.target);
  }
  const Problem problem = make_problem(Graph(list, {.threads = 5}), {}, false, {}, 5);
  EXPECT_TRUE(connected_pieces(problem.graph, partition, 5) == std::move(sets).sets());
}

TEST(CpuBackend, ThreadsWithinOnePartitionChangeNothing) {
  for (const char* kind : {"hub", "directed"}) {
    const Problem problem = make_problem(make_test_graph(kind, 6000, 1), {});
    const Batch batch{.graph = &problem.graph,
                      .steps = {{Action::kVCycle}, {Action::kHeat, 1, problem.heat(0.2)}, {Action::kLouvain}},
                      .tasks = {{Key{1}}}};
    const std::vector<Outcome> expected = outcomes_of(*make_cpu_backend(1), batch);
    for (const int threads : {2, 5})
      EXPECT_TRUE(outcomes_of(*make_cpu_backend(threads), batch) == expected) << kind << threads;
  }
}

TEST(CpuBackend, SpareThreadsJoinTheTasksOfALargeGraph) {
  EdgeList ring{.nodes = 20'000};
  for (NodeId node = 0; node < ring.nodes; ++node) {
    for (NodeId step = 1; step <= 27; ++step) ring.edges.push_back({node, (node + step) % ring.nodes});
  }
  const Problem problem = make_problem(Graph(std::move(ring)), {});
  const Batch batch{.graph = &problem.graph,
                    .steps = {{.action = Action::kVCycle, .sweeps = 1}},
                    .tasks = {{Key{1}}, {Key{2}}}};
  EXPECT_TRUE(outcomes_of(*make_cpu_backend(5), batch) == outcomes_of(*make_cpu_backend(2), batch));
}

TEST(HeatBath, DrawsWithBoltzmannOdds) {
  int wins = 0;
  constexpr int kDraws = 100'000;
  for (std::uint64_t draw = 0; draw < kDraws; ++draw)
    wins += 256 + gumbel(Key{1}[draw].word()) > gumbel(Key{2}[draw].word()) ? 1 : 0;
  EXPECT_NEAR(static_cast<double>(wins) / kDraws, 1 / (1 + std::exp(-1)), 0.006);
}

TEST(MeanFieldKernel, IsTheSoftmaxOfBTimesTheMeans) {
  for (std::uint32_t seed = 0; seed < 8; ++seed) {
    const oracle::Case made = oracle::random_case(seed & 3U, 16, 5);
    const Problem problem = make_problem(made.graph(), {});
    FieldGraph field = make_field_graph(problem.graph, Key{seed});
    for (std::size_t slice = 1; slice < field.slices.size(); ++slice) field.slices[slice] = {};
    Means means{2, {}};
    for (NodeId node = 0; node < 16; ++node) {
      const auto mean = static_cast<std::uint16_t>(Key{seed}[node].below(4096));
      means.values.insert(means.values.end(), {mean, static_cast<std::uint16_t>(4095 - mean)});
    }
    const Means before = means;
    // The field is in units in which the total weight, halved, is worth `scale`.
    constexpr double kBeta = 20;
    const double sharpness =
        kBeta * field.worth_of_unit / static_cast<double>(problem.scale) / std::log(2) / field.full_mean;
    make_cpu_backend(1)->anneal(field, {{static_cast<float>(sharpness), 1}}, means, [] {});
    for (const std::int32_t node : field.slices[0].nodes) {
      double lead = 0;
      for (NodeId other = 0; other < 16; ++other) {
        Membership apart(16);
        std::iota(apart.begin(), apart.end(), 0);
        Membership joined = apart;
        joined[other] = node;
        double coupling = (made.value(joined) - made.value(apart)) / 2;
        if (other == static_cast<NodeId>(node)) {
          const FieldMass mass = field.masses[node];
          coupling = -2 * field.repulsion * mass.out * mass.in * field.worth_of_unit /
                     static_cast<double>(problem.scale);
        }
        lead += coupling * (before.values[2 * other] - before.values[2 * other + 1]) / 4095;
      }
      EXPECT_NEAR(means.values[2 * node] / 4095.0, 1 / (1 + std::exp(-kBeta * lead)), 1e-3) << seed;
    }
  }
}

}  // namespace
}  // namespace modcsa
