// The schedule of mean-field annealing. The uniform state breaks at beta = states / (largest eigenvalue of
// B).
#pragma once

#include "dispatch/context.hpp"
#include "operators/lanczos.hpp"

namespace modcsa {

class FieldAnnealer {
 public:
  /// The graph is the context's, or a part of it. `tolerance` is that of the leading eigenpair.
  FieldAnnealer(Context& context, const SearchGraph& graph, Key key, double tolerance = 1e-2);

  /// The published schedule is `steps` sweeps from the critical beta to three times that. Otherwise cooling
  /// goes on until the means saturate.
  [[nodiscard]] Partition anneal(std::uint32_t states, std::uint32_t steps, bool published, Key key) const;
  /// Anneals two states that start out leaning along the leading eigenvector. From noise they would form many
  /// domains, unless the schedule were very long.
  [[nodiscard]] Partition bisect(std::uint32_t steps, Key key) const;
  /// The critical beta, per unit of worth.
  [[nodiscard]] double critical_beta(std::uint32_t states) const {
    return states / leading_.value / graph_.worth_of_unit;
  }

 private:
  Partition cool(Means means, std::uint32_t steps, bool published, Draws& draws) const;
  void run(const std::vector<double>& betas, Draws& draws, Means& means) const;

  Context& context_;
  std::uint64_t arcs_;
  FieldGraph graph_;
  Eigenpair leading_;
};

}  // namespace modcsa
