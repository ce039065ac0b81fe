#include "search/worth_a_gpu.hpp"

#include <algorithm>

#include "kernels/work.hpp"
#include "methods/csa.hpp"

namespace modcsa {
namespace {

/// Roughly, from docs/performance.md.
double work_of_run(const Options& options, const SearchGraph& graph) {
  const auto pass = static_cast<double>(pass_over(graph));
  const bool csa = options.method == Method::kCsa && options.preset != Preset::kPaper;
  if (options.method == Method::kLeiden || options.method == Method::kLouvain) return 20 * pass;
  if (csa) return options.preset == Preset::kFast ? 60 * pass : most_work_of_csa(graph, options.preset) / 2;
  return (options.method == Method::kCsa || options.preset == Preset::kThorough ? 1e5 : 3e3) * pass;
}

}  // namespace

bool worth_a_gpu(const Options& options, const SearchGraph& graph, int threads) {
  // Starting CUDA takes about 0.3 s, which should be a small part of the run.
  constexpr double kLeastSeconds = 4 * 0.3;
  constexpr int kMostGainOfThreads = 12;
  // The searches of a population are projected to keep a GPU as busy as one thread for each so many arcs.
  constexpr std::size_t kArcsOfThread = 1U << 18U;
  const bool one_shot = options.method == Method::kLeiden || options.method == Method::kLouvain;
  if (!one_shot && graph.arcs() < kArcsOfThread * std::min(threads, kMostGainOfThreads)) return false;
  const double on_one_thread = options.runs * work_of_run(options, graph) / kWorkOfSecond;
  return options.time_limit.value_or(on_one_thread / std::min(threads, kMostGainOfThreads)) > kLeastSeconds;
}

}  // namespace modcsa
