#include "resampling/samples.hpp"

#include "scales/probe.hpp"
#include "scales/side_by_side.hpp"
#include "search/memory.hpp"
#include "support/archive.hpp"

namespace modcsa {
namespace {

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

}  // namespace

std::vector<std::vector<double>> draw_samples(const Graph& graph, const Options& options, std::size_t count,
                                              const char* source, Team& team, const Stop& stop,
                                              const Sampler& sampler) {
  const auto start = Clock::now();
  const Options brief = search_of_samples(options);
  const int at_once = searches_that_fit(graph, brief, threads_or_all(options.threads), AtOnce::kSearches);
  std::vector<std::size_t> own;
  for (std::size_t number = team.rank(); number < count; number += team.size()) own.push_back(number);
  std::vector<std::vector<double>> values(count);
  // Progress is told between rounds, which are long enough that few threads wait at their ends.
  const std::size_t round = 4 * static_cast<std::size_t>(at_once);
  for (std::size_t done = 0; done < own.size() && !stop.requested(); done += round) {
    if (options.progress) options.progress({seconds_since(start), 0, done * team.size(), 0, source});
    side_by_side(brief, std::min(round, own.size() - done), at_once,
                 [&](std::size_t index, const Options& each) {
                   values[own[done + index]] = sampler(own[done + index], each);
                 });
  }
  Archive sent;
  for (const std::size_t number : own) sent(values[number]);
  const std::vector<std::string> all = team.all_gather(sent.bytes());
  for (std::size_t rank = 0; rank < all.size(); ++rank) {
    Archive received(all[rank]);
    for (std::size_t number = rank; number < count; number += all.size()) received(values[number]);
  }
  return values;
}

}  // namespace modcsa
