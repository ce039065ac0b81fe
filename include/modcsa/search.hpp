#pragma once

#include <atomic>
#include <map>
#include <optional>
#include <string_view>

#include "modcsa/analysis.hpp"

namespace modcsa {

enum class Method : std::uint8_t {
  kCsa,
  kOptIa,
  kMeanField,
  kSa,
  kSaCentroid,
  kGibbs,
  kSpectral,
  kLouvain,
  kLeiden
};
enum class Preset : std::uint8_t { kFast, kDefault, kThorough, kPaper };
enum class Stopped : std::uint8_t { kConverged, kTarget, kTimeLimit, kInterrupted };

/// The names that the command line uses.
std::string_view name(Method method);
std::string_view name(Preset preset);
std::string_view name(Stopped stopped);

struct Progress {
  double seconds = 0;
  double quality = 0;  ///< The best so far.
  std::uint64_t generation = 0;
  std::uint64_t evaluations = 0;
  std::string source{};  ///< The operator or method that made the generation.
};

/// docs/options.md describes each option under the same name.
struct Options {
  Method method = Method::kCsa;
  Preset preset = Preset::kDefault;
  Quality quality{};
  std::uint64_t seed = 1;
  std::uint32_t runs = 1;
  std::optional<double> time_limit{};  ///< Seconds, for all runs together.
  std::optional<double> target{};
  Membership init{};                           ///< A starting partition, or empty.
  std::map<std::string, double> parameters{};  ///< The method's own, such as {"bank", 32}.

  int threads = 0;              ///< 0 for all that the process may use.
  std::string device = "auto";  ///< "auto", "cpu", or GPU indices such as "0,1".
  bool require_gpu = false;
  std::string checkpoint{};

  bool confidence = false;
  std::uint32_t alternatives = 0;

  Notify notify{};
  std::function<void(const Progress&)> progress{};  ///< Called on the caller's thread after each generation.
  const std::atomic<bool>* interrupt = nullptr;     ///< Once true, the search returns the best so far.

  Constraints constraints{};
  std::uint32_t communities = 0;  ///< Unless 0, the resolution is chosen so that there are this many.
  Previous previous{};
  std::uint32_t significance = 0;  ///< The rewired graphs to search.
  bool roles = false;
  bool auto_resolution = false;  ///< Whether to take the resolution that describes the graph most briefly.
  std::uint32_t stability = 0;   ///< The graphs to search that each lack a fifth of the nodes.
};

struct Alternative {
  Membership membership;
  double modularity = 0;
  double quality = 0;
  double distance = 0;  ///< Variation of information from the best, in nats.
};

struct RunStatistics {
  std::vector<double> qualities;  ///< Of each run that began.
  double maximum = 0;
  double mean = 0;
  double deviation = 0;
  std::uint32_t hits = 0;  ///< Runs that reached the maximum.
};

/// Since the previous partition.
struct Changes {
  std::uint32_t added = 0;  ///< Nodes, as are the next two.
  std::uint32_t removed = 0;
  std::uint32_t moved = 0;
  std::uint32_t born = 0;  ///< Communities, as is the next.
  std::uint32_t ended = 0;
};

/// The quality beside that of rewired graphs, all by one brief search. What too few samples leave undefined
/// is NaN.
struct Significance {
  std::vector<double> samples;  ///< Those that were done in time.
  double observed = 0;
  double mean = 0;
  double deviation = 0;
  double z = 0;
  double p = 1;
};

struct Result {
  /// Communities are numbered from 0 by falling size, ties by first node, unless they inherit their ids.
  Membership membership;
  std::uint32_t communities = 0;
  double modularity = 0;
  double quality = 0;  ///< The objective: modularity again, or CPM.
  std::uint64_t evaluations = 0;
  Stopped stopped = Stopped::kConverged;
  std::string device;
  int threads = 0;
  double seconds = 0;
  double seconds_to_best = 0;
  double seconds_in_backend = 0;  ///< The part that a GPU takes over.
  std::vector<Progress> trace;    ///< One entry for each improvement.
  RunStatistics runs;
  std::vector<double> confidence;         ///< From 0 to 1 for each node, if asked for. NaN without a sample.
  std::vector<Alternative> alternatives;  ///< Best first, if asked for.
  double resolution = 1;                  ///< As given, or as chosen.
  std::optional<Changes> changes{};
  std::optional<Significance> significance{};
  Roles roles{};       ///< If asked for.
  std::string rule{};  ///< Of a run that ended by itself: "no-gain", "agreement", "work-bound" or "schedule".
  std::uint32_t isolated = 0;  ///< Of the communities, those that are one node without a neighbour.
  /// What the partition saves over one community in describing the graph, and the resolution that suits the
  /// densities within and between its communities. Both are NaN for signs, layers and CPM.
  double nats_saved = 0;
  double implied_resolution = 0;
  std::vector<double>
      stability{};  ///< From 0 to 1 for each community, by rising label. NaN without a sample.
  Ids ids{};
};

/// Throws UsageError for options that cannot work, DeviceError under `require_gpu`, and Error otherwise.
Result find_communities(const Graph& graph, const Options& options = {});

}  // namespace modcsa
