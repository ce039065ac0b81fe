// A generation's graphs and partitions on the device. No call waits: what the host needs to know is left in a
// Report there.
#pragma once

#include "device_graph.hpp"
#include "kernels/lane_rules.hpp"

namespace modcsa::gpu {

/// Calls lay_out(take) twice: to measure the memory, and then in earnest.
template <class LayOut>
Buffer<char> allocate_arrays(Stream& stream, const LayOut& lay_out) {
  Arena arena{0, 0};
  const auto take = [&]<class... T>(std::size_t count, T*&... arrays) {
    ((arrays = arena.take<T>(count)), ...);
  };
  lay_out(take);
  Buffer<char> memory(stream, arena.top);
  arena.top = reinterpret_cast<std::uintptr_t>(memory.data());
  lay_out(take);
  return memory;
}

struct Report {
  Score penalty;
  std::int64_t cuts[kLanes];
  std::int64_t squares[kLanes];
  std::int64_t work;
  std::uint32_t count;
};

/// A partition, in canonical form. Copies share the memory.
struct DeviceLabels {
  std::shared_ptr<const Buffer<Label>> memory;
  Label count = 0;  ///< 0 until the host has read it.

  DeviceLabels() = default;
  DeviceLabels(Stream& stream, NodeId nodes, Label count = 0)
      : memory(std::make_shared<Buffer<Label>>(stream, 2 * std::size_t{nodes})), count(count) {}
  [[nodiscard]] NodeId nodes() const { return static_cast<NodeId>(memory->size() / 2); }
  [[nodiscard]] Label* labels() const { return memory->data(); }
  /// The first node of each community, if renumber() made it.
  [[nodiscard]] NodeId* firsts() const { return labels() + nodes(); }
};

/// Makes labels below `bound` canonical, and reports their count. kNone is no label, and stays.
void renumber(Stream& stream, const DeviceLabels& partition, std::size_t bound, Report* report);
/// No piece may span two communities.
DeviceLabels restrict_to(Stream& stream, const DeviceLabels& partition, const DeviceLabels& pieces);
DeviceLabels expand(Stream& stream, const DeviceLabels& of_pieces, const DeviceLabels& pieces);

DeviceLabels copy_of(Stream& stream, const DeviceLabels& partition);
/// The sets of nodes that have one signature. This and the next report their count.
DeviceLabels group_by(Stream& stream, const Buffer<std::uint64_t>& signatures, Report* report);
/// As kernels/atoms.hpp.
DeviceLabels meet(Stream& stream, std::span<const DeviceLabels* const> partitions, Report* report);
Buffer<NodeId> sizes_of(Stream& stream, const DeviceLabels& partition);

/// The arcs between pieces, by tail and then head.
struct Links {
  Buffer<std::uint64_t> keys;
  Buffer<std::uint64_t> weights;
};

/// A graph whose arcs know their tails. So a thread can take an arc, and no hub holds a warp up.
template <class A>
struct LevelGraph {
  std::shared_ptr<const DeviceGraph<A>> rows;
  Buffer<NodeId> tails;

  [[nodiscard]] NodeId nodes() const { return rows->nodes(); }
  [[nodiscard]] std::size_t arcs() const { return tails.size(); }

  static LevelGraph with_tails(Stream& stream, std::shared_ptr<const DeviceGraph<A>> rows);
  /// Reports the first of the cuts, and the penalty.
  void score(Stream& stream, const DeviceLabels& partition, Report* report) const;
  /// This and the next report their count.
  DeviceLabels refine(Stream& stream, const DeviceLabels& partition, std::uint32_t salt,
                      Report* report) const;
  DeviceLabels connected_pieces(Stream& stream, const DeviceLabels& partition, Report* report) const;
  /// Reports their count plus one.
  Links link(Stream& stream, const DeviceLabels& pieces, Report* report) const;
  /// Its rows are in the order of their heads.
  LevelGraph contract(Stream& stream, const DeviceLabels& pieces, const Links& links, ArcIndex count) const;
};

/// As kernels/graft.hpp, in place. It reports the count, and adds the arcs that it read to the work.
template <class A>
void graft(Stream& stream, const LevelGraph<A>& graph, const DeviceLabels& stock, const DeviceLabels& donor,
           Report* report);

}  // namespace modcsa::gpu
