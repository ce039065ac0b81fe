// The rounds of kernels/round_rules.hpp on the CPU.
#pragma once

#include <cstring>

#include "cpu/propose.hpp"
#include "kernels/lookahead.hpp"
#include "kernels/round_rules.hpp"
#include "support/stop.hpp"

namespace modcsa::cpu {

template <class A>
class Rounds {
 public:
  Rounds(State<A>& state, Workers<A>& workers) : state_(state), workers_(workers) {}

  /// After a stop, the remaining nodes miss their turn.
  template <Bath kBath>
  RoundCounts sweep(Key key, typename A::Gain heat, RoundManner manner, const Stop& stop) {
    const Csr<A>& graph = *state_.graph;
    const Conditions<A> conditions{heat, key[0].word(), state_.next_label};
    const Lookahead<A, Label> lookahead(graph, state_.labels.data());
    RoundCounts counts{};
    manner_ = manner;
    for (std::uint32_t round = 0; round < kRounds; ++round) {
      const int threads = workers_.threads_for(graph.arcs.size());
      if (std::ssize(lists_) < threads) lists_.resize(threads);
      const std::uint32_t pending = gather(round, conditions.salt, threads);
      counts.pending += pending;
      const std::size_t grain = row_grain(graph) / (threads > 1 ? 2 : 1) + 1;
      counts.arcs += parallel_sum_by_worker(threads, grain, [&](std::span<const NodeId> nodes, int worker) {
        if (stop.requested()) return std::uint32_t{0};
        std::uint32_t arcs = 0;
        workers_[worker].with_tally(
            conditions.labels, lookahead.scattered(), [&]<class AnyTally>(AnyTally& tally) {
              const Proposer<A, kBath, AnyTally> propose(state_, conditions, tally, workers_[worker].offers);
              arcs = decide(nodes, propose, lookahead, lists_[worker]);
            });
        return arcs;
      });
      const std::uint32_t moved = move_all(threads, counts.held);
      counts.moved += moved;
      most_move_ = 3 * moved > pending;
    }
    state_.visits += counts.pending;
    state_.arcs += counts.arcs;
    return counts;
  }

 private:
  struct Move {
    NodeId node;
    Label to;
  };
  struct Change {
    NodeId node;
    Label label;
    bool joins;
  };
  /// What one thread has decided in a round.
  struct alignas(64) List {
    std::vector<Move> moves;
    std::uint32_t held = 0;
    std::size_t held_now = 0;                  ///< By a constraint. They lie at the end of the moves.
    std::vector<std::vector<Change>> changes;  ///< By the shard of their label.
  };

  /// Lists the round's awake nodes, and puts them to sleep.
  std::uint32_t gather(std::uint32_t round, std::uint32_t salt, int threads) {
    const std::size_t groups = groups_of(state_.graph->nodes());
    resize_discarding(pending_, groups);
    ranges_.resize((groups + kGroupsOfRange - 1) / kGroupsOfRange);
    return parallel_sum(threads, groups, kGroupsOfRange, [&](std::size_t begin, std::size_t end) {
      std::uint8_t* const awake = state_.awake.data();
      NodeId* const pending = pending_.data() + begin;
      const std::uint8_t stays = manner_.all_awake ? 1 : 0;
      std::uint32_t count = 0;
      for (auto group = static_cast<std::uint32_t>(begin); group < end; ++group) {
        std::uint64_t flags = 0;
        static_assert(sizeof flags == kRounds);
        std::memcpy(&flags, awake + std::size_t{group} * kRounds, sizeof flags);
        if (flags == 0) continue;
        const NodeId node = node_of_round(group, round, salt);
        pending[count] = node;
        count += awake[node];
        awake[node] &= stays;
      }
      ranges_[begin / kGroupsOfRange] = count;
      return count;
    });
  }

  /// The total of part(nodes, worker) over the pending nodes, in shares of at most `grain`.
  template <class Part>
  std::uint32_t parallel_sum_by_worker(int threads, std::size_t grain, const Part& part) {
    shares_.clear();
    for (std::size_t range = 0; range < ranges_.size(); ++range) {
      const std::span<const NodeId> nodes(pending_.data() + range * kGroupsOfRange, ranges_[range]);
      for (std::size_t first = 0; first < nodes.size(); first += grain)
        shares_.push_back(nodes.subspan(first, std::min(grain, nodes.size() - first)));
    }
    std::atomic<std::uint32_t> total = 0;
    parallel_ranges(threads, shares_.size(), 1, [&](std::size_t share, std::size_t, int worker) {
      total += part(shares_[share], worker);
    });
    return total;
  }

