// The per-node delta-Q kernel: each pending node of a window finds its best move, in time linear in its
// degree.
//
// A team of lanes sums a node's links by label in a hash table in shared memory. Four or eight lanes serve a
// light node, and a warp a heavy one. A warp leaves to its block a node whose labels overflow its table, or
// that would hold up the window. A hub takes the first block, and the task's tally.
#pragma once

#include "state.cuh"

namespace modcsa::gpu {

inline constexpr ArcIndex kLightDegree = 4 * kSlotsOfLane;
/// The labels of a node that is no hub fill two thirds of a block's table at most, and distant ones a
/// twelfth.
inline constexpr ArcIndex kHubDegree = 2048;

/// Where one window's lists lie.
template <class A>
struct Window {
  WindowCounts& counts;

  static __device__ const WindowTerms<A>& terms() { return shared<A>().terms; }

  [[nodiscard]] __device__ std::uint32_t count() const { return counts.light + counts.heavy; }
  /// An entry of the list of light or of heavy nodes: an offset from the base.
  [[nodiscard]] __device__ std::uint16_t& pending(bool heavy, std::uint32_t index) const {
    if (terms().near && index < kSharedPending) return shared<A>().pending[heavy ? 1 : 0][index];
    return shared<A>().state.space.pending[heavy ? terms().size - 1 - index : index];
  }
  /// A round lists its light nodes, its heavy ones, and the hubs among those once more.
  [[nodiscard]] __device__ NodeId& of_round(unsigned list, std::uint32_t index) const {
    const TaskState<A>& state = shared<A>().state;
    return state.space.list[list * groups_of(state.level.graph.nodes) + index];
  }
  [[nodiscard]] __device__ NodeId node(bool heavy, std::uint32_t index) const {
    return terms().is_round ? of_round(heavy ? 1 : 0, index) : terms().base + pending(heavy, index);
  }
  /// By offset: the last pass of the commit in which an earlier neighbour moved.
  [[nodiscard]] __device__ std::uint16_t* stale() const {
    return terms().near && terms().size <= kSharedWindow ? shared<A>().stale : shared<A>().state.space.stale;
  }
  [[nodiscard]] __device__ bool is_small() const { return terms().near && count() <= kSharedMovers; }
  [[nodiscard]] __device__ Mover<A>* movers() const {
    return is_small() ? shared<A>().movers : shared<A>().state.space.movers;
  }
  [[nodiscard]] __device__ std::uint32_t buckets() const {
    return is_small() ? kSharedBuckets : terms().size;
  }
  [[nodiscard]] __device__ typename A::Cell* flows() const {
    return is_small() ? shared<A>().flows : shared<A>().state.space.flows;
  }
};

template <class A>
class Proposer {
 public:
  __device__ explicit Proposer(const Window<A>& window) : window_(window), state_(shared<A>().state) {}

  /// It ends with a barrier of the block.
  __device__ void by_teams(ThreadGroup group) const {
    for (std::uint32_t item = group.warp();; item += group.warps()) {
      const std::uint32_t light = window_.counts.light;
      const std::uint32_t heavy = window_.counts.heavy;
      const unsigned shift = light <= 4 * group.warps() ? 3 : 2;
      const unsigned teams = kWarp >> shift;
      if (item >= heavy && (item - heavy) * teams >= light) break;
      const std::uint32_t index = item < heavy ? item : (item - heavy) * teams + (lane() >> shift);
      const Row row =
          item < heavy || index < light ? row_of(state_.level, window_.node(item < heavy, index)) : Row{};
      if (is_hub(row)) continue;
      const bool done = !holds_up(row, group) && by_team(row, item < heavy ? kWarp : 1U << shift);
      if (!done && lane() == 0) next_left(row.node) = atomicExch(&shared<A>().first_left, row.node);
    }
    __syncthreads();
  }

