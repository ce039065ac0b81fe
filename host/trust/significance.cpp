#include "trust/significance.hpp"

#include <cmath>

#include "graph/builder.hpp"
#include "run/memory.hpp"
#include "scales/probe.hpp"
#include "scales/side_by_side.hpp"
#include "support/archive.hpp"

namespace modcsa {
namespace {

/// A harder search finds more modularity in noise too, so every graph gets this one, and no head start.
Options search_of_samples(Options options) {
  if (is_brief_by_colonies(options)) options.preset = Preset::kFast;
  options = brief_options(options, 1);
  options.runs = 1;
  options.target.reset();
  options.init.clear();
  options.checkpoint.clear();
  options.previous = {};
  return options;
}

/// Number 0 is the graph itself. NaN if the stop comes first.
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
  const auto start = Clock::now();
  const Options brief = search_of_samples(options);
  const int at_once = searches_that_fit(graph, brief, threads_or_all(options.threads), AtOnce::kSearches);
  std::vector<std::size_t> own;
  for (std::size_t number = team.rank(); number <= options.significance; number += team.size())
    own.push_back(number);
  std::vector<double> values(options.significance + 1, NAN);
  // Progress is told between rounds, which are long enough that few threads wait at their ends.
  const std::size_t round = 4 * static_cast<std::size_t>(at_once);
  for (std::size_t done = 0; done < own.size() && !stop.requested(); done += round) {
    if (options.progress) options.progress({seconds_since(start), 0, done * team.size(), 0, "significance"});
    side_by_side(brief, std::min(round, own.size() - done), at_once,
                 [&](std::size_t index, const Options& each) {
                   values[own[done + index]] = quality_of_sample(graph, each, own[done + index], stop);
                 });
  }
  Archive sent;
  sent(values);
  for (const std::string& bytes : team.all_gather(sent.bytes())) {
    std::vector<double> theirs;
    Archive received(bytes);
    received(theirs);
    for (std::size_t number = 0; number < values.size(); ++number)
      values[number] = std::fmax(values[number], theirs[number]);
  }
  return summarise(std::move(values));
}

}  // namespace modcsa
