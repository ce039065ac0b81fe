// The figures are rounded down from the projections in docs/gpu.md.
#include "run/outlook.hpp"

#include <algorithm>
#include <cmath>

#include "methods/csa.hpp"
#include "operators/work.hpp"

namespace modcsa {
namespace {

constexpr double kWorkOfSecond = 1.5e8;
constexpr double kStartUpSeconds = 0.3;

struct Outlook {
  double work;
  double cpu_gain;  ///< Over one thread.
  double gpu_gain;
};

Outlook outlook_of(const Options& options, const SearchGraph& graph, double threads) {
  const auto pass = static_cast<double>(pass_over(graph));
  const bool csa = options.method == Method::kCsa && options.preset != Preset::kPaper;
  const bool endless = options.time_limit.has_value();
  if (options.method == Method::kLeiden || options.method == Method::kLouvain ||
      (csa && options.preset == Preset::kFast && !endless))
    return {(csa ? 80 : 30) * pass, std::min(std::sqrt(threads), 3.0), 3};
  if (csa && options.preset != Preset::kThorough && !endless)
    return {most_work_of_csa(graph, options.preset) / 2, std::min(threads, 12.0), 8};
  if (csa) return {most_work_of_csa(graph, options.preset) / 2, threads, 16};
  if (options.method == Method::kCsa || options.preset == Preset::kThorough) return {1e5 * pass, threads, 16};
  return {3e3 * pass, std::min(threads, 8.0), 8};
}

}  // namespace

bool worth_a_gpu(const Options& options, const SearchGraph& graph, int threads) {
  const Outlook outlook = outlook_of(options, graph, threads);
  const double seconds = options.time_limit ? *options.time_limit * outlook.cpu_gain
                                            : options.runs * outlook.work / kWorkOfSecond;
  return kStartUpSeconds + seconds / outlook.gpu_gain < seconds / outlook.cpu_gain;
}

}  // namespace modcsa