  /// The nodes that the block's warps have left to it, and on the first block the hubs.
  __device__ void by_blocks(ThreadGroup group) const {
    const WindowCounts& counts = window_.counts;
    const bool has_hubs = group.block == 0 && counts.hubs > 0;
    if (!has_hubs && shared<A>().first_left == kNone) return;
    const bool is_round = window_.terms().is_round;
    std::uint32_t listed = !has_hubs ? 0 : is_round ? counts.hubs : counts.heavy;
    MODCSA_ROLLED
    for (NodeId left = shared<A>().first_left; left != kNone || listed > 0;) {
      const bool is_left = left != kNone;
      listed -= is_left ? 0 : 1;
      const NodeId node = is_left    ? left
                          : is_round ? window_.of_round(2, listed)
                                     : window_.node(true, listed);
      if (is_left) left = next_left(node);
      const Row row = row_of(state_.level, node);
      if (is_left || is_hub(row)) by_block(row);
    }
    __syncthreads();  // All have read the window's terms before the next window's replace them.
  }

 private:
  using Weight = typename A::Weight;
  using Context = typename Choice<A>::Context;

  static __device__ bool is_hub(const Row& row) { return row.end - row.begin > kHubDegree; }
  /// Whether a warp would take longer than a block, and far longer than the others. Fewer than three nodes
  /// for each block can do so.
  [[nodiscard]] __device__ bool holds_up(const Row& row, ThreadGroup group) const {
    const ArcIndex degree = row.end - row.begin;
    return degree > 8 * kWarp && degree * (group.warps() / 8) > window_.counts.arcs;
  }
  /// The nodes that are left to a block form a chain.
  [[nodiscard]] __device__ NodeId& next_left(NodeId node) const { return state_.space.firsts[node]; }

  [[nodiscard]] __device__ Context context_of(const Row& row) const {
    const WindowTerms<A>& terms = window_.terms();
    return {state_.terms, row.node == kNone ? typename A::Mass{} : state_.mass(row.node),
            terms.heat,   terms.salt,
            row.node,     terms.bath};
  }
  [[nodiscard]] __device__ Choice<A> first_choice(const Context& context, bool leads) const {
    return leads ? Choice<A>::alone(context, window_.terms().next_label < state_.capacity)
                 : Choice<A>::nothing();
  }

  static __device__ unsigned first_slot(Label label) { return label * 0x9E3779B1U >> 25U; }

  static __device__ bool is_in_table(Label label, unsigned width) {
    const Label* const table = shared<A>().labels + (thread_index() & ~(width - 1)) * kSlotsOfLane;
    MODCSA_ROLLED
    for (unsigned probe = 0; probe < kLightDegree; ++probe) {
      const Label held = table[(first_slot(label) + probe) & (kSlotsOfLane * width - 1)];
      if (held == label || held == kNone) return held == label;
    }
    return false;
  }

  /// Calls body(label) on this thread's share of the labels to which the node may move without a link.
  template <class Body>
  __device__ void for_each_distant(const Row& row, unsigned first, unsigned stride, const Body& body) const {
    if constexpr (A::kGeneral) {
      const WindowTerms<A>& terms = window_.terms();
      if (terms.bath != Bath::kCold || row.node == kNone) return;
      const DistantLabels distant(state_.terms, A::load(state_.volume(row.label)), terms.next_label,
                                  scramble(row.node, terms.salt));
      MODCSA_ROLLED
      for (Label index = first; index < distant.count; index += stride) {
        if (distant[index] != row.label) body(distant[index]);
      }
    }
  }

  /// Adds the link to the team's table. `claimed` lists the last slots that this lane opened. False if there
  /// is no room.
  static __device__ bool add_link(Label label, Weight weight, unsigned width, std::uint32_t& claimed) {
    const unsigned slots = kSlotsOfLane * width;
    const unsigned table = (thread_index() & ~(width - 1)) * kSlotsOfLane;
    for (unsigned probe = 0, slot = first_slot(label); probe < kLightDegree; ++probe, ++slot) {
      slot &= slots - 1;
      const Label held = atomicCAS(&shared<A>().labels[table + slot], kNone, label);
      if (held != kNone && held != label) continue;
      atomic_add(shared<A>().links[table + slot], weight);
      if (held == kNone) claimed = claimed << 8U | (slot + 1);
      return true;
    }
    return false;
  }

