// Each CPU kernel in node visits and arcs a second, beside a plain gather over the same CSR.
// Usage: modcsa-kernels GRAPH [Google Benchmark's flags]
#include <benchmark/benchmark.h>

#include <iostream>

#include "cpu/backend.hpp"
#include "cpu/refine.hpp"
#include "graph/field_graph.hpp"
#include "kernels/contract.hpp"
#include "kernels/score.hpp"
#include "modcsa/io.hpp"
#include "objectives/all_objectives.hpp"

namespace modcsa {
namespace {

struct Work {
  std::uint64_t visits;
  std::uint64_t arcs;
};

void add(const char* name, const std::function<Work()>& kernel) {
  benchmark::RegisterBenchmark(name, [kernel](benchmark::State& state) {
    Work total{};
    while (state.KeepRunning()) {
      const Work work = kernel();
      total = {total.visits + work.visits, total.arcs + work.arcs};
    }
    state.counters["visits"] = {static_cast<double>(total.visits), benchmark::Counter::kIsRate};
    state.counters["arcs"] = {static_cast<double>(total.arcs), benchmark::Counter::kIsRate};
  })->Unit(benchmark::kMillisecond);
}

template <class A>
void run_all(const Problem& problem, const Csr<A>& csr) {
  const auto backend = make_cpu_backend(1);
  const auto run = [&](Step step, const Partition* start) {
    Batch batch{.graph = &problem.graph,
                .steps = {step},
                .tasks = {{Key{1}, start != nullptr ? 0 : kFromSingletons, {.split = 1, .nudge = 6}}}};
    if (start != nullptr) batch.parents = {start};
    return outcomes_of(*backend, batch).front();
  };
  const auto add_step = [&](const char* name, Step step, const Partition* start) {
    add(name, [=] {
      const Outcome outcome = run(step, start);
      return Work{outcome.visits, outcome.arcs};
    });
  };
  const Partition good = run({Action::kVCycle}, nullptr).partition;
  const Work pass{csr.nodes(), csr.arcs.size()};
  cpu::Refiner<A> refiner;
  std::vector<Label> roots;
  refiner.find_roots(csr, good.labels, 1, 1, roots);
  const Partition pieces = canonical(roots);
  const FieldGraph field = make_field_graph(problem.graph, Key{1});
  Means means{8, std::vector<std::uint16_t>(std::size_t{8} * csr.nodes(), 511)};

  add("gather", [&] {
    Label sum = 0;
    for (NodeId node = 0; node < csr.nodes(); ++node) {
      for (const Arc<A> arc : csr.neighbours(node)) sum += good.labels[arc.head];
      benchmark::DoNotOptimize(sum);
    }
    return pass;
  });
  add_step("quench from singletons", {Action::kQuench}, nullptr);
  add_step("quench of a good partition", {Action::kQuench}, &good);
  add_step("heat bath", {Action::kHeat, 1, problem.heat(0.3)}, &good);
  add_step("walk", {Action::kWalk, 200}, &good);
  add_step("V-cycle from singletons", {Action::kVCycle}, nullptr);
  const auto add_pass = [&](const char* name, const auto& kernel) {
    add(name, [=] {
      kernel();
      return pass;
    });
  };
  add_pass("refine", [&] { refiner.find_roots(csr, good.labels, 1, 1, roots); });
  add_pass("contract", [&] { benchmark::DoNotOptimize(contract(problem.graph, pieces, 2)); });
  add_pass("score", [&] { benchmark::DoNotOptimize(host_score(problem.graph, good)); });
  add_pass("mean field, 8 states", [&] { backend->anneal(field, {{1e-3F, 1}}, means, [] {}); });
  benchmark::RunSpecifiedBenchmarks();
}

}  // namespace
}  // namespace modcsa

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  if (argc != 2) throw modcsa::UsageError("usage: modcsa-kernels GRAPH");
  const modcsa::Problem problem = modcsa::make_problem(modcsa::read_graph(argv[1]).graph, {});
  problem.graph.visit([&](const auto& csr) { modcsa::run_all(problem, csr); });
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
