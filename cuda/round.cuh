// A round of kernels/round_rules.hpp, on all the threads that a task has. The proposals are those of a
// window.
#pragma once

#include "propose.cuh"

namespace modcsa::gpu {

template <class A>
class Round {
 public:
  __device__ Round(ThreadGroup group, const Window<A>& window)
      : group_(group), window_(window), state_(shared<A>().state) {}

  /// Lists the round's awake nodes, and puts them to sleep. It ends with a barrier.
  __device__ void gather() const {
    WindowCounts& counts = window_.counts;
    const NodeId nodes = state_.level.graph.nodes;
    std::uint32_t arcs = 0;
    group_.for_each(groups_of(nodes), [&](std::uint32_t group) {
      const NodeId node = node_of_round(group, window_.terms().base, window_.terms().salt);
      if (node >= nodes || state_.space.awake[node] == 0) return;
      if (!window_.terms().manner.all_awake) state_.space.awake[node] = 0;
      const ArcIndex degree = state_.level.graph.offsets[node + 1] - state_.level.graph.offsets[node];
      arcs += degree;
      if (degree <= kLightDegree) {
        window_.of_round(0, atomicAdd(&counts.light, 1U)) = node;
      } else {
        window_.of_round(1, atomicAdd(&counts.heavy, 1U)) = node;
      }
      if (degree > kHubDegree) window_.of_round(2, atomicAdd(&counts.hubs, 1U)) = node;
    });
    arcs = warp_reduce(arcs, Sum());
    if (lane() == 0 && arcs != 0) atomicAdd(&counts.arcs, arcs);
    group_.sync();
  }

  /// It ends with a barrier.
  __device__ void move_all() const {
    if (window_.terms().manner.wakes_neighbours()) wake_neighbours();
    if constexpr (A::kGeneral) {
      if (state_.terms.min_size > 1) hold_back_leavers();
      if (state_.terms.has_limits()) hold_back();
    }
    group_.sync();
    for_each_mover([&](NodeId node, Label to) {
      if constexpr (A::kGeneral) {
        state_.space.tally[to] = 0;
        if ((node & kRefused) != 0) return;
      }
      atomic_remove_mass<A>(state_.terms, state_.volume_row(state_.level.labels[node]), state_.mass(node));
      atomic_add_mass<A>(state_.terms, state_.volume_row(to), state_.mass(node));
      state_.level.labels[node] = to;
    });
    group_.sync();
  }

 private:
  /// Marks a mover's node.
  static constexpr NodeId kRefused = 1U << 31U;

  template <class Body>
  __device__ void for_each_mover(const Body& body) const {
    group_.for_each(window_.counts.movers, [&](std::size_t index) {
      body(state_.space.ranks[2 * index], state_.space.ranks[2 * index + 1]);
    });
  }

  __device__ void wake_neighbours() const {
    const auto open = [&](std::size_t index) {
      const NodeId node = state_.space.ranks[2 * index];
      const ArcIndex* const row = state_.level.graph.offsets + node;
      return Row{row[0], row[1], node, state_.space.ranks[2 * index + 1]};
    };
    group_.for_each_part(window_.counts.movers, open, [&](const Row& row, unsigned width) {
      row.for_each_arc(width, [&](ArcIndex arc) {
        const NodeId head = state_.level.graph.arcs[arc].head;
        if (state_.terms.wakes_inside || state_.level.labels[head] != row.label) Waker{state_}(head);
      });
    });
  }

  __device__ void hold_back() const {
    for_each_mover([&](NodeId node, Label to) {
      if ((node & kRefused) == 0) atomic_add(state_.space.tally[to], A::load(state_.mass(node)));
    });
    group_.sync();
    for_each_mover([&](NodeId& node, Label to) {
      if ((node & kRefused) != 0 ||
          !touches_constraint(state_.terms, A::load(state_.volume(state_.level.labels[node])),
                              A::load(state_.volume(to)), state_.space.tally[to]))
        return;
      refuse(node);
    });
  }

  __device__ void hold_back_leavers() const {
    const Label* const labels = state_.level.labels;
    std::uint32_t* const outflows = state_.space.firsts;
    for_each_mover([&](NodeId node, Label) { outflows[labels[node]] = 0; });
    group_.sync();
    for_each_mover([&](NodeId node, Label) {
      atomicAdd(&outflows[labels[node]], static_cast<std::uint32_t>(A::load(state_.mass(node))));
    });
    group_.sync();
    for_each_mover([&](NodeId& node, Label) {
      if (drains(state_.terms, A::load(state_.volume(labels[node])), outflows[labels[node]])) refuse(node);
    });
  }

  __device__ void refuse(NodeId& node) const {
    node |= kRefused;
    atomicAdd(&window_.counts.refused, 1U);
  }

  ThreadGroup group_;
  Window<A> window_;
  TaskState<A>& state_;
};

}  // namespace modcsa::gpu