  /// On a warp: the quick test of cannot_gain.
  [[nodiscard]] __device__ bool is_held(const Context& context, const Row& row) const {
    Weight lead = 0;
    row.for_each_link(state_.level.graph.arcs, state_.level.labels, kWarp,
                      [&](Label label, Weight weight) { lead += label == row.label ? weight : -weight; });
    return cannot_gain<A>(context.terms, warp_reduce(lead, Sum()), context.mass,
                          state_.volume(row.label) - context.mass);
  }

  /// False if the node's labels overflow the table, which only a warp's can.
  [[nodiscard]] __device__ bool by_team(const Row& row, unsigned width) const {
    if constexpr (!A::kGeneral) {
      if (width == kWarp && row.end - row.begin > 2 * kWarp && window_.terms().bath == Bath::kCold &&
          is_held(context_of(row), row))
        return true;
    }
    std::uint32_t claimed = 0;
    bool fits = true;
    Weight inside = 0;
    row.for_each_link(state_.level.graph.arcs, state_.level.labels, width, [&](Label label, Weight weight) {
      if (label == row.label) {
        inside += weight;
      } else {
        fits = fits && add_link(label, weight, width, claimed);
      }
    });
    fits = __ballot_sync(kAllLanes, !fits) == 0;
    __syncwarp();
    Choice<A> best = first_choice(context_of(row), row.leads(width));
    Weight best_link = 0;  // It takes fewer registers than the pull that follows from it.
    for_each_distant(row, lane() & (width - 1), width, [&](Label label) {
      if (!fits || is_in_table(label, width)) return;
      const Context context = context_of(row);
      best.offer(context, Choice<A>::of(context, label, 0, state_.volume(label)));
    });
    if (A::kGeneral) __syncwarp();
    // A lane may have opened more slots than it can list, so a warp deals them out afresh.
    if (row.end - row.begin > kSlotsOfLane * kWarp) {
      claimed = 0;
      for (unsigned slot = lane(); slot < kSlotsOfLane * kWarp; slot += kWarp) {
        if (shared<A>().labels[(thread_index() - lane()) * kSlotsOfLane + slot] != kNone)
          claimed = claimed << 8U | (slot + 1);
      }
    }
    for (; claimed != 0; claimed >>= 8U) {
      const unsigned slot = (thread_index() & ~(width - 1)) * kSlotsOfLane + (claimed & 0xFFU) - 1;
      const Label label = shared<A>().labels[slot];
      const Context context = context_of(row);
      if (fits)
        best.offer(context, Choice<A>::of(context, label, shared<A>().links[slot], state_.volume(label)));
      best_link = best.label == label ? shared<A>().links[slot] : best_link;
      shared<A>().labels[slot] = kNone;
      shared<A>().links[slot] = 0;
    }
    __syncwarp();
    if (!fits) return false;
    inside = warp_reduce(inside, Sum(), width);
    const Label winner = winner_of(row, best, width);
    if (best.label == winner && winner != kNone) {
      best.pull = context_of(row).pull(winner, winner == kFreshLabel ? 0 : best_link);
      conclude(context_of(row), row, best, inside);
    }
    return true;
  }

  /// Where a block sums the node's links to a label: in all its teams' tables as one, unless it is a hub.
  [[nodiscard]] __device__ Weight& link_of_block(const Row& row, Label label) const {
    if (is_hub(row)) return state_.space.tally[label];
    for (unsigned slot = (label * 0x9E3779B1U >> 16U) * kSlotsOfBlock >> 16U;;
         slot = slot + 1 == kSlotsOfBlock ? 0 : slot + 1) {
      const Label held = atomicCAS(&shared<A>().labels[slot], kNone, label);
      if (held == kNone || held == label) return shared<A>().links[slot];
    }
  }

