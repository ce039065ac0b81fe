#include "scales/probe.hpp"

#include <fmt/format.h>

#include <bit>

#include "search/options.hpp"
#include "support/random.hpp"
#include "support/strings.hpp"

namespace modcsa {

void refuse_options_of_one_search(const Options& options, const char* command) {
  validate(options);
  if (options.target || !options.checkpoint.empty() || options.confidence || options.alternatives > 0 ||
      options.significance > 0 || options.stability > 0 || options.roles)
    throw UsageError(fmt::format(
        "{} takes no target, checkpoint, confidence, alternatives, significance, stability or roles",
        command));
}

bool is_brief_by_colonies(const Options& options) {
  return options.method == Method::kCsa &&
         (options.preset == Preset::kDefault || options.preset == Preset::kThorough);
}

Options brief_options(Options options, double colonies) {
  if (is_brief_by_colonies(options)) options.parameters.emplace("colonies", colonies);
  options.time_limit.reset();
  options.communities = options.alternatives = 0;
  options.confidence = false;
  options.notify = {};
  options.progress = {};
  return options;
}

Result probe(const Graph& graph, Options options, const Envelope& envelope, double resolution, Team& team,
             const Stop& stop, Effort* effort) {
  constexpr std::size_t kEachSide = 2;
  options.quality.resolution = resolution;
  options.seed = Key{options.seed}[std::bit_cast<std::uint64_t>(resolution)].bits;
  Hints hints{.stop = stop, .effort = effort};
  if (const auto& lines = envelope.lines(); !lines.empty()) {
    const std::size_t best = envelope.index_at(resolution);
    options.init = lines[best].membership;
    for (std::size_t index = best - std::min(best, kEachSide);
         index < std::min(lines.size(), best + kEachSide + 1); ++index) {
      if (index != best) hints.seeds.push_back(&lines[index].membership);
    }
  }
  return search_once(graph, options, team, hints);
}

double round_between(double wanted, double low, double high) {
  for (int digits = 3; digits < 17; ++digits) {
    const double rounded = *to_double(fmt::format("{:.{}g}", wanted, digits));
    if (rounded > wanted - (wanted - low) / 64 && rounded < wanted + (high - wanted) / 64) return rounded;
  }
  return wanted;
}

}  // namespace modcsa
