// An objective with any number of terms, and with constraints, in the exact integers of kernels/general.hpp.
#pragma once

#include <functional>

#include "graph/constraints.hpp"
#include "graph/fixed_point.hpp"
#include "graph/problem.hpp"
#include "graph/strata.hpp"

namespace modcsa {

/// An objective lays out its terms, adds them a pair at a time, and finishes.
class GeneralForm {
 public:
  /// The quality is the weight inside, less the penalty, over `denominator`. reach(total weight) is the most
  /// that the null model can take, as a multiple of that weight. Throws UsageError for constraints that
  /// cannot all hold.
  GeneralForm(const Graph& graph, const Constraints& constraints, const Previous& previous,
              double denominator, const std::function<double(double)>& reach);

  const Graph& graph;
  const Strata strata;
  FixedPoint fixed;

  [[nodiscard]] double attraction() const { return static_cast<double>(csr_.terms.attraction); }
  /// The size of an edge's weight, as it counts in the objective.
  [[nodiscard]] std::int64_t stored(const Stratum& stratum, std::size_t edge) const {
    return fixed(std::abs(graph.weight(edge) * stratum.factor));
  }

  /// The squares of the first terms are added to the penalty, and those of the others subtracted.
  void lay_out_terms(std::uint32_t added, std::uint32_t subtracted);
  [[nodiscard]] std::uint32_t first_negative() const { return csr_.terms.first_negative; }
  /// Adds to a node's mass in the present pair of terms. `first` is not negative.
  void add_to_term(NodeId node, std::int64_t first, std::int64_t second);
  /// Stores that pair in these columns, times `factor`. If they are one column, the second term is dropped.
  void end_terms(std::uint32_t first, std::uint32_t second, double factor);
  Problem finish(double resolution);

 private:
  template <class Body>
  void for_each_edge(const Body& body) const;
  void set_constraints();
  Score drop_exempt_terms();
  Score repel_anchors();
  std::int64_t add_arcs();
  SearchGraph take_graph();

  const Constraints& constraints_;
  double denominator_;
  SmallComponents small_;
  Partition groups_;
  Anchors anchors_;
  double anchor_weight_ = 0;  ///< Of the tie of one node.
  Csr<Sparse> csr_;
  std::vector<DirectedMass> pending_;  ///< By group: its mass in the present pair of terms.
  std::vector<NodeId> touched_;        ///< The groups that have any.
  double bulk_ = 0;
  double error_ = 0;
  double distortion_ = 0;
};

}  // namespace modcsa
