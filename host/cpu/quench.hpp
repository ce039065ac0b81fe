// Quenches and reheats on the CPU: rounds on a large level, and the windows of kernels/quench_rules.hpp.
#pragma once

#include <array>
#include <cstring>
#include <utility>

#include "cpu/rounds.hpp"
#include "kernels/backend.hpp"

namespace modcsa::cpu {

template <class A>
class Quench {
 public:
  Quench(State<A>& state, Workers<A>& workers) : state_(state), workers_(workers) {}

  /// Sweeps until no node is awake. False if stopped first. Without a step it takes no rounds.
  bool settle(Key key, Awake awake, const Stop& stop, std::uint32_t sweeps = kNone,
              const Step* step = nullptr) {
    begin(awake, step);
    for (std::uint32_t index = 0; index < sweeps; ++index) {
      if (!sweep<Bath::kCold>(key, index, sweeps, 0, stop)) break;
      if (stopped_) return false;
    }
    return true;
  }

  /// Gives every node one turn at the temperature, stale nodes included.
  bool heat(Key key, std::uint32_t sweeps, Score heat, const Stop& stop) {
    for (std::uint32_t index = 0; index < sweeps; ++index) {
      state_.wake_all();
      awake_ = state_.graph->nodes();
      for (std::uint32_t round = 0;
           sweep_windows<Bath::kHot>(key[index][round], static_cast<Gain>(heat), stop); ++round) {
        if (stopped_) return false;
      }
      if (stop.requested()) return false;
    }
    return true;
  }

  bool reheat(Key key, const Step& step, const Stop& stop) {
    state_.wake_all();
    begin(Awake::kAll, &step);
    const auto fall = static_cast<Gain>(step.heat / std::max(step.count, 1U));
    moved_ = true;
    for (std::uint32_t index = 0; index < step.count && std::exchange(moved_, false); ++index) {
      sweep<Bath::kBorder>(key, index, step.count, border_heat(fall, index, step.count), stop);
      if (stopped_) return false;
    }
    return true;
  }

 private:
  using Gain = typename A::Gain;
  using Change = typename State<A>::Change;
  static constexpr std::uint64_t kArcsBetweenPolls = 1U << 14U;

  void begin(Awake awake, const Step* step) {
    const Csr<A>& graph = *state_.graph;
    first_awake_ = awake;
    awake_ = expected_awake(graph.nodes(), awake);
    in_rounds_ = step != nullptr && begins_in_rounds(graph.nodes(), graph.arcs.size(), step->large_level);
    checked_ = in_rounds_ && step->checked;
  }

  /// False if no further one is needed.
  template <Bath kBath>
  bool sweep(Key key, std::uint32_t index, std::uint32_t sweeps, Gain heat, const Stop& stop) {
    if (!in_rounds_) return sweep_windows<kBath>(key[index], heat, stop);
    const Csr<A>& graph = *state_.graph;
    const RoundManner manner =
        manner_of(checked_, index, sweeps, first_awake_, state_.next_label == graph.nodes());
    const RoundCounts counts = rounds_.template sweep<kBath>(key[index], heat, manner, stop);
    const bool may_leave = kBath == Bath::kCold && may_leave_awake(first_awake_, sweeps);
    const NextSweep next = after_rounds(counts, index, heat > 0, may_leave, graph.arcs.size());
    in_rounds_ = next == NextSweep::kRounds;
    awake_ = counts.pending;
    moved_ = counts.moved + counts.held > 0;
    stopped_ = stop.requested();
    return stopped_ || (counts.pending > 0 && next != NextSweep::kNone);
  }

  template <Bath kBath>
  bool sweep_windows(Key key, Gain heat, const Stop& stop) {
    const SweepOrder order(state_.graph->nodes(), std::exchange(awake_, 0), key);
    stopped_ = false;
    for (std::uint32_t turn = 0; turn < order.windows && !stopped_; ++turn) {
      const NodeId base = order.base(turn);
      const std::uint32_t count = gather(order, base);
      if (count == 0) continue;
      awake_ += count;
      const std::uint64_t before = state_.arcs;
      window<kBath>(order, base, count, heat);
      if (before / kArcsBetweenPolls != state_.arcs / kArcsBetweenPolls) stopped_ = stop.requested();
    }
    return awake_ > 0;
  }

  /// Lists the window's awake nodes in commit order, and puts them to sleep.
  std::uint32_t gather(const SweepOrder& order, NodeId base) {
    std::uint8_t* const awake = state_.awake.data() + base;
    std::uint16_t* const pending = pending_.data();
    std::uint32_t count = 0;
    if (std::memchr(awake, 1, order.size) == nullptr) return 0;
    for (std::uint32_t position = 0; position < order.size; position += 8) {
      const std::uint32_t group = position ^ (order.shuffle & ~7U);
      std::uint64_t flags = 0;
      std::memcpy(&flags, awake + group, sizeof flags);
      if (flags == 0) continue;
      for (std::uint32_t low = 0; low < 8; ++low) {
        const std::uint32_t offset = group | (low ^ (order.shuffle & 7U));
        pending[count] = static_cast<std::uint16_t>(offset);
        count += awake[offset];
      }
      std::memset(awake + group, 0, 8);
      std::memset(stale_.data() + group, 0, 8);
    }
    return count;
  }

