#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "modcsa/errors.hpp"

namespace modcsa {

inline constexpr std::uint64_t kMaxNodes = 1'000'000'000;
inline constexpr std::uint64_t kMaxEdges = 1'000'000'000;

/// Two node indices, from 0.
struct Edge {
  std::uint32_t source;
  std::uint32_t target;
  friend auto operator<=>(const Edge&, const Edge&) = default;
};

/// The community of each node, in node order.
using Membership = std::vector<std::uint32_t>;

/// Edges as a file or a program lists them, repeats and zero weights included.
struct EdgeList {
  std::uint32_t nodes = 0;
  std::vector<Edge> edges{};
  std::vector<double> weights{};     ///< One for each edge, or empty.
  std::vector<std::string> names{};  ///< One for each node, or empty for 1 to n.
  bool states_direction = false;     ///< If so, reading one-way arcs as undirected gives a notice.
};

enum class Repeats : std::uint8_t { kOnce, kSum };

/// How a listing becomes a graph; docs/formats.md has the rules.
struct GraphOptions {
  bool directed = false;
  bool unweighted = false;
  Repeats repeats = Repeats::kOnce;
  bool largest_component = false;
  Notify notify{};
  int threads = 0;  ///< For sorting the edges; 0 for all that the process may use.
};

/// An immutable network with at least one edge.
class Graph {
 public:
  /// Merges repeats and drops zero weights. Throws Error for a bad index or weight, or if no edge is left.
  explicit Graph(EdgeList list, const GraphOptions& options = {});

  [[nodiscard]] std::uint32_t nodes() const { return list_.nodes; }
  [[nodiscard]] bool directed() const { return directed_; }
  [[nodiscard]] bool weighted() const { return !list_.weights.empty(); }
  /// Sorted and distinct, loops included. Undirected edges have source <= target.
  [[nodiscard]] const std::vector<Edge>& edges() const { return list_.edges; }
  [[nodiscard]] double weight(std::size_t edge) const { return weighted() ? list_.weights[edge] : 1.0; }
  [[nodiscard]] std::string name(std::uint32_t node) const;
  [[nodiscard]] std::uint64_t self_loops() const { return self_loops_; }
  /// How many records were folded into an earlier one, a plain both-ways listing aside.
  [[nodiscard]] std::uint64_t merged_repeats() const { return merged_repeats_; }
  /// The node's index in the listing, which differs only under `largest_component`.
  [[nodiscard]] std::uint32_t listed_index(std::uint32_t node) const {
    return kept_.empty() ? node : kept_[node];
  }
  [[nodiscard]] std::uint32_t listed_nodes() const { return listed_nodes_; }

 private:
  void keep_largest_component(const Notify& notify);

  EdgeList list_;
  std::vector<std::uint32_t> kept_;
  std::uint32_t listed_nodes_;
  bool directed_;
  std::uint64_t self_loops_ = 0;
  std::uint64_t merged_repeats_ = 0;
};

enum class Objective : std::uint8_t { kModularity, kCpm };

/// The quality function.
struct Quality {
  Objective objective = Objective::kModularity;
  double resolution = 1.0;
};

}  // namespace modcsa
