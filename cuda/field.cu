#include <optional>

#include "collectives.cuh"
#include "field.hpp"

namespace modcsa::gpu {
namespace {

constexpr unsigned kRowsOfBlock = 64;

/// Volumes and pressures hold the out values of all states, then the in values.
struct FieldState {
  const FieldMass* masses;
  std::uint32_t states;
  std::uint16_t* means;
  double* operand;  ///< The means again, as cuSPARSE needs them.
  std::int64_t* volumes;
  float* pressures;
};

struct Widen {
  FieldState field;
  __device__ void operator()(std::size_t index) const {
    const std::uint16_t mean = field.means[index];
    const FieldMass mass = field.masses[index / field.states];
    field.operand[index] = mean;
    atomic_add(field.volumes[index % field.states], std::int64_t{mass.out} * mean);
    atomic_add(field.volumes[field.states + index % field.states], std::int64_t{mass.in} * mean);
  }
};

struct Press {
  FieldState field;
  double repulsion;
  __device__ void operator()(std::size_t index) const {
    field.pressures[index] = field_pressure(repulsion, field.volumes[index]);
  }
};

struct Scatter {
  const std::int32_t* nodes;
  const double* rows;
  double* all;
  __device__ void operator()(std::size_t row) const { all[nodes[row]] = rows[row]; }
};

/// The rank-one term and the softmax, fused. A warp owns a row, and its lanes stride over the states. The
/// block gathers its change of the volumes in shared memory.
__global__ void __launch_bounds__(kBlock)
    softmax_kernel(FieldState field, const std::int32_t* nodes, std::size_t rows, const double* links,
                   FieldSweep sweep, std::int32_t full_mean) {
  const std::uint32_t states = field.states;
  auto* const change = reinterpret_cast<std::int64_t*>(shared_memory());
  for (unsigned index = threadIdx.x; index < 2 * states; index += kBlock) change[index] = 0;
  __syncthreads();
  const std::size_t first = std::size_t{blockIdx.x} * kRowsOfBlock;
  for (std::size_t row = first + threadIdx.x / kWarp; row < rows && row < first + kRowsOfBlock;
       row += kBlock / kWarp) {
    const std::size_t node = nodes[row];
    const FieldMass mass = field.masses[node];
    const auto strength = [&](unsigned state) {
      return local_field(static_cast<std::int32_t>(links[row * states + state]), mass, field.pressures[state],
                         field.pressures[states + state]);
    };
    float strongest = -0x1p120F;
    for (unsigned state = lane(); state < states; state += kWarp)
      strongest = Largest()(strongest, strength(state));
    strongest = warp_reduce(strongest, Largest());
    std::int32_t total = 0;
    for (unsigned state = lane(); state < states; state += kWarp)
      total += field_factor(strength(state), strongest, sweep.sharpness);
    const float share = static_cast<float>(full_mean) / static_cast<float>(warp_reduce(total, Sum()));
    const std::uint32_t salt = scramble(static_cast<std::uint32_t>(node), sweep.salt);
    for (unsigned state = lane(); state < states; state += kWarp) {
      const std::int32_t mean =
          rounded_mean(field_factor(strength(state), strongest, sweep.sharpness), share, state, salt);
      const std::int64_t difference = mean - field.means[node * states + state];
      if (difference == 0) continue;
      field.means[node * states + state] = static_cast<std::uint16_t>(mean);
      field.operand[node * states + state] = mean;
      atomic_add(change[state], mass.out * difference);
      atomic_add(change[states + state], mass.in * difference);
    }
  }
  __syncthreads();
  for (unsigned index = threadIdx.x; index < 2 * states; index += kBlock)
    atomic_add(field.volumes[index], change[index]);
}

}  // namespace

DeviceField::DeviceField(Stream& stream, const FieldGraph& graph)
    : stream_(stream),
      identity_(graph.identity),
      handle_(make_sparse_handle(stream)),
      masses_(stream, graph.masses) {
  slices_.reserve(graph.slices.size());
  for (const FieldSlice& slice : graph.slices) {
    slices_.emplace_back(stream, handle_.get(), slice, graph.masses.size());
    most_rows_ = std::max(most_rows_, slice.nodes.size());
  }
}

std::vector<double> DeviceField::multiply(const std::vector<std::int32_t>& vector) {
  const ProfilerRange range("multiply");
  const Stream::Span span(stream_, &GpuTimes::kernels);
  const Buffer<double> operand(stream_, std::vector<double>(vector.begin(), vector.end()));
  const Buffer<double> rows(stream_, most_rows_);
  const Buffer<double> product(stream_, vector.size());
  for (SparseSlice& slice : slices_) {
    slice.multiply(operand.data(), 1, rows.data());
    for_each_index(stream_, slice.nodes().size(), Scatter{slice.nodes().data(), rows.data(), product.data()});
  }
  return product.download();
}

void DeviceField::anneal(const FieldGraph& graph, const std::vector<FieldSweep>& sweeps, Means& means,
                         const Meanwhile& meanwhile) {
  const ProfilerRange range("mean field");
  std::optional<Stream::Span> span(std::in_place, stream_, &GpuTimes::kernels);
  const std::size_t states = means.states;
  const Buffer<std::uint16_t> values(stream_, means.values);
  const Buffer<double> operand(stream_, values.size());
  const Buffer<double> links(stream_, most_rows_ * states);
  const Buffer<std::int64_t> volumes(stream_, 2 * states);
  const Buffer<float> pressures(stream_, 2 * states);
  const FieldState field{masses_.data(), means.states,   values.data(),
                         operand.data(), volumes.data(), pressures.data()};
  volumes.fill_bytes(0);
  for_each_index(stream_, values.size(), Widen{field});
  for (const FieldSweep sweep : sweeps) {
    for (SparseSlice& slice : slices_) {
      const std::size_t rows = slice.nodes().size();
      slice.multiply(operand.data(), states, links.data());
      for_each_index(stream_, 2 * states, Press{field, graph.repulsion});
      launch(stream_, softmax_kernel, dim3(static_cast<unsigned>((rows + kRowsOfBlock - 1) / kRowsOfBlock)),
             2 * states * sizeof(std::int64_t), field, slice.nodes().data(), rows, links.data(), sweep,
             graph.full_mean);
    }
  }
  span.reset();
  while (!stream_.is_idle()) meanwhile();
  means.values = values.download();
}

}  // namespace modcsa::gpu
