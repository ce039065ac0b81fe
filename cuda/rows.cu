// The adjacency, made on the device from the edges. No rule depends on the order within a row.
#include "collectives.cuh"
#include "device_graph.hpp"
#include "device_wide.hpp"

namespace modcsa::gpu {
namespace {

template <class A>
struct EdgesView {
  const Edge* edges;
  const std::int64_t* weights;  ///< Null if all are the same.
  std::int64_t same_weight;

  [[nodiscard]] __device__ typename A::Weight weight(std::size_t index) const {
    return static_cast<typename A::Weight>(weights != nullptr ? weights[index] : same_weight);
  }
};

template <class A>
__device__ typename A::Mass mass_of(typename A::Weight out, [[maybe_unused]] typename A::Weight in) {
  if constexpr (std::is_same_v<A, Wide>) {
    return {out, in};
  } else {
    return out;
  }
}

template <class A>
struct SetMass {
  typename A::Mass* masses;
  typename A::Weight size;
  __device__ void operator()(std::size_t node) const { masses[node] = mass_of<A>(size, size); }
};

template <class A>
struct CountArcs {
  EdgesView<A> source;
  ArcIndex* degrees;
  typename A::Mass* masses;  ///< Null if they do not follow from the edges.
  bool oriented;

  __device__ void operator()(std::size_t index) const {
    const Edge edge = source.edges[index];
    if (edge.source != edge.target) {
      atomicAdd(degrees + edge.source, 1U);
      atomicAdd(degrees + edge.target, 1U);
    }
    if (masses == nullptr) return;
    const auto weight = source.weight(index);
    atomic_add(masses[edge.source], mass_of<A>(weight, oriented ? 0 : weight));
    atomic_add(masses[edge.target], mass_of<A>(oriented ? 0 : weight, weight));
  }
};

/// Each row fills from its end, so that its offset comes to rest at its start.
template <class A>
struct PlaceArcs {
  EdgesView<A> source;
  ArcIndex* offsets;
  Arc<A>* arcs;

  __device__ void operator()(std::size_t index) const {
    const Edge edge = source.edges[index];
    if (edge.source == edge.target) return;
    arcs[atomicAdd(offsets + edge.source, ~0U) - 1] = {edge.target, source.weight(index)};
    arcs[atomicAdd(offsets + edge.target, ~0U) - 1] = {edge.source, source.weight(index)};
  }
};

}  // namespace

template <class A>
void make_rows(Stream& stream, const EdgeSource& source, DeviceGraph<A>& graph) {
  const Buffer<Edge> edges(stream, source.edges);
  const Buffer<std::int64_t> weights(stream, source.weights);
  const EdgesView<A> view{edges.data(), source.weights.empty() ? nullptr : weights.data(),
                          source.same_weight};
  ArcIndex* const offsets = graph.offsets.data();
  const Stream::Span span(stream, &GpuTimes::kernels);
  graph.offsets.fill_bytes(0);
  for_each_index(stream, graph.nodes(), SetMass<A>{graph.masses.data(), source.unit_masses ? 1 : 0});
  for_each_index(
      stream, edges.size(),
      CountArcs<A>{view, offsets, source.unit_masses ? nullptr : graph.masses.data(), source.oriented});
  inclusive_sum(stream, offsets, graph.offsets.size());
  for_each_index(stream, edges.size(), PlaceArcs<A>{view, offsets, graph.arcs.data()});
}

template void make_rows(Stream&, const EdgeSource&, DeviceGraph<Narrow>&);
template void make_rows(Stream&, const EdgeSource&, DeviceGraph<Wide>&);

}  // namespace modcsa::gpu
