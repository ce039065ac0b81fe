// Communities at more than one scale: over a range of resolutions, and nested in levels.
#pragma once

#include "modcsa/search.hpp"

namespace modcsa {

/// A run of a sweep's partitions that have one number of communities, and differ by few nodes.
struct Plateau {
  double from = 0;
  double to = 0;
  std::uint32_t communities = 0;  ///< Without isolated nodes.
  std::size_t partition = 0;      ///< The index of the one in its middle.
};

struct SweepRange {
  double from = 0.1;
  double to = 10;
  /// The sweep ends once no crossing can gain more. By default that is 3e-5 of modularity, or 0 on a tiny
  /// graph, and the sweep also ends once it has cost several whole searches.
  std::optional<double> tolerance{};
  /// Called after each round of searches, with the plateaus so far.
  std::function<void(const std::vector<Plateau>&)> report{};
};

/// A partition that is the best one from one resolution to another. Its quality is intercept - slope *
/// resolution.
struct SweptPartition {
  Membership membership;
  std::uint32_t communities = 0;
  double intercept = 0;
  double slope = 0;
  double from = 0;
  double to = 0;
  double nats_saved = 0;  ///< As in Result.
};

struct Sweep {
  std::vector<SweptPartition> partitions{};  ///< By rising resolution. Their ranges tile the whole one.
  double tolerance = 0;
  std::uint32_t searches = 0;
  Stopped stopped = Stopped::kConverged;
  double seconds = 0;
  std::vector<Plateau>
      plateaus{};  ///< Widest first, on a logarithmic scale. One community is none, nor are singletons.
  std::uint32_t isolated = 0;  ///< Nodes without a neighbour, each a community of every partition.
  std::optional<std::size_t> recommended{};  ///< The partition that saves most, where savings are defined.
};

/// Progress counts searches as generations, and gives the most that a crossing can still gain as its quality.
Sweep sweep(const Graph& graph, const Options& options = {}, const SweepRange& range = {});

struct Cluster {
  std::vector<std::uint32_t> nodes;  ///< Rising.
  std::uint32_t level = 0;
  std::optional<std::uint32_t> parent{};  ///< An index into the clusters, from level 1 on.
  bool is_final = true;
  std::uint32_t id = 0;       ///< Its index, unless it inherits from a previous hierarchy.
  bool unfinished = false;    ///< Whether it is final only because a time limit or a signal ended the search.
  std::string_view status{};  ///< Beside a previous hierarchy: "same", "changed" or "born".
};

struct Hierarchy {
  std::vector<Cluster> clusters{};  ///< By level, then by parent, then by falling size.
  double modularity = 0;            ///< Of level 0.
  Stopped stopped = Stopped::kConverged;
  double seconds = 0;
  std::optional<Changes> changes{};    ///< Of all levels.
  std::vector<std::uint32_t> ended{};  ///< The previous ids that no cluster has.
  Ids ids{};
};

/// Level 0 is what find_communities gives. A cluster of more than `split_above` nodes is then searched as a
/// graph of its own, and so on.
Hierarchy hierarchy(const Graph& graph, std::uint32_t split_above, const Options& options = {});

}  // namespace modcsa
