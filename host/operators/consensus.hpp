// The graph of the atoms on which some partitions agree. It holds all of them, and is far smaller.
#pragma once

#include "dispatch/context.hpp"

namespace modcsa {

class Consensus {
 public:
  Consensus(Context& context, const SearchGraph& graph, const Members& members);

  [[nodiscard]] const SearchGraph& graph() const { return contraction_.graph; }
  /// The members as partitions of the atoms.
  [[nodiscard]] const Members& members() const { return members_; }

  /// Unless the user says, enough for a walk to try each atom about twice.
  [[nodiscard]] std::uint32_t usual_trials(const Context& context) const {
    return context.parameter("trials", 2 * graph().nodes());
  }

  /// Takes the first `count` members through walks of up to `trials` trials and `arcs` of work, in which all
  /// of them donate, and then through a V-cycle here and one on the finer graph.
  [[nodiscard]] Batch walks(std::uint32_t count, std::uint32_t trials, std::uint64_t arcs, Key key) const;
  /// Takes partitions of the atoms through a V-cycle on the finer graph.
  [[nodiscard]] Batch expansion(const Members& coarse, Key key) const;

 private:
  const SearchGraph& fine_;
  Contraction contraction_;
  Members members_;
};

}  // namespace modcsa