  template <Bath kBath>
  Proposer<A, kBath, Tally<A>> proposer(Conditions<A> conditions, int worker) {
    workers_[worker].tally.reserve(conditions.labels);
    return {state_, conditions, workers_[worker].tally, workers_[worker].offers};
  }

  template <Bath kBath>
  MODCSA_KERNEL void propose_ahead(Conditions<A> conditions, NodeId base, std::size_t begin, std::size_t end,
                                   int worker) {
    auto propose = proposer<kBath>(conditions, worker);
    for (std::size_t index = begin; index < end; ++index)
      proposals_[index] = propose(base + pending_[index], state_.graph->neighbours(base + pending_[index]));
  }

  template <Bath kBath>
  void window(const SweepOrder& order, NodeId base, std::uint32_t count, Gain heat) {
    const Conditions<A> conditions{heat, order.salt, state_.next_label};
    // Other threads propose ahead, unless so many nodes are going stale that their work would be lost.
    const int threads = count >= 128 && !crowded_ ? workers_.threads_for(state_.graph->arcs.size()) : 1;
    if (threads > 1) {
      parallel_ranges(threads, count, 64, [&](std::size_t begin, std::size_t end, int worker) {
        propose_ahead<kBath>(conditions, base, begin, end, worker);
      });
    }
    commit_all<kBath>(conditions, base, order.size, count, threads > 1);
  }

  template <Bath kBath>
  MODCSA_KERNEL void commit_all(Conditions<A> conditions, NodeId base, std::uint32_t size,
                                std::uint32_t count, bool ahead) {
    const auto rows = state_.graph->arcs.view();
    auto propose = proposer<kBath>(conditions, 0);
    changed_count_ = 0;
    const std::uint16_t* const pending = pending_.data();
    std::uint32_t visits = 0;
    std::uint64_t arcs = 0;
    for (std::uint32_t index = 0; index < count; ++index) {
      const NodeId node = base + pending[index];
      if (stale_[pending[index]] != 0) {
        state_.awake[node] = 1;
        continue;
      }
      if (index + 4 < count) __builtin_prefetch(rows[base + pending[index + 4]].words);
      const auto row = rows[node];
      ++visits;
      arcs += row.size();
      const Proposal<A> proposal = ahead ? proposals_[index] : propose(node, row);
      if (kBath == Bath::kBorder) state_.awake[node] |= static_cast<std::uint8_t>(proposal.target != kNone);
      if (proposal.target != kNone && proposal.target != kUndecided)
        commit<kBath>(node, proposal, base, size);
    }
    for (std::uint32_t index = 0; index < changed_count_; ++index) state_.freeze(changed_[index]);
    moved_ = moved_ || changed_count_ > 0;
    state_.visits += visits;
    state_.arcs += arcs;
    crowded_ = 3 * visits < 2 * count;
  }

  template <Bath kBath>
  void commit(NodeId node, const Proposal<A>& proposal, NodeId base, std::uint32_t size) {
    const Csr<A>& graph = *state_.graph;
    const Label* const labels = state_.labels.data();
    std::uint8_t* const awake = state_.awake.data();
    const bool fresh = proposal.target == kFreshLabel;
    const auto mass = graph.mass(node);
    const Label from = labels[node];
    const Gain gain = current_gain<A>(state_.terms, proposal, mass, state_.live(from),
                                      fresh ? typename A::Mass{} : state_.live(proposal.target));
    if (gain <= 0 || (fresh && state_.next_label == state_.capacity)) {
      awake[node] = 1;
      return;
    }
    const Label to = fresh ? state_.fresh_label() : proposal.target;
    state_.move(node, to);
    changed_[changed_count_++] = {node, from};

    std::uint8_t* const stale = stale_.data();
    const bool inside_too = state_.terms.wakes_inside;
    const auto mark = [&](auto wakes) {
      for (const Arc<A> arc : graph.neighbours(node)) {
        stale[std::min(arc.head - base, size)] = 1;
        if (kBath != Bath::kHot)
          awake[arc.head] |=
              static_cast<std::uint8_t>(inside_too || labels[arc.head] != to) & wakes(arc.head);
      }
    };
    if (state_.in_trial) {
      state_.gained += 2 * Score{gain};
      state_.journal.push_back({node, from});
      mark([mass, terms = graph.terms, masses = graph.masses.data()](NodeId head) {
        return static_cast<std::uint8_t>(!too_heavy_to_wake<A>(mass, A::at(terms, masses, head)));
      });
    } else {
      mark([](NodeId) { return std::uint8_t{1}; });
    }
  }

  State<A>& state_;
  Workers<A>& workers_;
  Rounds<A> rounds_{state_, workers_};
  Scratch<std::uint16_t> pending_ = Scratch<std::uint16_t>(kLargestWindow + 1);
  std::array<std::uint8_t, kLargestWindow + 1> stale_{};  ///< The entry past the window takes outside marks.
  Scratch<Change> changed_ = Scratch<Change>(kLargestWindow);
  Scratch<Proposal<A>> proposals_ = Scratch<Proposal<A>>(kLargestWindow);
  std::uint32_t changed_count_ = 0;
  NodeId awake_ = 0;  ///< In the last sweep.
  Awake first_awake_ = Awake::kAll;
  bool in_rounds_ = false;
  bool checked_ = false;
  bool moved_ = false;
  bool crowded_ = false;
  bool stopped_ = false;
};

}  // namespace modcsa::cpu
