#include "device/selftest.hpp"

#include <fmt/format.h>

#include "cpu/backend.hpp"
#include "graph/field_graph.hpp"
#include "graph/generate.hpp"
#include "kernels/contract.hpp"
#include "kernels/pieces.hpp"
#include "kernels/quench_rules.hpp"
#include "objectives/all_objectives.hpp"
#include "support/machine.hpp"

namespace modcsa {
namespace {

bool runs_as_the_cpu(Backend& backend, const Problem& problem, std::vector<Step> steps, std::uint32_t tasks) {
  Batch batch{.graph = &problem.graph, .steps = std::move(steps)};
  while (batch.tasks.size() < tasks)
    batch.tasks.push_back({Key{batch.tasks.size()}, kFromSingletons, kMergeOrSplit});
  return outcomes_of(backend, batch) == outcomes_of(*make_cpu_backend(available_threads()), batch);
}

Problem problem_in(std::string_view arithmetic, NodeId nodes) {
  if (arithmetic == "general") return make_general_test_problem("signed", nodes, 1);
  return make_problem(make_test_graph("hub", nodes, 1), {}, arithmetic == "128-bit");
}

/// The layouts that depend on the card take all of it.
void test_layouts(const Checker& checker, int device, const std::string& arithmetic, NodeId nodes) {
  const Problem problem = problem_in(arithmetic, nodes);
  const auto in = [&](const char* layout) { return checker.within(arithmetic + " arithmetic, " + layout); };
  compare_kernels(in("short launches"), *make_gpu_backend(device, kCramped), problem, 2);
  compare_kernels(in("three blocks a task"), *make_gpu_backend(device, kGridToATask), problem, 1);
  const auto multiprocessors = static_cast<std::uint32_t>(list_gpus()[device].multiprocessors);
  // At the usual size, that is a few nodes for each warp of the grid.
  const Problem large = problem_in(arithmetic, nodes + nodes / 32 * multiprocessors);
  compare_kernels(in("the whole card a task"),
                  *make_gpu_backend(device, {.spread = GpuTuning::Spread::kAlways}), large, 1);
  if (arithmetic != "general") {
    compare_generations(in("short launches"), *make_gpu_backend(device, kCramped), problem);
    compare_generations(in("three blocks a task"), *make_gpu_backend(device, kGridToATask), problem);
    compare_generations(in("by size"), *make_gpu_backend(device), large);
  }
  const Checker whole = in("the whole card");
  whole.check("between block and grid", [&] {
    const auto level = static_cast<std::uint32_t>(large.graph.arcs() / 2);
    return runs_as_the_cpu(*make_gpu_backend(device, {.grid_level = level}), large,
                           {{.action = Action::kVCycle, .sweeps = 2, .large_level = level}}, 3);
  });
  whole.check("more tasks than are in flight", [&] {
    return runs_as_the_cpu(*make_gpu_backend(device), problem_in(arithmetic, nodes / 8 + 1),
                           {{.action = Action::kVCycle, .sweeps = 2}, {Action::kWalk, 2}},
                           GpuTuning().tasks_of_multiprocessor * multiprocessors + 5);
  });
}

}  // namespace

void Checker::check(const std::string& subject, const std::function<bool()>& passes) const {
  const std::string name = setting + subject;
  if (name.find(filter) == std::string::npos) return;
  if (begin) begin(name);
  try {
    const bool passed = passes();
    end(name, passed ? Verdict::kPassed : Verdict::kFailed, passed ? "" : "the CPU's answer differs");
  } catch (const MissingLibrary& error) {
    end(name, Verdict::kSkipped, error.what());
  } catch (const DeviceError& error) {
    end(name, Verdict::kFailed, error.what());
  }
}

Graph make_test_graph(std::string_view kind, NodeId nodes, std::uint64_t seed) {
  constexpr std::uint32_t kLayers = 40;  // Two terms each are more than a mask has bits.
  const NodeId size = std::clamp(nodes / 4, 1U, 40U);
  std::vector<NodeId> sizes(nodes / size, size);
  sizes.back() += nodes % size;
  const bool layered = kind == "layered" || kind == "sliced";
  EdgeList list{.nodes = nodes, .edges = {{0, nodes - 1}}};
  if (nodes > 1) {
    const bool apart = kind == "disconnected";
    const auto more = generate_planted(sizes, std::min(1.0, (apart ? 2.0 : 5.0) / size),
                                       apart ? 0 : std::min(1.0, 2.0 / nodes), seed)
                          .list.edges;
    list.edges.insert(list.edges.end(), more.begin(), more.end());
  }
  Draws draws(Key{seed}[2]);
  for (NodeId node = 0; node < nodes; ++node) {
    if (kind == "looped" && node % 3 == 0) list.edges.push_back({node, node});
    if (kind == "hub" || kind == "signed") list.edges.push_back({nodes / 2, node});
    if (kind == "hub" && node % 6 == 0) list.edges.push_back({nodes / 3, node});
  }
  for (Edge& edge : list.edges) {
    if (kind == "weighted") list.weights.push_back(0.01 + draws.unit());
    if (kind == "signed") list.weights.push_back(draws.below(4) == 0 ? -1 : 1);
    if (layered) list.layers.push_back(draws.below(kLayers));
    if (draws.below(2) == 0) std::swap(edge.source, edge.target);
  }
  GraphOptions options;
  options.directed = kind == "directed" || kind == "layered";
  options.negatives = Negatives::kSigned;
  options.ordered = kind == "sliced";
  if (options.ordered) options.coupling = 1;
  for (std::uint32_t layer = 0; layered && layer < kLayers; ++layer)
    list.layer_names.push_back(std::to_string(layer));
  return Graph(std::move(list), options);
}

Problem make_general_test_problem(std::string_view kind, NodeId nodes, std::uint64_t seed) {
  if (kind == "anchored") {
    Previous previous{Membership(nodes), 0.2};
    for (NodeId node = 0; node < nodes; ++node) previous.membership[node] = node % 7;
    return make_problem(make_test_graph("hub", nodes, seed), {}, false, {.min_size = 6}, 1, previous);
  }
  // A sliced graph has several copies of each node.
  if (kind != "constrained")
    return make_problem(make_test_graph(kind, kind == "sliced" ? nodes / 4 : nodes, seed), {});
  Constraints constraints{Membership(nodes, Constraints::kFree), nodes / 8 + 4, 20};
  for (NodeId node = 0; node < 6; ++node) constraints.fixed[node] = node / 2;
  return make_problem(make_test_graph("hub", nodes, seed), {}, false, constraints);
}

void compare_kernels(const Checker& checker, Backend& backend, const Problem& problem, std::uint32_t tasks) {
  const auto cpu = make_cpu_backend(available_threads());
  Batch batch{.graph = &problem.graph};
  Draws draws(Key{1});
  const auto compare = [&](const char* name, std::vector<Step> steps, std::uint32_t start) {
    batch.steps = std::move(steps);
    batch.tasks.clear();
    for (std::uint32_t task = 0; task < tasks; ++task)
      batch.tasks.push_back({draws.next(), start == 0 ? task : start, kEveryMove});
    checker.check(name, [&] { return outcomes_of(backend, batch) == outcomes_of(*cpu, batch); });
  };
  compare("random start and score", {}, kFromRandom);
  compare("louvain", {{Action::kLouvain}}, kFromSingletons);
  compare("refine and V-cycle", {{.action = Action::kVCycle, .sweeps = 2}}, kFromSingletons);
  compare("quench", {{Action::kQuench}}, kFromRandom);
  const std::vector<Outcome> quenched = outcomes_of(*cpu, batch);
  for (const Outcome& outcome : quenched) batch.parents.push_back(&outcome.partition);
  compare("connected pieces", {{Action::kHeat, 1, problem.heat(2)}, {Action::kPieces}}, 0);
  compare("heat bath", {{Action::kHeat, 2, problem.heat(0.4)}}, 0);
  compare("reheat", {{Action::kReheat, 6, problem.heat(0.8)}, {Action::kReheat, 4}}, 0);
  compare("hot V-cycle", {{Action::kHotCycle, 4, problem.heat(0.8)}}, 0);
  const auto in_rounds = [](Step step) {
    step.large_level = 0;
    return step;
  };
  compare("V-cycle in rounds", {in_rounds({.action = Action::kVCycle, .sweeps = 2})}, kFromSingletons);
  compare("quench in rounds", {in_rounds({Action::kQuench})}, kFromRandom);
  compare("reheat in rounds",
          {in_rounds({Action::kReheat, 4, problem.heat(0.8)}),
           in_rounds({.action = Action::kQuench, .checked = true})},
          0);
  compare("walk of bounded work", {{.action = Action::kWalk, .count = 10, .arcs = problem.graph.arcs()}}, 0);
  compare("published trial", {{Action::kTrial, 3}}, 0);
  compare("walk", {{Action::kWalk, 10, problem.heat(0.5)}}, 0);

  const Partition pieces = connected_pieces(problem.graph, quenched.front().partition);
  const SearchGraph contracted = contract(problem.graph, pieces, 2);
  const Batch coarse{.graph = &contracted, .steps = {{Action::kVCycle}}, .tasks = {{Key{1}}}};
  checker.check("two graphs at once", [&] {
    std::vector<Outcome> found[] = {std::vector<Outcome>(tasks), std::vector<Outcome>(1)};
    drain(*backend.open_queue(), {{&batch, found[0].data()}, {&coarse, found[1].data()}}, {});
    return found[0] == outcomes_of(*cpu, batch) && found[1] == outcomes_of(*cpu, coarse);
  });
}

void compare_generations(const Checker& checker, Backend& backend, const Problem& problem) {
  const auto cpu = make_cpu_backend(available_threads());
  std::vector<Member> starts;
  for (Outcome& start : outcomes_of(*cpu, batch_of(&problem.graph, {}, {{Action::kQuench}}, 2, Key{1})))
    starts.push_back({std::move(start.partition), start.score, false, std::make_shared<char>()});
  sort_best_first(starts);
  const auto compare = [&](const char* name, Action action) {
    return checker.check(name, [&] {
      const Batch batch{.graph = &problem.graph,
                        .steps = {{action, action == Action::kRecombine ? 2U : 1U, problem.heat(1), 6}},
                        .tasks = {{Key{3}, 1}},
                        .members = {&starts.front(), &starts.back()}};
      return outcomes_of(backend, batch) == outcomes_of(*cpu, batch);
    });
  };
  compare("generation of starts", Action::kStarts);
  compare("generation that melts", Action::kMelt);
  compare("generation that warms", Action::kWarm);
  compare("recombination", Action::kRecombine);
}

void compare_large_windows(const Checker& checker, Backend& backend, NodeId nodes) {
  checker.check(fmt::format("windows of {} nodes", window_size(nodes)), [&] {
    return runs_as_the_cpu(backend, make_problem(make_test_graph("disconnected", nodes, 5), {}),
                           {{.action = Action::kLouvain, .sweeps = 1, .large_level = kNone}}, 1);
  });
}

void compare_mean_field(const Checker& checker, Backend& backend, const Problem& problem,
                        std::uint32_t states) {
  const auto cpu = make_cpu_backend(available_threads());
  const FieldGraph graph = make_field_graph(problem.graph, Key{1});
  Draws draws(Key{states});
  std::vector<std::int32_t> vector(graph.masses.size());
  for (std::int32_t& entry : vector) entry = static_cast<std::int32_t>(draws.below(1U << 21U)) - (1 << 20);
  Means expected{states, std::vector<std::uint16_t>(vector.size() * states)};
  for (std::uint16_t& mean : expected.values)
    mean = static_cast<std::uint16_t>(draws.below(2 * graph.full_mean / states));
  Means found = expected;
  const auto sharpness = static_cast<float>(graph.worth_of_unit / problem.typical_worth / graph.full_mean);
  const std::vector<FieldSweep> sweeps{{sharpness, 1}, {4 * sharpness, 2}, {1e8F, 3}};
  checker.check("SpMV", [&] { return backend.multiply(graph, vector) == cpu->multiply(graph, vector); });
  checker.check("SpMM and softmax", [&] {
    return std::ranges::all_of(sweeps, [&](FieldSweep sweep) {
      cpu->anneal(graph, {sweep, sweep}, expected, [] {});
      backend.anneal(graph, {sweep, sweep}, found, [] {});
      return found == expected;
    });
  });
}

void test_kernels(const Checker& checker, int device, NodeId nodes) {
  for (const std::string kind : kGraphKinds) {
    const Graph graph = make_test_graph(kind, nodes, 1);
    const Problem problem = make_deferred_problem(graph, {}, false, {}, 1);
    compare_kernels(checker.within(kind + " graph"), *make_gpu_backend(device, kBlockToATask), problem, 3);
    compare_generations(checker.within(kind + " graph"), *make_gpu_backend(device), problem);
    compare_mean_field(checker.within(kind + " graph"), *make_gpu_backend(device), problem, 40);
  }
  for (const std::string kind : kGeneralKinds) {
    compare_kernels(checker.within(kind + " graph"), *make_gpu_backend(device, kBlockToATask),
                    make_general_test_problem(kind, nodes, 1), 2);
  }
  for (const char* arithmetic : {"64-bit", "128-bit", "general"})
    test_layouts(checker, device, arithmetic, nodes);
  compare_large_windows(checker.within("large graph"), *make_gpu_backend(device), 90 * nodes);
}

}  // namespace modcsa
