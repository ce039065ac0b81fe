// CSA's operators, their scheduler, and the last polish.
#include "operators/portfolio.hpp"

#include <gtest/gtest.h>

#include "cpu/backend.hpp"
#include "kernels/score.hpp"
#include "objectives/table.hpp"
#include "operators/polish.hpp"
#include "operators/scheduler.hpp"
#include "oracle.hpp"

namespace modcsa {
namespace {

Detached take_turn(Site& site, Operator* run, Turn turn, Dispatcher& dispatcher, Members& result,
                   std::atomic<bool>& done) {
  try {
    result = co_await run(site, turn);
    done = true;
    dispatcher.announce();
  } catch (...) {
    dispatcher.fail(std::current_exception());
  }
}

/// The operator's offspring, and its work.
std::pair<Members, std::uint64_t> apply(Operator* run, const Problem& problem, const Turn& turn,
                                        int threads) {
  const auto backend = make_cpu_backend(threads);
  Team team;
  const Options options;
  Context context{problem, problem.graph, options, *backend, team, threads};
  Members result;
  std::atomic<bool> done = false;
  Dispatcher dispatcher(context);
  Site site(context, dispatcher, 0);
  take_turn(site, run, turn, dispatcher, result, done);
  dispatcher.work_until([&] { return done.load(); });
  return {result, site.context.record.work};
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

TEST(Scheduler, FavoursWhatGainsAndStarvesNone) {
  const Problem problem = make_problem(Graph({.nodes = 2, .edges = {{0, 1}}}), {});
  for (Operator* const winner : {try_trials, zoom}) {
    Scheduler scheduler(1);
    std::vector<int> turns(all_operators().size());
    for (int turn = 0; turn < 2000; ++turn) {
      const std::uint32_t chosen = scheduler.choose(problem.graph, 1);
      ++turns[chosen];
      scheduler.record(chosen, all_operators()[chosen].run == winner ? 1 : 0, 10, 1, 1);
    }
    EXPECT_EQ(all_operators()[std::ranges::max_element(turns) - turns.begin()].run, winner);
    EXPECT_GT(std::ranges::max(turns), 1000);
    EXPECT_GT(std::ranges::min(turns), 5);
  }
}

/// Counts the passes over the graph and the arcs read, which is what a batch's time follows.
class CountingBackend final : public Backend {
 public:
  [[nodiscard]] std::string name() const override { return cpu_->name(); }
  std::vector<std::vector<Outcome>> run_all(std::span<const Batch* const> batches,
                                            const Stop& stop) override {
    auto outcomes = cpu_->run_all(batches, stop);
    arcs += outcomes.front().front().arcs + batches.front()->graph->arcs();
    return outcomes;
  }
  SearchGraph contract(const SearchGraph& graph, const Partition& pieces) override {
    return cpu_->contract(graph, pieces);
  }
  std::vector<double> multiply(const FieldGraph& graph, const std::vector<std::int32_t>& vector) override {
    return cpu_->multiply(graph, vector);
  }
  void anneal(const FieldGraph& graph, const std::vector<FieldSweep>& sweeps, Means& means) override {
    cpu_->anneal(graph, sweeps, means);
  }

  std::uint64_t arcs = 0;

 private:
  std::unique_ptr<Backend> cpu_ = make_cpu_backend(1);
};

TEST(Polish, ADescentAndItsPolishTakeNearLinearWorkOnRingsAndRisingPaths) {
  for (const bool rising : {false, true}) {
    const auto work = [&](NodeId nodes) {
      EdgeList list{.nodes = nodes};
      for (NodeId node = 0; node + (rising ? 1 : 0) < nodes; ++node) {
        list.edges.push_back({node, (node + 1) % nodes});
        list.weights.push_back(rising ? node + 1 : 1);
      }
      const Problem problem = make_problem(Graph(list), {});
      CountingBackend backend;
      const Batch descent{.graph = &problem.graph, .steps = {{Action::kLouvain}}, .tasks = {{Key{1}}}};
      polish(problem.graph, backend.run(descent, {}).front().partition, true, backend, nullptr);
      return backend.arcs;
    };
    EXPECT_LT(work(50'000), 20 * work(5'000)) << rising;
  }
}

}  // namespace
}  // namespace modcsa
