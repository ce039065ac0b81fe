// Trials (kernels/trial_rules.hpp) on a thread block. Threads stride over the nodes, and a copy undoes a
// trial.
#pragma once

#include "quench.cuh"

namespace modcsa::gpu {

/// The batch's parents, side by side.
struct Donors {
  const Label* labels;
  const Label* counts;
  std::uint32_t size;
};

template <class A>
struct BlockWalk {
  using Mass = typename A::Mass;

  const BlockQuench<A>& quench;
  Donors donors;
  Label* saved_labels;
  Mass* saved_volumes;
  bool published;

  /// Makes the trial and wakes its surroundings. False if it changed nothing.
  [[nodiscard]] __device__ bool begin(const TrialPlan& plan) const {
    const Slice<A>& slice = quench.slice;
    const Label labels_before = quench.state->next_label;
    if (!published) copy(saved_labels, saved_volumes, slice.labels, quench.volumes, labels_before);
    const Score penalty_before = penalty();
    std::int64_t cut = 0;
    for (NodeId edit = 0, taken = 0; taken <= plan.quota; ++edit) taken += apply_edit(plan, edit, cut);
    const Score gained =
        penalty_before - penalty() - Score{slice.terms.attraction} * block_reduce(cut, Sum());
    if (threadIdx.x == 0) {
      quench.state->labels_before = labels_before;
      quench.state->gained = gained;
    }
    if (published) quench.wake_all();
    return block_reduce(published ? 1U : wake_around_edits(plan), Largest()) != 0;
  }

  /// Keeps the quenched trial or undoes it.
  __device__ void end(const TrialPlan& plan, Score heat) const {
    if (published || quench.state->gained >= plan.threshold(heat)) return;
    copy(quench.slice.labels, quench.volumes, saved_labels, saved_volumes, quench.state->labels_before);
    if (threadIdx.x == 0) quench.state->next_label = quench.state->labels_before;
  }

 private:
  /// The nodes of one edit: those whose entry in `labels` is `label`, or one node alone.
  struct Members {
    const Label* labels;
    Label label;
    [[nodiscard]] __device__ bool has(NodeId node) const {
      return (labels == nullptr ? node : labels[node]) == label;
    }
  };

  __device__ void copy(Label* labels, Mass* volumes, const Label* from_labels, const Mass* from_volumes,
                       Label count) const {
    for (NodeId node = threadIdx.x; node < quench.slice.nodes; node += kBlock)
      labels[node] = from_labels[node];
    for (Label label = threadIdx.x; label < count; label += kBlock) volumes[label] = from_volumes[label];
  }

  [[nodiscard]] __device__ Score penalty() const {
    Score sum = 0;
    for (Label label = threadIdx.x; label < quench.state->next_label; label += kBlock) {
      sum += A::penalty(quench.slice.terms.repulsion, quench.volumes[label], quench.volumes[label]);
    }
    return block_reduce(sum, Sum());
  }

  [[nodiscard]] __device__ Members members_of(const TrialPlan& plan, std::uint32_t edit) const {
    const NodeId anchor = plan.anchor(quench.slice.nodes);
    if (plan.move == Move::kNudge) return {nullptr, anchor};
    if (!plan.copies()) return {quench.slice.labels, quench.slice.labels[anchor]};
    const Label* const donor = donors.labels + std::size_t{plan.donor} * quench.slice.nodes;
    return {donor, published ? plan.copied_community(edit, donors.counts[plan.donor]) : donor[anchor]};
  }

  /// Calls visit(node, arc) on the arcs of the chosen nodes, a warp to a node.
  template <class Chosen, class Visit>
  __device__ void for_each_arc_of(const Chosen& chosen, const Visit& visit) const {
    const Slice<A>& slice = quench.slice;
    for (NodeId first = threadIdx.x - lane(); first < slice.nodes; first += kBlock) {
      for_each_flagged_lane(first + lane() < slice.nodes && chosen(first + lane()), [&](unsigned owner) {
        for (ArcIndex arc = slice.offsets[first + owner] + lane(); arc < slice.offsets[first + owner + 1];
             arc += kWarp)
          visit(first + owner, slice.arcs[arc]);
      });
    }
  }

  [[nodiscard]] __device__ Label destination(const TrialPlan& plan, const Members& members,
                                             std::uint32_t salt) const {
    const Label* const labels = quench.slice.labels;
    if (plan.takes_fresh_label()) {
      const Label fresh = quench.state->next_label;
      __syncthreads();
      if (fresh == quench.capacity) return kNone;
      if (threadIdx.x == 0) {
        quench.volumes[fresh] = Mass{};
        ++quench.state->next_label;
      }
      return fresh;
    }
    std::uint64_t best = 0;
    for_each_arc_of([&](NodeId node) { return members.has(node); },
                    [&](NodeId node, Arc<A> arc) {
                      best = Largest()(best,
                                       plan.arc_rank(node, arc.head, labels[arc.head] != labels[node], salt));
                    });
    best = block_reduce(best, Largest());
    return best == 0 ? kNone : labels[static_cast<NodeId>(best)];
  }

  /// Adds this thread's part of the change of the cut. Returns the number of members.
  __device__ NodeId apply_edit(const TrialPlan& plan, std::uint32_t edit, std::int64_t& cut) const {
    const Slice<A>& slice = quench.slice;
    const Members members = members_of(plan, edit);
    const std::uint32_t salt = plan.salt(edit);
    const Label to = destination(plan, members, salt);
    const auto moves = [&](NodeId node) {
      return to != kNone && members.has(node) && slice.labels[node] != to && plan.takes(node, salt);
    };
    if (!published) {
      for_each_arc_of(moves, [&](NodeId node, Arc<A> arc) {
        const bool both = moves(arc.head);
        const Label head = slice.labels[arc.head];
        cut += std::int64_t{arc.weight} * (both ? 1 : 2) *
               (static_cast<int>(!both && head != to) - static_cast<int>(head != slice.labels[node]));
      });
    }
    __syncthreads();
    NodeId count = 0;
    std::int64_t arcs = 0;
    for (NodeId node = threadIdx.x; node < slice.nodes; node += kBlock) {
      count += members.has(node) ? 1 : 0;
      arcs += members.has(node) ? slice.degree(node) : 0;
      if (!moves(node)) continue;
      atomic_add(quench.volumes[slice.labels[node]], Mass{} - slice.masses[node]);
      atomic_add(quench.volumes[to], slice.masses[node]);
      slice.labels[node] = to;
    }
    arcs = block_reduce(arcs, Sum());
    if (threadIdx.x == 0) quench.state->arcs += static_cast<std::int64_t>(edit_work(slice.nodes, arcs));
    return block_reduce(count, Sum());
  }

  /// Returns 1 if this thread saw an edited node.
  [[nodiscard]] __device__ unsigned wake_around_edits(const TrialPlan& plan) const {
    const Slice<A>& slice = quench.slice;
    unsigned any = 0;
    const auto edited = [&](NodeId node) {
      if (slice.labels[node] == saved_labels[node]) return false;
      if (plan.move != Move::kNudge) slice.awake[node] = 1;
      any = 1;
      return true;
    };
    for_each_arc_of(edited, [&](NodeId node, Arc<A> arc) {
      if (slice.labels[arc.head] != slice.labels[node] &&
          !too_heavy_to_wake<A>(slice.masses[node], slice.masses[arc.head]))
        slice.awake[arc.head] = 1;
    });
    return any;
  }
};

}  // namespace modcsa::gpu
