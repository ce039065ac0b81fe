// The sweeps of the lockstep annealer, in the compiler's vector types. One template serves every width of
// vector, and the widest that the processor has is chosen at run time.
#include <cstring>

#include "cpu/lanes.hpp"
#include "kernels/workers.hpp"

namespace modcsa::cpu {

template <class T, int kBytes>
struct VectorOf {
  // NOLINTNEXTLINE(modernize-use-using): g++ would drop the attribute.
  typedef T Type __attribute__((vector_size(kBytes)));
};
template <class T, int kBytes>
using Vector = typename VectorOf<T, kBytes>::Type;

/// Part number `part` of an array of lanes.
template <class AnyVector, class Lane>
MODCSA_INLINE void load(AnyVector& vector, const Lane* lanes, int part) {
  std::memcpy(&vector, lanes + part * (sizeof vector / sizeof(Lane)), sizeof vector);
}
template <class AnyVector, class Lane>
MODCSA_INLINE void store(const AnyVector& vector, Lane* lanes, int part) {
  std::memcpy(lanes + part * (sizeof vector / sizeof(Lane)), &vector, sizeof vector);
}

struct Sweeper {
  using Row = Lanes::Row;
  struct Change {
    std::uint32_t cell;  ///< Of the volumes.
    std::int32_t mass;
  };
  /// What one thread has decided in a round.
  struct alignas(64) Moves {
    Scratch<NodeId> nodes;
    Scratch<Row> rows;
    std::size_t count = 0;
    std::uint64_t work = 0;
    /// By the shard of their label. Each shard then has one thread, since many would wait for each other at a
    /// large community.
    std::vector<std::vector<Change>> changes;
  };

  Lanes& lanes;
  int bytes;
  std::vector<std::uint8_t> awake =
      std::vector<std::uint8_t>(std::size_t{groups_of(lanes.nodes_.size())} * kRounds);
  std::vector<std::uint32_t> due =
      std::vector<std::uint32_t>(awake.size());  ///< The first sweep after its rest.
  Scratch<NodeId> pending = Scratch<NodeId>(awake.size() / kRounds + 1);
  std::vector<std::size_t> ends{};  ///< Of the pending nodes of each range of groups.
  std::vector<Moves> moves{};
  LaneSweep sweep{};

  const float* lucks = luck_table().data();

  /// In each row the even lanes come first.
  static const std::vector<float>& luck_table() {
    static const std::vector<float> kTable = [] {
      std::vector<float> table(std::size_t{kLuckyRows} * kLanes);
      for (std::uint32_t cell = 0; cell < kLuckyRows * kLanes; ++cell)
        table[cell] = luck_of(cell / kLanes, 2 * cell % kLanes + cell % kLanes / (kLanes / 2));
      return table;
    }();
    return kTable;
  }

  /// Fills the candidates, and the links to them and to the node's own community.
  template <int kBytes>
  MODCSA_INLINE void gather_links(const LaneNode& node, Visit visit, Row* offered, Row* links) const {
    using Labels = Vector<LaneLabel, kBytes>;
    constexpr int kParts = sizeof(Row) / kBytes;
    const Row* const rows = lanes.rows_.data();
    const ArcIndex degree = node.end - node.begin;
    const NodeId* const heads = lanes.heads_.data() + node.begin;
    const NodeId* const drawn = lanes.by_weight_.data() + node.begin;
    const std::uint16_t* const weights = lanes.weights_.data() + node.begin;
    const LaneLabel* asked[kCandidates * kAsked];
#pragma GCC unroll 9
    for (int turn = 0; turn < kCandidates * kAsked; ++turn) {
      // The last to be asked is any neighbour, however light its arc.
      asked[turn] = rows[(turn % kAsked == kAsked - 1 ? heads : drawn)[visit.asked(turn, degree)]].lanes;
    }
    for (int part = 0; part < kParts; ++part) {
      Labels labels[kCandidates + 1];
      Labels other;
      load(labels[0], offered[0].lanes, part);
#pragma GCC unroll 9
      for (int turn = 0; turn < kCandidates * kAsked; ++turn) {
        const int index = 1 + turn / kAsked;
        load(other, asked[turn], part);
        if (turn % kAsked == 0) labels[index] = other;
        if (turn % kAsked == 0) continue;
        // An "or" of two comparisons would be plainer, but g++ 12 takes that apart lane by lane for AVX-512.
        const Labels unless_new = labels[index] == labels[index - 1] ? labels[0] : labels[index];
        labels[index] = unless_new == labels[0] ? other : labels[index];
      }
      if (static_cast<float>(node.masses[0]) > sweep.heavy)
        labels[kCandidates] = Labels{} + visit.any_label(lanes.labels());
      Labels sums[kCandidates + 1] = {};
      for (ArcIndex arc = 0; arc < degree; ++arc) {
        load(other, rows[heads[arc]].lanes, part);
        const Labels weight = Labels{} + weights[arc];
        for (int index = 0; index <= kCandidates; ++index)
          sums[index] += other == labels[index] ? weight : Labels{};
      }
      for (int index = 0; index <= kCandidates; ++index) {
        store(labels[index], offered[index].lanes, part);
        store(sums[index], links[index].lanes, part);
      }
    }
  }