  __device__ void by_block(const Row& row) const {
    const auto for_each_arc = [&](const auto& body) {
      const Level<A>& level = state_.level;
      for (ArcIndex arc = row.begin + thread_index(); arc < row.end; arc += kTaskBlock)
        body(level.labels[level.graph.arcs[arc].head], level.graph.arcs[arc].weight);
    };
    for_each_arc([&](Label label, Weight weight) { atomic_add(link_of_block(row, label), weight); });
    __syncthreads();
    Choice<A> best = first_choice(context_of(row), true);
    const auto offer = [&](Label label) {
      const Context context = context_of(row);
      if (label != row.label)
        best.offer(context, Choice<A>::of(context, label, link_of_block(row, label), state_.volume(label)));
    };
    for_each_arc([&](Label label, Weight) { offer(label); });
    for_each_distant(row, thread_index(), kTaskBlock, offer);
    // Several lanes may hold the winner.
    const auto first_winner = [&] {
      return lowest_bit(__ballot_sync(kAllLanes, best.label == winner_of(row, best, kWarp)));
    };
    if (lane() == first_winner()) shared<A>().choices[thread_index() / kWarp] = {best.value, 0, best.label};
    __syncthreads();
    if (thread_index() < kWarp) {
      best = shared<A>().choices[lane() % kTaskWarps];
      if (lane() == first_winner() && best.label != kNone) {
        best.pull =
            context_of(row).pull(best.label, best.label == kFreshLabel ? 0 : link_of_block(row, best.label));
        conclude(context_of(row), row, best, link_of_block(row, row.label));
      }
    }
    __syncthreads();
    if (is_hub(row)) for_each_arc([&](Label label, Weight) { state_.space.tally[label] = 0; });
    clear_tables<A>();
    __syncthreads();
  }

  /// The label of the team's best choice.
  [[nodiscard]] __device__ Label winner_of(const Row& row, Choice<A> best, unsigned width) const {
    const Context context = context_of(row);
    MODCSA_ROLLED
    for (unsigned distance = width / 2; distance > 0; distance /= 2)
      best.offer(context,
                 {shuffle(best.value, lane() ^ distance), 0, shuffle(best.label, lane() ^ distance)});
    return best.label;
  }

  __device__ void conclude(const Context& context, const Row& row, const Choice<A>& best,
                           Weight inside) const {
    const auto own = state_.volume(row.label);
    const Proposal<A> proposal = best.against(context, Choice<A>::staying(context, row.label, inside, own));
    if (proposal.target == kNone) return;
    if (context.bath == Bath::kBorder || window_.terms().is_round) Waker{state_}(row.node);
    if (proposal.target == kUndecided) return;
    if (window_.terms().is_round) return list_in_round(row.node, proposal.target);
    const auto joined = proposal.target == kFreshLabel ? typename A::Mass{} : state_.volume(proposal.target);
    window_.movers()[atomicAdd(&window_.counts.movers, 1U)] = {
        current_gain<A>(context.terms, proposal, context.mass, own, joined),
        context.mass,
        row.label,
        proposal.target,
        kNone,
        static_cast<std::uint16_t>(row.node - window_.terms().base),
        {true, true}};
  }

  __device__ void list_in_round(NodeId node, Label target) const {
    if (target == kFreshLabel || window_.terms().manner.checked) {
      atomicAdd(&window_.counts.held, 1U);
      return;
    }
    NodeId* const entry = state_.space.ranks + 2 * std::size_t{atomicAdd(&window_.counts.movers, 1U)};
    entry[0] = node;
    entry[1] = target;
  }

  Window<A> window_;
  const TaskState<A>& state_;
};

}  // namespace modcsa::gpu
