#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "modcsa/errors.hpp"

namespace modcsa {

inline constexpr std::uint64_t kMaxNodes = 1'000'000'000;
inline constexpr std::uint64_t kMaxEdges = 1'000'000'000;
inline constexpr std::uint64_t kMaxLayers = 10'000;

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
  std::vector<double> weights{};           ///< One for each edge, or empty.
  std::vector<std::string> names{};        ///< One for each node, or empty for 1 to n.
  bool states_direction = false;           ///< If so, reading one-way arcs as undirected gives a notice.
  std::vector<std::uint32_t> layers{};     ///< An index into `layer_names` for each edge, or empty.
  std::vector<std::string> layer_names{};  ///< Ordered layers sort by these if all are numbers or dates.
  /// For `bipartite`: 1 or 2 for each node. If empty, an edge runs from the first mode to the second.
  std::vector<std::uint8_t> modes{};
  /// Whether nothing but their first appearance among the edges orders the nodes.
  bool ordered_by_appearance = false;
  /// Whether it is from a table with a cell for every pair, whose diagonal need not mean loops.
  bool dense = false;
};

enum class Repeats : std::uint8_t { kOnce, kSum };
/// kAuto keeps them, but for the full diagonal of a dense table: see docs/formats.md.
enum class Loops : std::uint8_t { kAuto, kKeep, kDrop };
enum class Negatives : std::uint8_t { kRefuse, kDrop, kSigned, kAsymmetric };

/// How a listing becomes a graph; docs/formats.md and docs/objectives.md have the rules.
struct GraphOptions {
  bool directed = false;
  bool unweighted = false;
  Repeats repeats = Repeats::kOnce;
  bool largest_component = false;
  Notify notify{};
  int threads = 0;  ///< For sorting the edges; 0 for all that the process may use.
  Negatives negatives = Negatives::kRefuse;
  bool bipartite = false;
  /// If set, a node has a copy in each of its layers, and links of this weight join them.
  std::optional<double> coupling{};
  bool ordered = false;  ///< Only copies in consecutive layers are linked.
  Loops loops = Loops::kAuto;
};

/// An immutable network with at least one edge.
class Graph {
 public:
  /// Merges repeats and drops zero weights. Throws Error for a bad index or weight, or if no edge is left.
  explicit Graph(EdgeList list, const GraphOptions& options = {});

  [[nodiscard]] std::uint32_t nodes() const { return list_.nodes; }
  [[nodiscard]] bool directed() const { return directed_; }
  [[nodiscard]] bool weighted() const { return !list_.weights.empty(); }
  /// Sorted and distinct, loops included. Undirected edges have source <= target, and those of a two-mode
  /// graph run from the first mode. Each layer, and in it each sign, is sorted on its own.
  [[nodiscard]] const std::vector<Edge>& edges() const { return list_.edges; }
  [[nodiscard]] double weight(std::size_t edge) const { return weighted() ? list_.weights[edge] : 1.0; }
  [[nodiscard]] std::string name(std::uint32_t node) const;
  [[nodiscard]] std::uint64_t self_loops() const { return self_loops_; }
  /// How many records were folded into an earlier one, a plain both-ways listing aside.
  [[nodiscard]] std::uint64_t merged_repeats() const { return merged_repeats_; }
  /// The node's index in the listing, which differs under `largest_component` and for copies of a node.
  [[nodiscard]] std::uint32_t listed_index(std::uint32_t node) const {
    return kept_.empty() ? node : kept_[node];
  }
  [[nodiscard]] std::uint32_t listed_nodes() const { return listed_nodes_; }
  [[nodiscard]] bool ordered_by_appearance() const { return list_.ordered_by_appearance; }

  /// kSigned or kAsymmetric if any weight is negative, and otherwise kRefuse.
  [[nodiscard]] Negatives negatives() const { return negatives_; }
  [[nodiscard]] bool bipartite() const { return !list_.modes.empty(); }
  /// 1 or 2.
  [[nodiscard]] int mode(std::uint32_t node) const { return list_.modes[node]; }
  /// Empty for a graph without layers.
  [[nodiscard]] const std::vector<std::string>& layer_names() const { return list_.layer_names; }
  [[nodiscard]] std::uint32_t layer_of_edge(std::size_t edge) const {
    return list_.layers.empty() ? 0 : list_.layers[edge];
  }
  /// Whether the nodes are copies, each in one layer.
  [[nodiscard]] bool coupled() const { return !node_layers_.empty(); }
  [[nodiscard]] std::uint32_t layer_of_node(std::uint32_t node) const { return node_layers_[node]; }
  /// The pairs of copies that are joined with the weight `coupling`. They are not among the edges.
  [[nodiscard]] const std::vector<Edge>& links() const { return links_; }
  [[nodiscard]] double coupling() const { return coupling_; }

 private:
  friend class GraphBuilder;
  Graph() = default;

  EdgeList list_;
  std::vector<std::uint32_t> kept_;
  std::vector<std::uint32_t> node_layers_;
  std::vector<Edge> links_;
  double coupling_ = 0;
  Negatives negatives_ = Negatives::kRefuse;
  std::uint32_t listed_nodes_ = 0;
  bool directed_ = false;
  std::uint64_t self_loops_ = 0;
  std::uint64_t merged_repeats_ = 0;
};

enum class Objective : std::uint8_t { kModularity, kCpm };

/// The quality function.
struct Quality {
  Objective objective = Objective::kModularity;
  double resolution = 1.0;
};

/// What a partition must keep to.
struct Constraints {
  static constexpr std::uint32_t kFree = 0xFFFFFFFFU;

  /// Empty, or a label or kFree for each node. Nodes that share a label stay together, and others apart.
  Membership fixed{};
  std::uint32_t max_size = 0;         ///< Of a community, in nodes; 0 for no limit.
  std::uint32_t max_communities = 0;  ///< 0 for no limit.
  /// Of a community, in nodes; 0 for no limit. A component of fewer nodes stays one community.
  std::uint32_t min_size = 0;

  [[nodiscard]] bool any() const {
    return !fixed.empty() || max_size > 0 || max_communities > 0 || min_size > 1;
  }
};

/// The ids of communities that inherit them. An id is its community's label, unless some need over 31 bits.
struct Ids {
  std::vector<std::uint64_t> long_ids{};  ///< Then label i has the id long_ids[i], and later labels count on.
  std::uint64_t first_long = 0;           ///< From here.
  /// The lowest label that has never been given out, where that does not follow the highest in use. Or 0.
  std::uint32_t next = 0;

  std::uint64_t operator()(std::uint32_t label) const {
    return label < long_ids.size() ? long_ids[label] : first_long + (label - long_ids.size());
  }
};

/// A partition of an earlier version of the graph, whose ids the result inherits.
struct Previous {
  /// Empty, or each node's id, which is Constraints::kFree for a new node.
  Membership membership{};
  /// What it takes from the quality if all the old nodes change their ids.
  double move_cost = 0.01;
  Membership gone{};  ///< The id of each node that has gone.
  /// For a hierarchy: as `membership`, for level 1 and on.
  std::vector<Membership> lower_levels{};
  std::uint32_t first_new_id = 0;  ///< New ids begin here, or after all those above if that is later.
  Membership gone_below{};         ///< As `gone`, for all of those levels.
  Ids ids{};                       ///< What all these stand for.
};

}  // namespace modcsa