  /// Returns the least lead of any lane.
  template <int kBytes, int kSides>
  MODCSA_INLINE float choose(const LaneNode& node, Visit visit, const Row* offered, const Row* links,
                             Row& next) const {
    using Int = Vector<std::int32_t, kBytes>;
    using Bits = Vector<std::uint32_t, kBytes>;
    using Float = Vector<float, kBytes>;
    constexpr int kParts = sizeof(Row) / kBytes;
    // A word holds the labels of two lanes. The even lanes come first here, and then the odd ones.
    alignas(64) std::int32_t volumes[kCandidates + 1][kSides][2][kLanes / 2];
    const std::int32_t* const table = lanes.volumes_.data();
    for (int index = 0; index <= kCandidates; ++index) {
#pragma GCC unroll 32
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        for (int side = 0; side < kSides; ++side) {
          std::int32_t volume =
              (table + lane * kSides + side)[offered[index].lanes[lane] * std::size_t{kLanes} * kSides];
          asm("" : "+r"(volume));  // Plain loads are faster than gathers, or than packing them one by one.
          volumes[index][side][lane % 2][lane / 2] = volume;
        }
      }
    }
    float shares[kSides];
    for (int side = 0; side < kSides; ++side)
      shares[side] =
          static_cast<float>(lanes.scale_.repulsion) * static_cast<float>(node.masses[kSides - 1 - side]);
    Float least = Float{} + 1e30F;
    for (int part = 0; part < kParts; ++part) {
      Bits chosen{};
      for (unsigned half = 0; half < 2; ++half) {
        LaneOffer<Int, Float, kSides> offers[kCandidates + 1];
        for (int index = 0; index <= kCandidates; ++index) {
          Bits pairs;
          load(pairs, offered[index].lanes, part);
          offers[index].label = __builtin_convertvector(pairs >> 16 * half & 0xFFFFU, Int);
          load(pairs, links[index].lanes, part);
          offers[index].link =
              __builtin_convertvector(__builtin_convertvector(pairs >> 16 * half & 0xFFFFU, Int), Float);
          for (int side = 0; side < kSides; ++side) {
            Int volume;
            load(volume, volumes[index][side][half], part);
            offers[index].volumes[side] =
                __builtin_convertvector(volume - (index == 0 ? node.masses[side] : 0), Float);
          }
        }
        Float luck;
        load(luck, lucks + visit.lucky_row() * kLanes + half * kLanes / 2, part);
        Int label;
        Float lead;
        choose_in_lane(offers, node.unit, shares, luck * (sweep.temperature * node.warmth), label, lead);
        chosen |= __builtin_convertvector(label, Bits) << 16 * half;
        least = lead < least ? lead : least;
      }
      store(chosen, next.lanes, part);
    }
    float lead = least[0];
    for (unsigned place = 1; place < kBytes / sizeof(float); ++place)
      lead = std::min<float>(lead, least[place]);
    return lead;
  }

