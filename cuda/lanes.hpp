// The lockstep annealer (kernels/lane_rules.hpp) on the device. Its calls are those of cpu/lanes.hpp, but
// none waits.
#pragma once

#include <array>

#include "levels.hpp"

namespace modcsa::gpu {

/// A label or a volume of each lane lies beside the same of the other lanes.
struct LanesView {
  NodeId count;
  ArcIndex hub_arcs;  ///< A longer row takes a whole block.
  int sides;
  float repulsion;
  LaneNode* nodes = nullptr;
  NodeId* heads = nullptr;
  std::uint16_t* weights = nullptr;
  NodeId* by_weight = nullptr;
  NodeId* hubs = nullptr;  ///< Their number, and then the nodes.
  LaneLabel* rows = nullptr;

  // Of an anneal.
  Label labels = 0;
  std::int32_t* volumes = nullptr;
  std::uint8_t* awake = nullptr;
  std::uint32_t* due = nullptr;   ///< The first sweep after a node's rest.
  std::uint8_t* moved = nullptr;  ///< This and the next are of each group's node in the present round.
  LaneLabel* next = nullptr;
  std::int64_t* work = nullptr;

  [[nodiscard]] MODCSA_SHARED bool is_isolated(NodeId node) const {
    return nodes[node].begin == nodes[node].end;
  }
};

/// The sweeps of one anneal, in turn. The whole device takes a round at a time, or else one block takes many
/// sweeps.
class LaneSweeper {
 public:
  LaneSweeper(Stream& stream, const LanesView& lanes, std::span<const LaneSweep> sweeps, bool one_block);
  void launch_next(std::uint32_t count);

 private:
  Stream& stream_;
  LanesView lanes_;
  bool one_block_;
  Buffer<LaneSweep> sweeps_;
  std::uint32_t launched_ = 0;
};

class DeviceLanes {
 public:
  /// The graph's rows must be in the order of their heads.
  template <class A>
  static DeviceLanes of(Stream& stream, const LevelGraph<A>& level, const LaneScale& scale, Report* report);

  /// The partition without the isolated nodes, as put() takes it. It reports the count.
  [[nodiscard]] DeviceLabels number(const DeviceLabels& partition) const;
  void put(const DeviceLabels& numbered, std::uint32_t lanes);
  void put_expanded(const DeviceLanes& coarse, const DeviceLabels& pieces);
  void put_restricted(const DeviceLanes& fine, const DeviceLabels& pieces,
                      std::span<const int, kLanes> sources);
  /// This and meet() report their count.
  [[nodiscard]] DeviceLabels get(int lane) const;
  [[nodiscard]] DeviceLabels meet(const DeviceLabels& partition, const LaneSignature& chosen) const;

  /// Counts the volumes, and wakes all nodes. The sweeps then add their visits to the report's work.
  void begin_anneal();
  [[nodiscard]] const LanesView& view() const { return view_; }
  /// After an anneal: reports the cuts and the squares.
  template <class A>
  void measure(const LevelGraph<A>& graph) const;

 private:
  DeviceLanes(Stream& stream, Report* report, const LanesView& view)
      : stream_(&stream), report_(report), view_(view) {}

  Stream* stream_;
  Report* report_;
  LanesView view_;
  Label communities_ = 1;
  Buffer<char> tables_;
  Buffer<char> state_;
};

}  // namespace modcsa::gpu
