// The sweeps of the lockstep annealer. A thread is a lane and a warp a node, so every read of labels is one
// line, and no lane diverges.
#include "lanes.hpp"
#include "phases.cuh"

namespace modcsa::gpu {
namespace {

/// That of a level which one block sweeps alone. Its warps hide each other's waits for memory.
constexpr unsigned kEnsembleBlock = 1024;

/// One lane's label and links, of the node's own community and then of each candidate.
struct Offers {
  int labels[kCandidates + 1];
  int links[kCandidates + 1];
};

/// Where the warps of a block add up a hub's links.
using HubLinks = int[kCandidates + 1][kLanes];

template <int kSides, unsigned kThreads>
struct Round {
  static constexpr unsigned kWarps = kThreads / kWarp;
  const LanesView& lanes;
  LaneSweep sweep;
  std::uint32_t number;

  [[nodiscard]] __device__ LaneLabel& label_of(NodeId node) const {
    return lanes.rows[std::size_t{node} * kLanes + lane()];
  }
  [[nodiscard]] __device__ std::int32_t* volumes_of(int label) const {
    return lanes.volumes + (label * kLanes + lane()) * kSides;
  }
  [[nodiscard]] __device__ bool is_due(NodeId node) const {
    return lanes.awake[node] != 0 && lanes.due[node] <= sweep.number;
  }

  /// Calls visit(node) on a whole warp for each node of the round that has the property. A warp asks that of
  /// as many nodes at once as leave work for all the others.
  template <class Property, class Visitor>
  __device__ void for_each_node(const Property& has, const Visitor& visit) const {
    const std::uint32_t groups = groups_of(lanes.count);
    const std::uint32_t warps = gridDim.x * kWarps;
    for (std::uint32_t first = thread_index() / kWarp * gridDim.x + blockIdx.x; first < groups;
         first += kWarp * warps) {
      const std::uint32_t group = first + lane() * warps;
      const NodeId node = group < groups ? node_of_round(group, number, sweep.salt) : kNone;
      for_each_flagged_lane(node < lanes.count && has(node), [&](unsigned flagged) {
        visit(node_of_round(first + flagged * warps, number, sweep.salt));
      });
    }
  }

  [[nodiscard]] __device__ Offers ask(NodeId index, const LaneNode& node) const {
    const Visit visit(index, sweep.salt);
    int asked[kCandidates * kAsked];
    for (int turn = 0; turn < kCandidates * kAsked; ++turn) {
      // The last to be asked is any neighbour, however light its arc.
      const NodeId* const heads = turn % kAsked == kAsked - 1 ? lanes.heads : lanes.by_weight;
      asked[turn] = label_of(heads[node.begin + visit.asked(turn, node.end - node.begin)]);
    }
    Offers offers{{label_of(index)}, {}};
    for (int turn = 0; turn < kCandidates * kAsked; ++turn) {
      int& label = offers.labels[1 + turn / kAsked];
      if (turn % kAsked == 0 || label == offers.labels[0] || label == offers.labels[turn / kAsked])
        label = asked[turn];
    }
    if (static_cast<float>(node.masses[0]) > sweep.heavy)
      offers.labels[kCandidates] = visit.any_label(lanes.labels);
    return offers;
  }

  /// Of one part of the row. Several loads are in flight at once.
  __device__ void add_links(Offers& offers, const LaneNode& node, unsigned part, unsigned parts) const {
    constexpr unsigned kAtOnce = 8;
    for (ArcIndex first = node.begin + part * kAtOnce; first < node.end; first += parts * kAtOnce) {
      int labels[kAtOnce];
      int weights[kAtOnce];
      for (unsigned item = 0; item < kAtOnce; ++item) {
        const bool real = first + item < node.end;
        labels[item] = real ? label_of(lanes.heads[first + item]) : 0;
        weights[item] = real ? lanes.weights[first + item] : 0;
      }
      for (unsigned item = 0; item < kAtOnce; ++item) {
        for (int offer = 0; offer <= kCandidates; ++offer)
          offers.links[offer] += labels[item] == offers.labels[offer] ? weights[item] : 0;
      }
    }
  }

  /// Returns the work.
  [[nodiscard]] __device__ std::uint32_t choose(NodeId index, const LaneNode& node,
                                                const Offers& offers) const {
    const int own = offers.labels[0];
    const bool differs = offers.labels[1] != own || offers.labels[2] != own || offers.labels[3] != own;
    const bool has_choice = __ballot_sync(kAllLanes, differs) != 0;
    float lead = node.warmth * node.warmth;
    bool moves = false;
    if (has_choice) {
      LaneOffer<int, float, kSides> weighed[kCandidates + 1];
      float shares[kSides];
      for (int side = 0; side < kSides; ++side) {
        shares[side] = lanes.repulsion * static_cast<float>(node.masses[kSides - 1 - side]);
        for (int offer = 0; offer <= kCandidates; ++offer) {
          weighed[offer].label = offers.labels[offer];
          weighed[offer].link = static_cast<float>(offers.links[offer]);
          weighed[offer].volumes[side] = static_cast<float>(volumes_of(offers.labels[offer])[side] -
                                                            (offer == 0 ? node.masses[side] : 0));
        }
      }
      const float luck = luck_of(Visit(index, sweep.salt).lucky_row(), lane());
      int label = 0;
      choose_in_lane(weighed, node.unit, shares, luck * (sweep.temperature * node.warmth), label, lead);
      moves = __ballot_sync(kAllLanes, label != own) != 0;
      if (moves) lanes.next[std::size_t{index / kRounds} * kLanes + lane()] = label;
      if (!moves) lead = -warp_reduce(-lead, Largest());
    }
    const std::uint32_t end_of_rest = moves ? 0 : sweep.end_of_rest(node, lead);
    if (lane() == 0 && moves) lanes.moved[index / kRounds] = 1;
    if (lane() == 0 && end_of_rest > 0) {
      lanes.awake[index] = 0;
      lanes.due[index] = end_of_rest;
    }
    return work_of_visit(node.end - node.begin, has_choice);
  }