  template <int kBytes, int kSides>
  MODCSA_INLINE void decide(std::span<const NodeId> nodes, Moves& own) {
    const Row* const rows = lanes.rows_.data();
    const LaneNode* const all = lanes.nodes_.data();
    const NodeId* const heads = lanes.heads_.data();
    const bool large = lanes.nodes_.size() > 4096;  // Its rows outgrow the second-level cache.
    own.nodes.resize(std::max(own.nodes.size(), own.count + nodes.size()));
    own.rows.resize(own.nodes.size());
    for (std::size_t place = 0; place < nodes.size(); ++place) {
      if (large && place + 10 < nodes.size()) {
        __builtin_prefetch(all + nodes[place + 10]);
        const ArcIndex far = all[nodes[place + 5]].begin;
        __builtin_prefetch(heads + far);
        __builtin_prefetch(lanes.by_weight_.data() + far);
        __builtin_prefetch(lanes.weights_.data() + far);
        const LaneNode& near = all[nodes[place + 2]];
        __builtin_prefetch(rows + nodes[place + 2]);
        for (ArcIndex arc = near.begin; arc < near.end; ++arc) __builtin_prefetch(rows + heads[arc]);
      }
      const NodeId index = nodes[place];
      const LaneNode& node = all[index];
      const Visit visit(index, sweep.salt);
      Row offered[kCandidates + 1];
      Row links[kCandidates + 1];
      offered[0] = rows[index];
      gather_links<kBytes>(node, visit, offered, links);
      Row& next = own.rows[own.count];
      const bool has_choice = (differing(offered[0], offered[1]) | differing(offered[0], offered[2]) |
                               differing(offered[0], offered[3])) != 0;
      own.work += work_of_visit(node.end - node.begin, has_choice);
      const float lead =
          has_choice ? choose<kBytes, kSides>(node, visit, offered, links, next) : node.warmth * node.warmth;
      const bool moves = has_choice && differing(next, offered[0]) != 0;
      if (const std::uint32_t end = moves ? 0 : sweep.end_of_rest(node, lead); end > 0) {
        due[index] = end;
      } else {
        store_shared(awake[index], std::uint8_t{1});
      }
      if (!moves) continue;
      own.nodes[own.count++] = index;
      for (ArcIndex arc = node.begin; arc < node.end; ++arc) store_shared(awake[heads[arc]], std::uint8_t{1});
    }
  }

  template <int kBytes>
  MODCSA_INLINE void decide_in(std::span<const NodeId> nodes, Moves& own) {
    lanes.scale_.sides == 1 ? decide<kBytes, 1>(nodes, own) : decide<kBytes, 2>(nodes, own);
  }
#ifdef __x86_64__
  __attribute__((target("avx512bw,avx512vl,avx512dq"))) void decide_64(std::span<const NodeId> nodes,
                                                                       Moves& own) {
    decide_in<64>(nodes, own);
  }
  __attribute__((target("avx2"))) void decide_32(std::span<const NodeId> nodes, Moves& own) {
    decide_in<32>(nodes, own);
  }
#endif
  void decide_widest(std::span<const NodeId> nodes, Moves& own) {
#ifdef __x86_64__
    if (bytes == 64) return decide_64(nodes, own);
    if (bytes == 32) return decide_32(nodes, own);
#endif
    decide_in<16>(nodes, own);
  }

  /// Calls book(label, change) on the volumes that the moves change.
  template <class Book>
  void move(Moves& own, const Book& book) {
    const int sides = lanes.scale_.sides;
    for (std::size_t place = 0; place < own.count; ++place) {
      Row& row = lanes.rows_[own.nodes[place]];
      const Row& next = own.rows[place];
      for (int side = 0; side < sides; ++side) {
        const std::int32_t mass = lanes.nodes_[own.nodes[place]].masses[side];
        for (std::uint32_t moved = differing(row, next); moved != 0; moved &= moved - 1) {
          const std::uint32_t lane = trailing_zeros(moved);
          book(row.lanes[lane], {(row.lanes[lane] * kLanes + lane) * sides + side, -mass});
          book(next.lanes[lane], {(next.lanes[lane] * kLanes + lane) * sides + side, mass});
        }
      }
      row = next;
    }
    own.count = 0;
  }

