// Trials (kernels/trial_rules.hpp) on the CPU. A journal undoes a trial, so its cost follows what it changed.
#pragma once

#include "cpu/quench.hpp"
#include "kernels/backend.hpp"
#include "kernels/forced_move.hpp"

namespace modcsa::cpu {

/// Lists the nodes that carry `label`.
void find_members(std::span<const Label> labels, Label label, std::vector<NodeId>& members);

template <class A>
class Walk {
 public:
  Walk(State<A>& state, Quench<A>& quench) : state_(state), quench_(quench) {}

  /// False if stopped first.
  bool run(Key key, const Step& step, MoveMix moves, std::span<const Partition* const> donors,
           const Stop& stop) {
    const bool published = step.action == Action::kTrial;
    state_.sleep_all();
    for (std::uint32_t trial = 0; trial < step.count && state_.arcs < step.arcs; ++trial) {
      const TrialPlan plan(key[trial], moves, static_cast<std::uint32_t>(donors.size()),
                           state_.graph->nodes(), published);
      const Label labels_before = state_.next_label;
      state_.gained = 0;
      state_.journal.clear();
      vary(plan, plan.copies() ? donors[plan.donor] : nullptr, published);
      if (published) {
        state_.wake_all();
      } else if (state_.journal.empty()) {
        continue;
      } else {
        wake_around_edits(plan);
      }
      state_.in_trial = !published;
      const bool settled = quench_.settle(plan.quench_key(), published ? Awake::kAll : Awake::kFew, stop);
      state_.in_trial = false;
      if (!published && state_.gained < plan.threshold(step.heat)) undo(labels_before);
      if (!settled || (trial % 16 == 15 && stop.requested())) return false;
    }
    return true;
  }

 private:
  void vary(const TrialPlan& plan, const Partition* donor, bool published) {
    const NodeId anchor = plan.anchor(state_.graph->nodes());
    std::size_t taken = 0;
    for (std::uint32_t edit = 0; taken <= plan.quota; ++edit) {
      if (donor != nullptr) {
        find_members(donor->labels,
                     published ? plan.copied_community(edit, donor->count) : donor->labels[anchor], members_);
      } else if (plan.move == Move::kNudge) {
        members_.assign(1, anchor);
      } else {
        find_members(state_.labels, state_.labels[anchor], members_);
      }
      taken += members_.size();
      std::uint64_t arcs = 0;
      for (const NodeId node : members_) arcs += state_.graph->neighbours(node).size();
      state_.arcs += edit_work(state_.graph->nodes(), arcs);
      const std::uint32_t salt = plan.salt(edit);
      const Label to = destination(plan, salt);
      if (to == kNone) continue;
      for (const NodeId node : members_) {
        if (state_.labels[node] != to && plan.takes(node, salt)) force(node, to);
      }
    }
  }

  Label destination(const TrialPlan& plan, std::uint32_t salt) {
    if (plan.takes_fresh_label()) return state_.next_label < state_.capacity ? state_.fresh_label() : kNone;
    const Label* const labels = state_.labels.data();
    std::uint64_t best = 0;
    for (const NodeId node : members_) {
      for (const Arc<A> arc : state_.graph->neighbours(node)) {
        best = std::max(best, plan.arc_rank(node, arc.head, labels[arc.head] != labels[node], salt));
      }
    }
    return best == 0 ? kNone : labels[static_cast<NodeId>(best)];
  }

  void force(NodeId node, Label to) {
    const Csr<A>& graph = *state_.graph;
    const Label from = state_.labels[node];
    const Proposal<A> move = forced_move(graph, state_.labels.data(), node, to, state_.terms);
    state_.gained +=
        2 * Score{current_gain<A>(state_.terms, move, graph.mass(node), state_.live(from), state_.live(to))};
    state_.journal.push_back({node, from});
    state_.relabel(node, to);
  }

  void wake_around_edits(const TrialPlan& plan) {
    const Csr<A>& graph = *state_.graph;
    const Label* const labels = state_.labels.data();
    std::uint8_t* const awake = state_.awake.data();
    for (const auto change : state_.journal) {
      const auto mass = graph.mass(change.node);
      const Label own = labels[change.node];
      if (plan.move != Move::kNudge) awake[change.node] = 1;
      for (const Arc<A> arc : graph.neighbours(change.node)) {
        awake[arc.head] |= static_cast<std::uint8_t>(state_.terms.wakes_inside || labels[arc.head] != own) &
                           static_cast<std::uint8_t>(!too_heavy_to_wake<A>(mass, graph.mass(arc.head)));
      }
    }
  }

  void undo(Label labels_before) {
    for (auto change = state_.journal.rbegin(); change != state_.journal.rend(); ++change) {
      state_.relabel(change->node, change->from);
    }
    state_.next_label = labels_before;
  }

  State<A>& state_;
  Quench<A>& quench_;
  std::vector<NodeId> members_;
};

}  // namespace modcsa::cpu
