// Anneals the borders between communities, at every level of a chain of V-cycles. That smooths long, ragged
// borders, and in sparse graphs moves whole branches, neither of which a single move or copy does.
#include "operators/portfolio.hpp"

namespace modcsa {
namespace {

/// Each step of effort has three times the cycles, or once they are many, three times their sweeps.
std::vector<Step> cooling_cycles(const Context& context, std::uint32_t effort, Key key) {
  constexpr std::uint32_t kMostCycles = 243;
  std::uint32_t cycles = 1;
  std::uint32_t sweeps = 16;
  for (std::uint32_t below = 0; below < effort; ++below) (cycles < kMostCycles ? cycles : sweeps) *= 3;
  const Score heat = reheating(context, 0, key).heat;
  std::vector<Step> steps;
  for (std::uint32_t left = cycles; left > 0; --left)
    steps.push_back({Action::kHotCycle, sweeps, heat * left / (cycles + 1)});
  return steps;
}

}  // namespace

Step reheating(const Context& context, std::uint32_t effort, Key key, double hotter) {
  constexpr std::uint32_t kFirstSweeps = 24;
  // Borders melt at a temperature that rises with the number of edges that hold a node in place.
  const double degree = static_cast<double>(context.graph.arcs()) / context.graph.nodes();
  const double temperature = hotter * degree * (0.1 + 0.15 * key.unit());
  return {Action::kReheat, kFirstSweeps << effort, context.problem.heat(temperature)};
}

Job<Members> reheat(Context& context, Turn turn) {
  std::vector<Batch> batches;
  for (std::uint32_t task = 0; task < turn.attempts; ++task) {
    const Key key = turn.key[task];
    batches.push_back(batch_of(context.graph, {turn.leader(task)},
                               cooling_cycles(context, turn.effort, key[0]), 1, key[1]));
  }
  co_return co_await context.submit(batches);
}

OperatorRow reheat_operator() {
  return {.name = "reheat", .run = reheat, .price = 12, .promise = 1, .growth = 2.5, .recombined = true};
}

}  // namespace modcsa
