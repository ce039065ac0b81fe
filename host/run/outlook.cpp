// The figures are from the projections in docs/gpu.md.
#include "run/outlook.hpp"

#include <algorithm>
#include <cmath>

#include "methods/csa.hpp"
#include "runtime/work.hpp"

namespace modcsa {
namespace {

constexpr double kWorkOfSecond = 1.5e8;
constexpr double kStartUpSeconds = 0.3;

/// Times are parts of what one CPU thread takes.
struct Outlook {
  double work;
  double cpu_gain;  ///< Over one thread.
  double on_gpu;    ///< The device's time, and the host's beside it.
};

Outlook outlook_of(const Options& options, const SearchGraph& graph, double threads) {
  constexpr double kHost = 0.1;  // The work on the banks, which the threads share.
  constexpr double kWidth = 12;  // Of the default search.
  const auto pass = static_cast<double>(pass_over(graph));
  const bool csa = options.method == Method::kCsa && options.preset != Preset::kPaper;
  const bool endless = options.time_limit.has_value();
  const double narrow = 0.06 + kHost / threads;
  const double wide = 0.035 + kHost / threads;
  if (options.method == Method::kLeiden || options.method == Method::kLouvain ||
      (csa && options.preset == Preset::kFast && !endless))
    return {(csa ? 80 : 30) * pass, std::min(std::sqrt(threads), 3.0), 0.5};
  if (csa && options.preset != Preset::kThorough && !endless)
    return {most_work_of_csa(graph, options.preset) / 2, std::min(threads, kWidth), narrow};
  if (csa) return {most_work_of_csa(graph, options.preset) / 2, threads, wide};
  if (options.method == Method::kCsa || options.preset == Preset::kThorough)
    return {1e5 * pass, threads, wide};
  return {3e3 * pass, std::min(threads, 8.0), narrow};
}

}  // namespace

bool worth_a_gpu(const Options& options, const SearchGraph& graph, int threads) {
  const Outlook outlook = outlook_of(options, graph, threads);
  const double seconds = options.time_limit ? *options.time_limit * outlook.cpu_gain
                                            : options.runs * outlook.work / kWorkOfSecond;
  return kStartUpSeconds + seconds * outlook.on_gpu < seconds / outlook.cpu_gain;
}

}  // namespace modcsa
