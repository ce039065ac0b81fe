// Trials (kernels/trial_rules.hpp) on one block. A journal undoes a trial.
#pragma once

#include "quench.cuh"

namespace modcsa::gpu {

template <class A>
class Walk {
 public:
  __device__ Walk() : state_(shared<A>().state), edit_(shared<A>().edit) {}

  /// Makes the trial's next edit. After its last, the task is settling, unless nothing has changed.
  __device__ void make_edit() const {
    const bool published = state_.flow.step.action == Action::kTrial;
    update([&] { plan_edit(published); });
    const Gain penalty_before = published ? 0 : own_penalties();
    list_members();
    const Label to = edit_.plan.takes_fresh_label() ? edit_.fresh : neighbouring_label();
    if (to != kNone) move_members(to, published);
    __syncthreads();
    const bool last = state_.cursor.taken + edit_.members > edit_.plan.quota;
    if (published && last) Waker{state_}.set_all({}, state_.level.graph.nodes, true);
    if (!published && state_.journal_size > 0) {
      const Gain gained =
          penalty_before - own_penalties() - Gain{state_.terms.attraction} * wake_around_edit(to);
      if (__ballot_sync(kAllLanes, gained != 0) != 0) {
        const Gain all = warp_reduce(gained, Sum());
        if (lane() == 0) atomic_add(state_.gained, Score{all});
      }
    }
    update([&] {
      Cursor& cursor = state_.cursor;
      state_.arcs += edit_work(state_.level.graph.nodes, edit_.member_arcs);
      cursor.taken = last ? 0 : cursor.taken + edit_.members;
      cursor.edit = last ? 0 : cursor.edit + 1;
      read_clock(state_);
      if (!last) return;
      if (!published && state_.journal_size == 0) return next_trial();
      begin_sweeps(state_, {0, edit_.plan.quench_key(), kNone, Bath::kCold, !published},
                   published ? Awake::kAll : Awake::kFew);
    });
  }

  /// Keeps the quenched trial, or undoes it.
  __device__ void end_trial() const {
    const Workspace<A>& space = state_.space;
    const bool undone = state_.sweeps.in_trial && state_.gained < state_.threshold;
    ThreadGroup{}.for_each(state_.journal_size, [&](std::uint32_t index) {
      const NodeId node = space.journal[index];
      if (undone) relabel(node, space.saved[node]);
      space.saved[node] = kNone;
    });
    update([&] {
      if (undone) state_.next_label = state_.labels_before;
      next_trial();
    });
  }

 private:
  using Gain = typename A::Gain;

  __device__ void next_trial() const {
    const Step& step = state_.flow.step;
    state_.cursor.ended = ++state_.cursor.run >= step.count || state_.arcs >= step.arcs;
  }

  __device__ void plan_edit(bool published) const {
    const Cursor& cursor = state_.cursor;
    const NodeId nodes = state_.level.graph.nodes;
    const TrialPlan plan(state_.task.key[state_.flow.salt][cursor.run], state_.task.moves, state_.donor_count,
                         nodes, published);
    if (cursor.edit == 0) {
      state_.labels_before = state_.next_label;
      state_.journal_size = 0;
      state_.gained = 0;
      state_.threshold = state_.flow.step.heat == 0 ? 0 : plan.threshold(state_.flow.step.heat);
    }
    const Label* const labels = plan.copies()               ? state_.donors[plan.donor].labels
                                : plan.move == Move::kNudge ? nullptr
                                                            : state_.level.labels;
    const NodeId anchor = plan.anchor(nodes);
    const Label label = published && plan.copies()
                            ? plan.copied_community(cursor.edit, state_.donors[plan.donor].count)
                        : labels == nullptr ? anchor
                                            : labels[anchor];
    const bool fresh = plan.takes_fresh_label() && state_.next_label < state_.capacity;
    if (fresh) clear_row<A>(state_.terms, state_.volume_row(state_.next_label));
    edit_ = {plan, labels, label, fresh ? state_.next_label++ : kNone, plan.salt(cursor.edit), 0, 0, 0};
  }

