#include "device/selftest.hpp"

#include <fmt/format.h>

#include "cpu/backend.hpp"
#include "graph/field_graph.hpp"
#include "graph/generate.hpp"
#include "kernels/contract.hpp"
#include "kernels/pieces.hpp"
#include "kernels/quench_rules.hpp"
#include "objectives/table.hpp"
#include "support/machine.hpp"

namespace modcsa {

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

std::vector<Check> compare_kernels(Backend& backend, const Problem& problem, std::uint32_t tasks) {
  const auto cpu = make_cpu_backend(available_threads());
  std::vector<Check> checks;
  Batch batch{.graph = &problem.graph};
  const auto compare = [&](const char* name, std::vector<Step> steps, std::uint32_t start) {
    batch.steps = std::move(steps);
    batch.tasks.clear();
    for (std::uint32_t task = 0; task < tasks; ++task)
      batch.tasks.push_back({Key{checks.size()}[task], start == 0 ? task : start, kEveryMove});
    std::vector<Outcome> expected = outcomes_of(*cpu, batch);
    checks.push_back({name, outcomes_of(backend, batch) == expected});
    return expected;
  };
  compare("random start and score", {}, kFromRandom);
  compare("louvain", {{Action::kLouvain}}, kFromSingletons);
  compare("refine and V-cycle", {{.action = Action::kVCycle, .sweeps = 2}}, kFromSingletons);
  compare("short quench", {{.action = Action::kCluster, .sweeps = 1}}, kFromSingletons);
  const std::vector<Outcome> quenched = compare("quench", {{Action::kQuench}}, kFromRandom);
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
  const Contraction contraction{pieces, contract(problem.graph, pieces, 2)};
  std::vector<Partition> parents;
  parents.reserve(tasks);
  for (const Partition*& parent : batch.parents)
    parent = &parents.emplace_back(restrict_to(*parent, first_nodes(pieces)));
  batch.contraction = &contraction;
  compare("generation", {{Action::kWalk, 5}, {Action::kVCycle}, {Action::kExpand}, {Action::kVCycle}}, 0);

  const Batch coarse{.graph = &contraction.graph, .steps = {{Action::kVCycle}}, .tasks = {{Key{1}}}};
  std::vector<Outcome> found[] = {std::vector<Outcome>(tasks), std::vector<Outcome>(1)};
  drain(*backend.open_queue(), {{&batch, found[0].data()}, {&coarse, found[1].data()}}, {});
  checks.push_back(
      {"two graphs at once", found[0] == outcomes_of(*cpu, batch) && found[1] == outcomes_of(*cpu, coarse)});
  return checks;
}

Check compare_large_windows(Backend& backend, NodeId nodes) {
  const Problem problem = make_problem(make_test_graph("disconnected", nodes, 5), {});
  const Batch batch{.graph = &problem.graph,
                    .steps = {{.action = Action::kLouvain, .sweeps = 1, .large_level = kNone}},
                    .tasks = {{Key{1}}}};
  return {fmt::format("windows of {} nodes", window_size(nodes)),
          outcomes_of(backend, batch) == outcomes_of(*make_cpu_backend(1), batch)};
}

std::vector<Check> compare_mean_field(Backend& backend, const Problem& problem, std::uint32_t states) {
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
  std::vector<Check> checks{{"SpMV", backend.multiply(graph, vector) == cpu->multiply(graph, vector)},
                            {"SpMM and softmax", true}};
  for (const FieldSweep sweep : sweeps) {
    cpu->anneal(graph, {sweep, sweep}, expected);
    backend.anneal(graph, {sweep, sweep}, found);
    checks.back().passed = checks.back().passed && found == expected;
  }
  return checks;
}

bool test_kernels(int device, NodeId nodes, const std::function<void(const Check&)>& report) {
  bool passed = true;
  const auto tell = [&](const std::string& setting, const std::vector<Check>& checks) {
    for (const Check& check : checks) {
      report({fmt::format("{}: {}", setting, check.name), check.passed});
      passed = passed && check.passed;
    }
  };
  for (const std::string_view kind : kGraphKinds) {
    const Graph graph = make_test_graph(kind, nodes, 1);
    const Problem problem = make_deferred_problem(graph, {}, false, {}, 1);
    tell(fmt::format("{} graph, a block a task", kind),
         compare_kernels(*make_gpu_backend(device, kBlockToATask), problem, 3));
    // A grid is much more work to simulate, and only hubs take a path of their own there.
    for (const bool wide : {false, true}) {
      if (kind != "hub") break;
      const Problem variant = make_problem(graph, {}, wide);
      const std::string setting = fmt::format("hub graph in {} bits", wide ? 128 : 64);
      tell(setting + ", short launches", compare_kernels(*make_gpu_backend(device, kCramped), variant, 2));
      tell(setting + ", a grid a task", compare_kernels(*make_gpu_backend(device, kGridToATask), variant, 1));
    }
    try {
      tell(fmt::format("{} graph", kind), compare_mean_field(*make_gpu_backend(device), problem, 40));
    } catch (const MissingLibrary& error) {
      tell(fmt::format("{} graph", kind), {{fmt::format("mean field ({})", error.what()), false}});
    }
  }
  for (const std::string_view kind : kGeneralKinds) {
    const Problem problem = make_general_test_problem(kind, nodes, 1);
    tell(fmt::format("{} graph, a block a task", kind),
         compare_kernels(*make_gpu_backend(device, kBlockToATask), problem, 2));
    if (kind == "signed")
      tell("signed graph, a grid a task",
           compare_kernels(*make_gpu_backend(device, kGridToATask), problem, 1));
  }
  tell("large graph", {compare_large_windows(*make_gpu_backend(device), 90 * nodes)});
  return passed;
}

}  // namespace modcsa
