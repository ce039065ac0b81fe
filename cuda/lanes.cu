// The lanes' tables, and the ways into and out of them. lane_sweeps.cu anneals.
#include "lanes.hpp"

#include "phases.cuh"

namespace modcsa::gpu {
namespace {

/// A node's cells are as many as a warp has threads.
std::size_t cells_of(std::size_t nodes) {
  return nodes * kLanes;
}

/// Lane i of a node takes the label of lane sources[i] of the other's node places[node].
void gather_rows(Stream& stream, const LanesView& lanes, const LaneLabel* from, const NodeId* places,
                 std::span<const int, kLanes> sources) {
  const Buffer<int> copied(stream, sources);
  const int* const source_of = copied.data();
  LaneLabel* const rows = lanes.rows;
  const auto gather = [=] __device__(std::size_t cell) {
    rows[cell] = from[std::size_t{places[cell / kLanes]} * kLanes + source_of[lane()]];
  };
  run_on_device(stream, each(cells_of(lanes.count), gather));
}

}  // namespace

template <class A>
DeviceLanes DeviceLanes::of(Stream& stream, const LevelGraph<A>& level, const LaneScale& scale,
                            Report* report) {
  const GraphView<A> graph = level.rows->view();
  DeviceLanes made(
      stream, report,
      {graph.nodes, stream.card().tuning.hub_arcs, scale.sides, static_cast<float>(scale.repulsion)});
  LanesView& view = made.view_;
  made.tables_ = allocate_arrays(stream, [&](const auto& take) {
    take(graph.nodes, view.nodes);
    take(graph.arc_count, view.heads, view.weights, view.by_weight);
    take(1 + graph.arc_count / view.hub_arcs, view.hubs);
    take(cells_of(graph.nodes), view.rows);
  });
  const LanesView lanes = view;
  const NodeId* const tails = level.tails.data();
  const Buffer<std::uint64_t> scratch(stream, level.arcs() + 1);
  std::uint64_t* const before = scratch.data();  // The weight of all earlier arcs.
  const auto copy_weight = [=] __device__(ArcIndex arc) {
    before[arc] = arc > 0 ? graph.arcs[arc - 1].weight : 0;
    if (arc == 0) lanes.hubs[0] = 0;
  };
  const auto round_node = [=] __device__(NodeId node) {
    const ArcIndex begin = graph.offsets[node];
    const ArcIndex end = graph.offsets[node + 1];
    lanes.nodes[node] =
        RowRounding(before[end] - before[begin]).node(scale, begin, end, sides_of(graph.masses[node]));
    if (end - begin > lanes.hub_arcs) lanes.hubs[1 + atomicAdd(lanes.hubs, 1U)] = node;
  };
  const auto round_arc = [=] __device__(ArcIndex arc) {
    const NodeId node = tails[arc];
    const ArcIndex begin = graph.offsets[node];
    const ArcIndex degree = graph.offsets[node + 1] - begin;
    const std::uint64_t start = before[begin];
    const RowRounding rounding(before[begin + degree] - start);
    lanes.heads[arc] = graph.arcs[arc].head;
    lanes.weights[arc] = rounding.weight(before[arc] - start, graph.arcs[arc].weight);
    const std::uint64_t spacing = rounding.spacing(degree);
    const ArcIndex reached = count_leading(degree, [&](ArcIndex place) {
      return RowRounding::first_draw(node, spacing, (before[begin + place] - start) >> rounding.shift) <=
             arc - begin;
    });
    lanes.by_weight[arc] = graph.arcs[begin + reached - 1].head;
  };
  run_phases(stream, each(scratch.size(), copy_weight), running_sums(scratch.size(), before),
             each(graph.nodes, round_node), each(level.arcs(), round_arc));
  return made;
}

DeviceLabels DeviceLanes::number(const DeviceLabels& partition) const {
  DeviceLabels numbered(*stream_, view_.count);
  const LanesView lanes = view_;
  const Label* const from = partition.labels();
  Label* const to = numbered.labels();
  const auto copy = [=] __device__(NodeId node) { to[node] = lanes.is_isolated(node) ? kNone : from[node]; };
  run_on_device(*stream_, each(lanes.count, copy));
  renumber(*stream_, numbered, partition.count, report_);
  return numbered;
}

void DeviceLanes::put(const DeviceLabels& numbered, std::uint32_t lanes) {
  communities_ = std::max(communities_, numbered.count);
  const Label* const labels = numbered.labels();
  LaneLabel* const rows = view_.rows;
  const auto copy = [=] __device__(std::size_t cell) {
    const Label label = labels[cell / kLanes];
    if ((lanes >> lane() & 1U) != 0) rows[cell] = label == kNone ? 0 : label;
  };
  run_on_device(*stream_, each(cells_of(view_.count), copy));
}

void DeviceLanes::put_expanded(const DeviceLanes& coarse, const DeviceLabels& pieces) {
  communities_ = coarse.communities_;
  std::array<int, kLanes> same{};
  std::iota(same.begin(), same.end(), 0);
  gather_rows(*stream_, view_, coarse.view_.rows, pieces.labels(), same);
}

void DeviceLanes::put_restricted(const DeviceLanes& fine, const DeviceLabels& pieces,
                                 std::span<const int, kLanes> sources) {
  communities_ = fine.communities_;
  gather_rows(*stream_, view_, fine.view_.rows, pieces.firsts(), sources);
}

DeviceLabels DeviceLanes::get(int lane) const {
  DeviceLabels partition(*stream_, view_.count);
  const LanesView lanes = view_;
  Label* const labels = partition.labels();
  const auto copy = [=] __device__(NodeId node) {
    labels[node] =
        lanes.is_isolated(node) ? lanes.labels + node : lanes.rows[std::size_t{node} * kLanes + lane];
  };
  run_on_device(*stream_, each(lanes.count, copy));
  renumber(*stream_, partition, std::size_t{lanes.labels} + lanes.count, report_);
  return partition;
}

DeviceLabels DeviceLanes::meet(const DeviceLabels& partition, const LaneSignature& chosen) const {
  const Buffer<std::uint64_t> signatures(*stream_, view_.count);
  std::uint64_t* const keys = signatures.data();
  const auto* const words = reinterpret_cast<const std::uint64_t*>(view_.rows);
  const Label* const labels = partition.labels();
  const auto sign = [=] __device__(NodeId node) {
    keys[node] = chosen(labels[node], words + std::size_t{node} * LaneSignature::kWords);
  };
  run_on_device(*stream_, each(view_.count, sign));
  return group_by(*stream_, signatures, report_);
}

void DeviceLanes::begin_anneal() {
  view_.labels = labels_for(communities_);
  view_.work = &report_->work;
  const std::size_t cells = cells_of(view_.labels) * view_.sides;
  state_ = allocate_arrays(*stream_, [&](const auto& take) {
    take(cells, view_.volumes);
    take(view_.count, view_.awake, view_.due);
    take(groups_of(view_.count), view_.moved);
    take(cells_of(groups_of(view_.count)), view_.next);
  });
  const LanesView lanes = view_;
  const auto open = [=] __device__(std::size_t cell) {
    const auto node = static_cast<NodeId>(cell / kLanes);
    for (int side = 0; side < lanes.sides; ++side)
      atomic_add(lanes.volumes[(lanes.rows[cell] * kLanes + lane()) * lanes.sides + side],
                 lanes.nodes[node].masses[side]);
    if (lane() > 0) return;
    lanes.awake[node] = lanes.is_isolated(node) ? 0 : 1;
    lanes.due[node] = 0;
    if (node % kRounds == 0) lanes.moved[node / kRounds] = 0;
  };
  run_phases(*stream_, fill(cells, lanes.volumes), each(cells_of(lanes.count), open));
}

template <class A>
void DeviceLanes::measure(const LevelGraph<A>& graph) const {
  const LanesView lanes = view_;
  const Arc<A>* const arcs = graph.rows->arcs.data();
  const NodeId* const tails = graph.tails.data();
  Report* const report = report_;
  const auto clear = [=] __device__(unsigned index) { report->cuts[index] = report->squares[index] = 0; };
  const auto cut = [=] __device__(std::size_t cell) {
    const Arc<A> arc = arcs[cell / kLanes];
    const std::size_t tail = tails[cell / kLanes];
    const LaneLabel* const rows = lanes.rows + lane();
    return arc.head < tail && rows[tail * kLanes] != rows[std::size_t{arc.head} * kLanes] ? arc.weight : 0;
  };
  const auto square = [=] __device__(std::size_t cell) {
    return std::int64_t{lanes.volumes[cell * lanes.sides]} * lanes.volumes[(cell + 1) * lanes.sides - 1];
  };
  run_phases(*stream_, each(kLanes, clear), totals_by_lane(cells_of(graph.arcs()), &report->cuts[0], cut),
             totals_by_lane(cells_of(lanes.labels), &report->squares[0], square));
}

template DeviceLanes DeviceLanes::of(Stream&, const LevelGraph<Narrow>&, const LaneScale&, Report*);
template DeviceLanes DeviceLanes::of(Stream&, const LevelGraph<Wide>&, const LaneScale&, Report*);
template void DeviceLanes::measure(const LevelGraph<Narrow>&) const;
template void DeviceLanes::measure(const LevelGraph<Wide>&) const;

}  // namespace modcsa::gpu
