#include "resampling/significance.hpp"

#include <cmath>

#include "graph/builder.hpp"
#include "resampling/samples.hpp"

namespace modcsa {
namespace {

/// Number 0 is the graph itself, since a harder search finds more modularity in noise too. NaN after a stop.
double quality_of_sample(const Graph& graph, Options options, std::size_t number, const Stop& stop) {
  const Key key = Key{options.seed}[kNone - 1][number];
  const std::optional<Graph> rewired = number > 0 ? GraphBuilder::rewire(graph, key[0], stop) : std::nullopt;
  if (stop.requested()) return NAN;
  options.seed = key[1].bits;
  const Result found = search_once(rewired ? *rewired : graph, options, Team::alone(), {.stop = stop});
  return found.stopped == Stopped::kConverged ? found.quality : NAN;
}

Significance summarise(std::vector<double> values) {
  Significance found{.samples = {values.begin() + 1, values.end()}, .observed = values.front()};
  std::erase_if(found.samples, [&](double value) { return std::isnan(value) || std::isnan(found.observed); });
  const auto count = static_cast<double>(found.samples.size());
  const double rounding = 1e-12 * std::max(1.0, std::abs(found.observed));
  double sum = 0;
  double squares = 0;
  double as_high = 0;
  for (const double value : found.samples) sum += value;
  found.mean = count > 0 ? sum / count : NAN;
  for (const double value : found.samples) {
    squares += (value - found.mean) * (value - found.mean);
    as_high += value >= found.observed - rounding ? 1 : 0;
  }
  found.deviation = count > 1 ? std::sqrt(squares / (count - 1)) : NAN;
  found.z = found.deviation > rounding ? (found.observed - found.mean) / found.deviation : NAN;
  found.p = (1 + as_high) / (1 + count);
  return found;
}

}  // namespace

Significance test_significance(const Graph& graph, const Options& options, Team& team, const Stop& stop) {
  const auto sample = [&](std::size_t number, const Options& each) {
    return std::vector{quality_of_sample(graph, each, number, stop)};
  };
  std::vector<double> values;
  for (const auto& found :
       draw_samples(graph, options, options.significance + 1, "significance", team, stop, sample))
    values.push_back(found.empty() ? NAN : found.front());
  return summarise(std::move(values));
}

}  // namespace modcsa