  void move_all(int threads) {
    const auto book = [volumes = lanes.volumes_.data()](LaneLabel, Change change) {
      volumes[change.cell] += change.mass;
    };
    constexpr std::size_t kMovesWorthSharing = 512;  // Some tens of microseconds.
    std::size_t count = 0;
    for (const Moves& own : moves) count += own.count;
    // Sending a change costs what booking it does, so two threads would gain nothing.
    if (threads <= 2 || count < kMovesWorthSharing) {
      for (Moves& own : moves) move(own, book);
      return;
    }
    const std::size_t shards = std::bit_ceil(static_cast<std::size_t>(threads));
    parallel_for(threads, moves.size(), [&](std::size_t index, int) {
      auto& changes = moves[index].changes;
      changes.resize(shards);
      move(moves[index], [&](LaneLabel label, Change one) { changes[label & (shards - 1)].push_back(one); });
    });
    parallel_for(threads, shards, [&](std::size_t shard, int) {
      for (Moves& own : moves) {
        for (const Change change : own.changes[shard]) book(0, change);
        own.changes[shard].clear();
      }
    });
  }

  /// Lists the round's nodes that are awake and have rested, puts them to sleep, and returns their count.
  std::size_t gather(std::uint32_t round, int threads) {
    constexpr std::size_t kGroupsOfRange = 4096;
    const std::size_t groups = awake.size() / kRounds;
    ends.resize((groups + kGroupsOfRange - 1) / kGroupsOfRange);
    parallel_ranges(threads, groups, kGroupsOfRange, [&](std::size_t begin, std::size_t end, int) {
      std::size_t count = begin;
      for (auto group = static_cast<std::uint32_t>(begin); group < end; ++group) {
        const NodeId node = pending[count] = node_of_round(group, round, sweep.salt);
        const auto visited =
            static_cast<std::uint8_t>(awake[node] & static_cast<std::uint8_t>(due[node] <= sweep.number));
        awake[node] ^= visited;
        count += visited;
      }
      ends[begin / kGroupsOfRange] = count;
    });
    std::size_t count = 0;
    for (std::size_t range = 0; range < ends.size(); ++range) {
      const std::size_t own = ends[range] - range * kGroupsOfRange;
      std::memmove(&pending[count], &pending[range * kGroupsOfRange], own * sizeof(NodeId));
      count += own;
    }
    return count;
  }

  void run_round(std::uint32_t round) {
    const int threads = lanes.shared();
    const std::size_t count = gather(round, threads);
    if (std::ssize(moves) < threads) moves.resize(threads);
    // A few shares for each thread even out their ends. A short one spends its time on starting.
    const std::size_t share =
        threads > 1 ? std::clamp<std::size_t>(count / (4 * threads), 48, 512) : count + 1;
    parallel_ranges(threads, count, share, [&](std::size_t begin, std::size_t end, int worker) {
      decide_widest(std::span(pending).subspan(begin, end - begin), moves[worker]);
    });
    move_all(threads);
  }
};

int vector_bytes() {
  static const int kBytes = [] {
    int widest = 16;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) widest = 32;
    if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl") &&
        __builtin_cpu_supports("avx512dq"))
      widest = 64;
#endif
    return widest;
  }();
  return kBytes;
}

std::uint64_t Lanes::anneal(const Cooling& cooling, const Stop& stop, int bytes) {
  if (volumes_.empty()) count_volumes();
  Sweeper sweeper{*this, bytes};
  for (NodeId node = 0; node < nodes_.size(); ++node) sweeper.awake[node] = is_isolated(node) ? 0 : 1;
  for (std::uint32_t sweep = 0; sweep < cooling.sweeps() && !stop.requested(); ++sweep) {
    sweeper.sweep = cooling.sweep(sweep, scale_);
    for (std::uint32_t round = 0; round < kRounds; ++round) sweeper.run_round(round);
  }
  std::uint64_t visits = 0;
  for (const Sweeper::Moves& own : sweeper.moves) visits += own.work;
  return work_of_anneal(visits, cooling.sweeps(), graph_.nodes());
}

}  // namespace modcsa::cpu
