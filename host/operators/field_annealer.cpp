#include "operators/field_annealer.hpp"

#include <cmath>

#include "graph/field_graph.hpp"
#include "operators/lanczos.hpp"
#include "support/machine.hpp"

namespace modcsa {
namespace {

constexpr double kVectorScale = 1 << 20;
/// Sums of means between two looks at the clock.
constexpr std::uint64_t kWorkBetweenPolls = 1U << 27U;

Eigenpair leading_of_b(Context& context, const FieldGraph& graph, Key key, double tolerance) {
  const auto times_b = [&](const Vector& vector) {
    context.poll();
    context.serve_gpus();
    context.record.work += graph.slices.front().columns.size() + 8 * vector.size();
    std::vector<std::int32_t> rounded(vector.size());
    double out = 0;
    double in = 0;
    for (std::size_t node = 0; node < vector.size(); ++node) {
      rounded[node] = static_cast<std::int32_t>(std::lround(vector[node] * kVectorScale));
      out += graph.masses[node].out * vector[node];
      in += graph.masses[node].in * vector[node];
    }
    const auto start = Clock::now();
    Vector product = context.hardware.backend.multiply(graph, rounded);
    context.backend_seconds += seconds_since(start);
    for (std::size_t node = 0; node < vector.size(); ++node) {
      product[node] = product[node] / kVectorScale -
                      graph.repulsion * (graph.masses[node].out * in + graph.masses[node].in * out);
    }
    return product;
  };
  Eigenpair pair = leading_eigenpair(graph.masses.size(), times_b, key, tolerance, 4);
  // A graph with no community structure at all, such as a clique, has no positive eigenvalue.
  pair.value = std::max(pair.value, 0.01 * context.problem.typical_worth / graph.worth_of_unit);
  return pair;
}

Partition strongest_states(const Means& means) {
  std::vector<Label> labels(means.values.size() / means.states);
  for (std::size_t node = 0; node < labels.size(); ++node) {
    const std::uint16_t* const row = &means.values[node * means.states];
    labels[node] = static_cast<Label>(std::max_element(row, row + means.states) - row);
  }
  return canonical(std::move(labels));
}

}  // namespace

FieldAnnealer::FieldAnnealer(Context& context, const SearchGraph& graph, Key key, double tolerance)
    : context_(context),
      arcs_(graph.arcs()),
      graph_(make_field_graph(graph, key[0])),
      leading_(leading_of_b(context, graph_, key[1], tolerance)) {}

void FieldAnnealer::run(const std::vector<double>& betas, Draws& draws, Means& means) const {
  const std::uint64_t work = (arcs_ + 8 * graph_.masses.size()) * means.states;
  std::vector<FieldSweep> sweeps;
  for (const double& beta : betas) {
    sweeps.push_back({static_cast<float>(beta * kLog2E / graph_.full_mean), draws.next().word()});
    if (sweeps.size() * work < kWorkBetweenPolls && &beta != &betas.back()) continue;
    context_.poll();
    const auto start = Clock::now();
    context_.hardware.backend.anneal(graph_, sweeps, means, [&] { context_.serve_gpus(); });
    context_.backend_seconds += seconds_since(start);
    sweeps.clear();
  }
}

Partition FieldAnnealer::anneal(std::uint32_t states, std::uint32_t steps, bool published, Key key) const {
  const std::size_t nodes = graph_.masses.size();
  require_memory(nodes * states * 3, "mean field with this many states");
  Draws draws(key);
  Means means{states, std::vector<std::uint16_t>(nodes * states)};
  for (std::uint16_t& mean : means.values) {
    const double nearly_even = (0.95 + 0.1 * draws.unit()) * graph_.full_mean / states;
    const double dither = draws.unit();
    mean = static_cast<std::uint16_t>(nearly_even + dither);
  }
  return cool(std::move(means), steps, published, draws);
}

Partition FieldAnnealer::bisect(std::uint32_t steps, Key key) const {
  constexpr double kLean = 0.03;
  const double scale = kLean * std::sqrt(static_cast<double>(leading_.vector.size()));
  Draws draws(key);
  Means means{2, {}};
  for (const double entry : leading_.vector) {
    const auto mean =
        static_cast<std::uint16_t>(std::clamp(0.5 + scale * entry, 0.0, 1.0) * graph_.full_mean);
    means.values.insert(means.values.end(), {mean, static_cast<std::uint16_t>(graph_.full_mean - mean)});
  }
  return cool(std::move(means), steps, false, draws);
}

Partition FieldAnnealer::cool(Means means, std::uint32_t steps, bool published, Draws& draws) const {
  const std::size_t nodes = graph_.masses.size();
  const std::uint32_t states = means.states;
  const double critical = states / leading_.value;
  std::vector<double> betas;
  betas.reserve(steps);
  for (std::uint32_t step = 0; step < steps; ++step)
    betas.push_back(critical * (1 + (published ? 2.0 : 1.0) * step / steps));
  run(betas, draws, means);
  std::uint64_t sweeps = steps;
  for (double beta = 2 * critical; !published && beta < 1000 * critical; sweeps += betas.size()) {
    const auto settled =
        std::ranges::count_if(means.values, [&](int mean) { return mean > graph_.full_mean * 9 / 10; });
    const bool cold = beta * context_.problem.typical_worth / graph_.worth_of_unit > 30;
    if (cold || static_cast<double>(settled) > 0.97 * static_cast<double>(nodes)) break;
    betas.clear();
    while (betas.size() < steps / 16 + 1) {
      beta *= 1 + 6.0 / steps;
      betas.push_back(beta);
    }
    run(betas, draws, means);
  }
  run({1e12}, draws, means);  // The step at zero temperature.
  context_.record.evaluations += sweeps;
  context_.record.work += sweeps * (arcs_ + 16 * nodes) * ((states + 7) / 8) / 2;
  return strongest_states(means);
}

}  // namespace modcsa
