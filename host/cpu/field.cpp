#include "cpu/field.hpp"

#include <cstring>

#include "support/parallel.hpp"
#include "support/vector_clones.hpp"

namespace modcsa::cpu {
namespace {

/// The total out and in mass of each state.
struct Volumes {
  std::vector<std::int64_t> out;
  std::vector<std::int64_t> in;
  explicit Volumes(std::uint32_t states) : out(states), in(states) {}
};

struct Update {
  const FieldGraph& graph;
  const FieldSlice& slice;
  const Means& means;
  FieldSweep sweep;
  const float* out_pressure;
  const float* in_pressure;
};

using Eight = std::int32_t __attribute__((vector_size(32)));
using EightMeans = std::uint16_t __attribute__((vector_size(16)));

/// Writes the rows' new means into `fresh`, and adds the change of volumes to `change`.
MODCSA_VECTOR_CLONES void update_rows(const Update& update, std::size_t begin, std::size_t end,
                                      std::uint16_t* fresh, Volumes& change) {
  const std::size_t states = update.means.states;
  const FieldSlice& slice = update.slice;
  const std::uint16_t* const means = update.means.values.data();
  const float sharpness = update.sweep.sharpness;
  std::int32_t links[kMostStates];
  float fields[kMostStates];
  std::int64_t* const __restrict out = change.out.data();
  std::int64_t* const __restrict in = change.in.data();
  for (std::size_t row = begin; row < end; ++row) {
    // Eight states at a time stay in one register. The means are padded for the last eight.
    for (std::size_t state = 0; state < states; state += 8) {
      Eight sum{};
      for (std::int32_t arc = slice.offsets[row]; arc < slice.offsets[row + 1]; ++arc) {
        EightMeans eight;
        std::memcpy(&eight, means + slice.columns[arc] * states + state, sizeof eight);
        sum += __builtin_convertvector(eight, Eight) * slice.weights[arc];
      }
      std::memcpy(links + state, &sum, sizeof sum);
    }
    const std::int32_t node = slice.nodes[row];
    const FieldMass mass = update.graph.masses[node];
    float strongest = -0x1p120F;
#pragma omp simd reduction(max : strongest)
    for (std::size_t state = 0; state < states; ++state) {
      fields[state] = local_field(links[state], mass, update.out_pressure[state], update.in_pressure[state]);
      strongest = fields[state] > strongest ? fields[state] : strongest;
    }
    std::int32_t total = 0;
    for (std::size_t state = 0; state < states; ++state) {
      links[state] = field_factor(fields[state], strongest, sharpness);
      total += links[state];
    }
    const float share = static_cast<float>(update.graph.full_mean) / static_cast<float>(total);
    const std::uint32_t salt = scramble(node, update.sweep.salt);
    const std::uint16_t* const old = means + node * states;
#pragma omp simd
    for (std::size_t state = 0; state < states; ++state) {
      const std::int32_t mean = rounded_mean(links[state], share, static_cast<std::uint32_t>(state), salt);
      fresh[row * states + state] = static_cast<std::uint16_t>(mean);
      out[state] += std::int64_t{mass.out} * (mean - old[state]);
      in[state] += std::int64_t{mass.in} * (mean - old[state]);
    }
  }
}

}  // namespace

std::vector<double> multiply(const FieldGraph& graph, const std::vector<std::int32_t>& vector, int threads) {
  std::vector<double> product(vector.size());
  for (const FieldSlice& slice : graph.slices) {
    parallel_ranges(threads, slice.nodes.size(), 2048, [&](std::size_t begin, std::size_t end, int) {
      for (std::size_t row = begin; row < end; ++row) {
        std::int64_t sum = 0;
        for (std::int32_t arc = slice.offsets[row]; arc < slice.offsets[row + 1]; ++arc) {
          sum += std::int64_t{slice.weights[arc]} * vector[slice.columns[arc]];
        }
        product[slice.nodes[row]] = static_cast<double>(sum);
      }
    });
  }
  return product;
}

void anneal(const FieldGraph& graph, const std::vector<FieldSweep>& sweeps, Means& means, int threads) {
  const std::size_t states = means.states;
  const std::size_t size = means.values.size();
  std::vector<Volumes> shares(threads, Volumes(means.states));  // The volumes are their sum.
  for (std::size_t node = 0; node < graph.masses.size(); ++node) {
    for (std::size_t state = 0; state < states; ++state) {
      shares[0].out[state] += std::int64_t{graph.masses[node].out} * means.values[node * states + state];
      shares[0].in[state] += std::int64_t{graph.masses[node].in} * means.values[node * states + state];
    }
  }
  means.values.resize(size + 8);
  std::vector<float> pressures(2 * states);
  std::vector<std::uint16_t> fresh;
  for (const FieldSweep sweep : sweeps) {
    for (const FieldSlice& slice : graph.slices) {
      for (std::size_t state = 0; state < states; ++state) {
        std::int64_t out = 0;
        std::int64_t in = 0;
        for (const Volumes& share : shares) {
          out += share.out[state];
          in += share.in[state];
        }
        pressures[state] = field_pressure(graph.repulsion, out);
        pressures[states + state] = field_pressure(graph.repulsion, in);
      }
      fresh.resize(slice.nodes.size() * states);
      const Update update{graph, slice, means, sweep, pressures.data(), pressures.data() + states};
      parallel_ranges(threads, slice.nodes.size(), 4096 / states + 16,
                      [&](std::size_t begin, std::size_t end, int worker) {
                        update_rows(update, begin, end, fresh.data(), shares[worker]);
                      });
      for (std::size_t row = 0; row < slice.nodes.size(); ++row) {
        std::memcpy(&means.values[slice.nodes[row] * states], &fresh[row * states],
                    states * sizeof(std::uint16_t));
      }
    }
  }
  means.values.resize(size);
}

}  // namespace modcsa::cpu
