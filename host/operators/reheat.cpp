// Anneals the borders between communities, at every level of a chain of V-cycles. That smooths long, ragged
// borders, and in sparse graphs moves whole branches, neither of which a single move or copy does.
#include "operators/portfolio.hpp"

namespace modcsa {
namespace {

std::vector<Step> cooling_cycles(const Context& context, std::uint32_t effort, Key key) {
  constexpr std::uint32_t kMostCycles = 243;  // A task's steps are stored, so past this the sweeps grow.
  constexpr double kDense = 10;  // The degree from which rows, and not visits, are most of a generation.
  // Fewer gain nothing on what lanes have annealed. The sparser a graph, the less a cycle costs beside those.
  const double degree = std::max(2.0, static_cast<double>(context.graph.arcs()) / context.graph.nodes());
  auto cycles = static_cast<std::uint32_t>(context.policy.reheat_growth * std::max(1.0, kDense / degree));
  std::uint32_t sweeps = context.policy.reheat_sweeps;
  for (std::uint32_t below = 0; below < effort; ++below)
    (cycles < kMostCycles ? cycles : sweeps) *= context.policy.reheat_growth;
  const Score heat = melting_heat(context, key);
  std::vector<Step> steps;
  for (std::uint32_t left = cycles; left > 0; --left)
    steps.push_back({Action::kHotCycle, sweeps, heat * left / (cycles + 1)});
  return steps;
}

}  // namespace

Score melting_heat(const Context& context, Key key, double hotter) {
  const Policy& policy = context.policy;
  const double degree = static_cast<double>(context.graph.arcs()) / context.graph.nodes();
  const double of_edge = policy.least_heat + (policy.most_heat - policy.least_heat) * key.unit();
  return context.problem.heat(hotter * degree * of_edge);
}

Job<Members> reheat(Context& context, Turn turn) {
  std::vector<Batch> batches;
  for (std::uint32_t task = 0; task < turn.attempts; ++task) {
    const Key key = turn.key[task];
    const Member& start = turn.bank[task / 2 % turn.bank.size()];  // Two from each of the best.
    batches.push_back(
        batch_of(context.graph, {&start.partition}, cooling_cycles(context, turn.effort, key[0]), 1, key[1]));
  }
  co_return co_await context.submit(batches);
}

OperatorRow reheat_operator() {
  return {.name = "reheat", .run = reheat, .price = 10, .recombined = true};
}

}  // namespace modcsa
