// Graphs on the device.
#pragma once

#include <map>
#include <memory>

#include "stream.hpp"
#include "task_state.hpp"

namespace modcsa::gpu {

template <class A>
struct DeviceGraph {
  Buffer<ArcIndex> offsets;
  Buffer<Arc<A>> arcs;
  Buffer<typename A::Cell> masses;
  typename A::Terms terms;

  DeviceGraph(Stream& stream, const Csr<A>& csr) : masses(stream, csr.masses), terms(csr.terms) {
    upload_rows(stream, csr.arcs);
  }
  /// With room for a kernel to make the rows.
  DeviceGraph(Stream& stream, NodeId nodes, std::size_t arc_count, const typename A::Terms& terms)
      : offsets(stream, std::size_t{nodes} + 1),
        arcs(stream, arc_count),
        masses(stream, nodes),
        terms(terms) {}
  /// The device's memory is asked for first, since the dense rows may be far too many.
  DeviceGraph(Stream& stream, const Csr<Sparse>& csr)
      : masses(stream, csr.masses.size() * csr.terms.width), terms(csr.terms) {
    upload_rows(stream, csr.arcs);
    stream.upload(masses.data(), dense_masses(csr).data(), masses.size() * sizeof(General::Cell));
  }
  [[nodiscard]] NodeId nodes() const { return static_cast<NodeId>(offsets.size() - 1); }
  [[nodiscard]] GraphView<A> view() const {
    return {offsets.data(), arcs.data(), masses.data(), nodes(), static_cast<ArcIndex>(arcs.size())};
  }

 private:
  /// The kernels take the rows in order, with each weight beside its head.
  void upload_rows(Stream& stream, const Arcs<typename A::Weight>& stored) {
    Scratch<ArcIndex> starts(stored.rows.size() + 1);
    Scratch<Arc<A>> whole(stored.size());
    Arc<A>* end = whole.data();
    for (std::size_t node = 0; node < stored.rows.size(); ++node) {
      starts[node] = static_cast<ArcIndex>(end - whole.data());
      stored.view()[node].for_each([&](Arc<A> arc) { *end++ = arc; });
    }
    starts.back() = static_cast<ArcIndex>(whole.size());
    offsets = Buffer<ArcIndex>(stream, starts);
    arcs = Buffer<Arc<A>>(stream, whole);
  }
};

template <class A>
void make_rows(Stream& stream, const EdgeSource& source, DeviceGraph<A>& graph);

/// A graph stays on the device while any batch uses it, and the largest so far stays in any case.
template <class A>
class GraphCache {
 public:
  std::shared_ptr<const DeviceGraph<A>> copy_of(Stream& stream, const SearchGraph& graph) {
    if (auto held = copies_[graph.identity()].lock()) return held;
    std::erase_if(copies_, [](const auto& entry) { return entry.second.expired(); });
    std::shared_ptr<DeviceGraph<A>> made;
    if constexpr (A::kGeneral) {
      if (graph.is<Sparse>()) made = std::make_shared<DeviceGraph<A>>(stream, graph.as<Sparse>());
    } else if (graph.edges() != nullptr) {
      made = std::make_shared<DeviceGraph<A>>(stream, graph.nodes(), graph.arcs(), graph.terms<A>());
      make_rows(stream, *graph.edges(), *made);
    }
    if (!made) made = std::make_shared<DeviceGraph<A>>(stream, graph.as<A>());
    copies_[graph.identity()] = made;
    if (!largest_ || graph.nodes() > largest_->nodes()) largest_ = made;
    return made;
  }

 private:
  std::map<std::uint64_t, std::weak_ptr<const DeviceGraph<A>>> copies_;
  std::shared_ptr<const DeviceGraph<A>> largest_;
};

}  // namespace modcsa::gpu
