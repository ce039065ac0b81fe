// The schedule of mean-field annealing. The uniform state breaks at beta = states / (largest eigenvalue of
// B).
#pragma once

#include "operators/context.hpp"

namespace modcsa {

class FieldAnnealer {
 public:
  /// The graph is the context's, or a part of it.
  FieldAnnealer(Context& context, const SearchGraph& graph, Key key);

  /// The published schedule is `steps` sweeps from the critical beta to three times that. Otherwise cooling
  /// goes on until the means saturate.
  [[nodiscard]] Partition anneal(std::uint32_t states, std::uint32_t steps, bool published, Key key) const;
  /// The critical beta, per unit of worth.
  [[nodiscard]] double critical_beta(std::uint32_t states) const {
    return states / eigenvalue_ / graph_.worth_of_unit;
  }

 private:
  void run(const std::vector<double>& betas, Draws& draws, Means& means) const;

  Context& context_;
  std::uint64_t arcs_;
  FieldGraph graph_;
  double eigenvalue_;
};

}  // namespace modcsa