  /// For a whole block. Returns the work in its first warp.
  [[nodiscard]] __device__ std::uint32_t decide_hub(NodeId index) const {
    if (node_of_round(index / kRounds, number, sweep.salt) != index) return 0;
    HubLinks& links = *reinterpret_cast<HubLinks*>(shared_memory());
    const unsigned warp = thread_index() / kWarp;
    const bool due = is_due(index);
    for (int offer = 0; warp == 0 && offer <= kCandidates; ++offer) links[offer][lane()] = 0;
    __syncthreads();
    if (!due) return 0;
    const LaneNode node = lanes.nodes[index];
    Offers offers = ask(index, node);
    add_links(offers, node, warp, kWarps);
    for (int offer = 0; offer <= kCandidates; ++offer) atomicAdd(&links[offer][lane()], offers.links[offer]);
    __syncthreads();
    if (warp > 0) return 0;
    for (int offer = 0; offer <= kCandidates; ++offer) offers.links[offer] = links[offer][lane()];
    return choose(index, node, offers);
  }

  __device__ void decide() const {
    std::uint32_t work = 0;
    for (NodeId hub = blockIdx.x; hub < lanes.hubs[0]; hub += gridDim.x)
      work += decide_hub(lanes.hubs[1 + hub]);
    for_each_node(
        [&](NodeId index) {
          return lanes.nodes[index].end - lanes.nodes[index].begin <= lanes.hub_arcs && is_due(index);
        },
        [&](NodeId index) {
          const LaneNode node = lanes.nodes[index];
          Offers offers = ask(index, node);
          add_links(offers, node, 0, 1);
          work += choose(index, node, offers);
        });
    if (lane() == 0 && work > 0) atomic_add(*lanes.work, std::int64_t{work});
  }

  __device__ void move() const {
    for_each_node([&](NodeId index) { return lanes.moved[index / kRounds] != 0; },
                  [&](NodeId index) {
                    const LaneNode node = lanes.nodes[index];
                    const LaneLabel from = label_of(index);
                    const LaneLabel to = label_of(index) =
                        lanes.next[std::size_t{index / kRounds} * kLanes + lane()];
                    for (int side = 0; from != to && side < kSides; ++side) {
                      atomic_add(volumes_of(from)[side], -node.masses[side]);
                      atomic_add(volumes_of(to)[side], node.masses[side]);
                    }
                    for (ArcIndex arc = node.begin + lane(); arc < node.end; arc += kWarp)
                      lanes.awake[lanes.heads[arc]] = 1;
                    if (lane() == 0) lanes.moved[index / kRounds] = 0;
                  });
  }
};

template <int kSides>
__global__ void __launch_bounds__(kBlock, 4)
    decide_kernel(const LanesView lanes, const LaneSweep* sweep, std::uint32_t round) {
  Round<kSides, kBlock>{lanes, *sweep, round}.decide();
}

template <int kSides>
__global__ void __launch_bounds__(kBlock)
    move_kernel(const LanesView lanes, const LaneSweep* sweep, std::uint32_t round) {
  Round<kSides, kBlock>{lanes, *sweep, round}.move();
}

template <int kSides>
__global__ void __launch_bounds__(kEnsembleBlock, 1)
    ensemble_kernel(const LanesView lanes, const LaneSweep* sweeps, std::uint32_t count) {
  for (std::uint32_t step = 0; step < count * kRounds; ++step) {
    const Round<kSides, kEnsembleBlock> round{lanes, sweeps[step / kRounds], step % kRounds};
    round.decide();
    __syncthreads();
    round.move();
    __syncthreads();
  }
}

/// The next sweep then takes the place of the first, so that the same launches serve for it.
void launch_first_sweep(Stream& stream, const LanesView& lanes, LaneSweep* sweeps, std::size_t count) {
  const dim3 grid(blocks_on(stream.card(), std::size_t{groups_of(lanes.count)} * kWarp, kBlock));
  for (std::uint32_t round = 0; round < kRounds; ++round) {
    launch(stream, lanes.sides == 1 ? decide_kernel<1> : decide_kernel<2>, grid, sizeof(HubLinks), lanes,
           sweeps, round);
    launch(stream, lanes.sides == 1 ? move_kernel<1> : move_kernel<2>, grid, 0, lanes, sweeps, round);
  }
  const auto turn = [=] __device__(std::size_t) {
    if (sweeps->number + 1 < count) *sweeps = sweeps[sweeps->number + 1];
  };
  run_on_device(stream, each(1, turn));
}

}  // namespace

LaneSweeper::LaneSweeper(Stream& stream, const LanesView& lanes, std::span<const LaneSweep> sweeps,
                         bool one_block)
    : stream_(stream), lanes_(lanes), one_block_(one_block), sweeps_(stream, sweeps) {
  if (!one_block) stream.record([&] { launch_first_sweep(stream, lanes, sweeps_.data(), sweeps.size()); });
}

void LaneSweeper::launch_next(std::uint32_t count) {
  const LaneSweep* const first = sweeps_.data() + std::exchange(launched_, launched_ + count);
  if (one_block_) {
    return check(
        launch_kernel(lanes_.sides == 1 ? ensemble_kernel<1> : ensemble_kernel<2>, dim3(1), kEnsembleBlock,
                      sizeof(HubLinks), false, stream_.handle(), lanes_, first, count),
        "launching a kernel");
  }
  for (; count > 0; --count) stream_.replay();
}

}  // namespace modcsa::gpu
