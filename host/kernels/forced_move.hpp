// The move of a node to a given community, whether or not it gains. For the host.
#pragma once

#include "kernels/csr.hpp"
#include "kernels/quench_rules.hpp"

namespace modcsa {

template <class A>
Proposal<A> forced_move(const Csr<A>& graph, const Label* labels, NodeId node, Label to,
                        const typename A::Terms& terms) {
  const Label from = labels[node];
  typename A::Weight link = 0;
  for (const Arc<A> arc : graph.neighbours(node)) {
    link +=
        arc.weight * (static_cast<int>(labels[arc.head] == to) - static_cast<int>(labels[arc.head] == from));
  }
  return {to, typename A::Gain{terms.attraction} * link};
}

}  // namespace modcsa