  /// This thread's part of the sum over all communities.
  [[nodiscard]] __device__ Gain own_penalties() const {
    Gain sum = 0;
    ThreadGroup{}.for_each(state_.next_label,
                           [&](Label label) { sum += A::own_penalty(state_.terms, state_.volume(label)); });
    return sum;
  }

  __device__ void list_members() const {
    const auto add = [&](NodeId node) {
      const ArcIndex* const offsets = state_.level.graph.offsets;
      atomicAdd(&edit_.member_arcs, offsets[node + 1] - offsets[node]);
      state_.space.list[atomicAdd(&edit_.members, 1U)] = node;
    };
    const Label* const labels = edit_.labels;
    const Label label = edit_.label;
    if (labels != nullptr) {
      ThreadGroup{}.for_each(state_.level.graph.nodes, [&](NodeId node) {
        if (labels[node] == label) add(node);
      });
    } else if (thread_index() == 0) {
      add(label);
    }
    __syncthreads();
  }

  [[nodiscard]] __device__ Label neighbouring_label() const {
    const Level<A> level = state_.level;
    unsigned long long best = 0;
    ThreadGroup{}.for_each_row(
        edit_.members, [&](std::uint32_t index) { return row_of(level, state_.space.list[index]); },
        [&](const Row& row, unsigned width) {
          row.for_each_arc(width, [&](ArcIndex arc) {
            const NodeId head = level.graph.arcs[arc].head;
            best = Largest()(best, static_cast<unsigned long long>(edit_.plan.arc_rank(
                                       row.node, head, level.labels[head] != row.label, edit_.salt)));
          });
        });
    if (__ballot_sync(kAllLanes, best != 0) != 0) {
      best = warp_reduce(best, Largest());
      if (lane() == 0) atomicMax(&edit_.best_arc, best);
    }
    __syncthreads();
    return edit_.best_arc == 0 ? kNone : level.labels[static_cast<NodeId>(edit_.best_arc)];
  }

  __device__ void relabel(NodeId node, Label to) const {
    const auto mass = state_.mass(node);
    Label& label = state_.level.labels[node];
    atomic_remove_mass<A>(state_.terms, state_.volume_row(label), mass);
    atomic_add_mass<A>(state_.terms, state_.volume_row(to), mass);
    label = to;
  }

  __device__ void move_members(Label to, bool published) const {
    ThreadGroup{}.for_each(edit_.members, [&](std::uint32_t index) {
      const NodeId node = state_.space.list[index];
      const Label from = state_.level.labels[node];
      if (from == to || !edit_.plan.takes(node, edit_.salt)) return;
      if (!published) journal(state_, node, from);
      relabel(node, to);
    });
  }

  /// Returns this thread's part of the change of the cut.
  [[nodiscard]] __device__ typename A::Weight wake_around_edit(Label to) const {
    const Level<A> level = state_.level;
    const Label* const saved = state_.space.saved;
    const Waker wake(state_);
    typename A::Weight cut = 0;
    const auto open = [&](std::uint32_t index) {
      const NodeId node = state_.space.journal[index];
      return Row{level.graph.offsets[node], level.graph.offsets[node + 1], node, saved[node]};
    };
    ThreadGroup{}.for_each_row(state_.journal_size, open, [&](const Row& row, unsigned width) {
      if (row.leads(width) && edit_.plan.move != Move::kNudge) wake(row.node);
      row.for_each_arc(width, [&](ArcIndex index) {
        const Arc<A> arc = level.graph.arcs[index];
        const Label now = level.labels[arc.head];
        const Label before = saved[arc.head];
        // An arc between two edited nodes is seen from both ends.
        cut += before != kNone
                   ? -arc.weight * static_cast<int>(before != row.label)
                   : 2 * arc.weight * (static_cast<int>(now != to) - static_cast<int>(now != row.label));
        if ((state_.terms.wakes_inside || now != to) &&
            !too_heavy_to_wake<A>(state_.mass(row.node), state_.mass(arc.head)))
          wake(arc.head);
      });
    });
    return cut;
  }

  TaskState<A>& state_;
  Edit& edit_;
};

}  // namespace modcsa::gpu