  /// Returns the arcs read.
  template <class Propose>
  MODCSA_KERNEL std::uint32_t decide(std::span<const NodeId> nodes, Propose propose,
                                     const Lookahead<A, Label> lookahead, List& list) {
    const auto rows = state_.graph->arcs.view();
    const Label* const labels = state_.labels.data();
    std::uint8_t* const awake = state_.awake.data();
    const bool wakes = manner_.wakes_neighbours();
    const bool inside_too = state_.terms.wakes_inside;
    // While most nodes move, communities are small and many, and few can be ruled out by their links alone.
    const bool fetches_volumes = lookahead.scattered() && most_move_;
    std::uint32_t arcs = 0;
    for (std::size_t index = 0; index < nodes.size(); ++index) {
      lookahead(index, nodes.size(), [nodes](std::size_t place) { return nodes[place]; });
      if (fetches_volumes && index + 2 < nodes.size()) {
        for (const Arc<A> arc : rows[nodes[index + 2]]) state_.prefetch_volume(labels[arc.head]);
      }
      const NodeId node = nodes[index];
      const auto row = rows[node];
      arcs += row.size();
      const Label target = propose(node, row).target;
      if (target == kNone) continue;
      store_shared(awake[node], std::uint8_t{1});
      if (target == kUndecided) continue;
      if (target == kFreshLabel || manner_.checked) {
        ++list.held;
        continue;
      }
      list.moves.push_back({node, target});
      if (!wakes) continue;
      const Label asleep = inside_too ? kNone : target;
      // The row and its labels are still in the cache. The node stands in for a head that may sleep on.
      for (const Arc<A> arc : row)
        store_shared(awake[choose(labels[arc.head] != asleep, arc.head, node)], std::uint8_t{1});
    }
    return arcs;
  }

  /// Returns how many did.
  std::uint32_t move_all(int threads, std::uint32_t& held) {
    if constexpr (A::kGeneral) {
      if (state_.terms.min_size > 1) hold_back_leavers();
      if (state_.terms.has_limits()) hold_back(threads);
    }
    std::size_t moves = 0;
    for (const List& list : lists_) moves += list.moves.size();
    if (threads > 1 && moves > kMovesWorthSharing) {
      move_together(threads);
    } else {
      for (const List& list : lists_) {
        for (const Move move : list.moves) state_.relabel(move.node, move.to);
      }
    }
    for (List& list : lists_) {
      held += std::exchange(list.held, 0);
      list.moves.clear();
    }
    return moves;
  }

  /// Each volume has one thread, since many would wait for each other at a large community.
  void move_together(int threads) {
    const std::size_t shards = std::bit_ceil(static_cast<std::size_t>(threads));
    parallel_for(threads, lists_.size(), [&](std::size_t index, int) {
      List& list = lists_[index];
      list.changes.resize(shards);
      const auto send = [&](Change change) {
        list.changes[change.label / kLabelsOfLine & (shards - 1)].push_back(change);
      };
      for (const auto [node, to] : list.moves) {
        send({node, std::exchange(state_.labels[node], to), false});
        send({node, to, true});
      }
    });
    parallel_for(threads, shards, [&](std::size_t shard, int) {
      for (List& list : lists_) {
        for (const Change change : list.changes[shard]) state_.book(change.node, change.label, change.joins);
        list.changes[shard].clear();
      }
    });
  }

  void hold_back(int threads) {
    inflows_.resize(std::max<std::size_t>(inflows_.size(), state_.next_label));
    const auto for_each_list = [&](const auto& body) {
      parallel_for(threads, lists_.size(), [&](std::size_t index, int) { body(lists_[index]); });
    };
    for_each_list([&](const List& list) {
      for (const Move move : list.moves)
        add_shared(inflows_[move.to], A::load(state_.graph->mass(move.node)));
    });
    for_each_list([&](List& list) {
      list.held_now =
          std::ranges::partition(list.moves, [&](Move move) {
            return !touches_constraint(state_.terms, A::load(state_.frozen(state_.labels[move.node])),
                                       A::load(state_.frozen(move.to)), inflows_[move.to]);
          }).size();
    });
    for_each_list([&](List& list) {
      for (const Move move : list.moves) store_shared(inflows_[move.to], std::int64_t{0});
      list.moves.resize(list.moves.size() - list.held_now);
      list.held += list.held_now;
    });
  }

  void hold_back_leavers() {
    outflows_.resize(std::max<std::size_t>(outflows_.size(), state_.next_label));
    const auto outflow = [&](Move move) -> std::uint32_t& { return outflows_[state_.labels[move.node]]; };
    for (const List& list : lists_) {
      for (const Move move : list.moves) outflow(move) = 0;
    }
    for (const List& list : lists_) {
      for (const Move move : list.moves)
        outflow(move) += static_cast<std::uint32_t>(A::load(state_.graph->mass(move.node)));
    }
    for (List& list : lists_) {
      list.held += std::erase_if(list.moves, [&](Move move) {
        return drains(state_.terms, A::load(state_.frozen(state_.labels[move.node])), outflow(move));
      });
    }
  }

  static constexpr std::size_t kGroupsOfRange = 4096;
  static constexpr std::size_t kMovesWorthSharing = 2048;
  static constexpr Label kLabelsOfLine = 8;  ///< Of the cache.

  State<A>& state_;
  Workers<A>& workers_;
  RoundManner manner_{};
  bool most_move_ = false;             ///< In the last round.
  Scratch<NodeId> pending_;            ///< Each range of groups lists its nodes at its own start.
  std::vector<std::uint32_t> ranges_;  ///< How many.
  std::vector<std::span<const NodeId>> shares_;
  std::vector<List> lists_;
  std::vector<std::int64_t> inflows_;  ///< By label. Zero between uses.
  std::vector<std::uint32_t> outflows_;
};

}  // namespace modcsa::cpu
