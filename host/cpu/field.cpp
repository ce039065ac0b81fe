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

/// The rows that are updated side by side, so that any number of states fills a vector register.
constexpr std::size_t kLanes = 8;

/// Sums the means of a row's neighbours. Eight states at a time stay in one register, and the means are
/// padded for the last eight.
MODCSA_INLINE void sum_links(const Update& update, std::size_t row, std::int32_t* links) {
  const std::size_t states = update.means.states;
  const FieldSlice& slice = update.slice;
  const std::uint16_t* const means = update.means.values.data();
  for (std::size_t state = 0; state < states; state += 8) {
    Eight sum{};
    for (std::int32_t arc = slice.offsets[row]; arc < slice.offsets[row + 1]; ++arc) {
      EightMeans eight;
      std::memcpy(&eight, means + slice.columns[arc] * states + state, sizeof eight);
      sum += __builtin_convertvector(eight, Eight) * slice.weights[arc];
    }
    std::memcpy(links + state, &sum, sizeof sum);
  }
}

/// The local fields of some rows, a lane for each.
struct Fields {
  std::int32_t outs[kLanes];
  std::int32_t ins[kLanes];
  std::uint32_t salts[kLanes];
  float strongest[kLanes];
  float of_state[kMostStates][kLanes];
};

/// Lanes past the last row repeat the first.
MODCSA_INLINE void find_fields(const Update& update, std::size_t first, std::size_t rows, Fields& fields) {
  const std::size_t states = update.means.states;
  std::int32_t links[kLanes * kMostStates + 8];
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const std::size_t row = first + (lane < rows ? lane : 0);
    const std::int32_t node = update.slice.nodes[row];
    sum_links(update, row, links + lane * states);
    fields.outs[lane] = update.graph.masses[node].out;
    fields.ins[lane] = update.graph.masses[node].in;
    fields.salts[lane] = scramble(node, update.sweep.salt);
    fields.strongest[lane] = -0x1p120F;
  }
  for (std::size_t state = 0; state < states; ++state) {
    const float out_pressure = update.out_pressure[state];
    const float in_pressure = update.in_pressure[state];
#pragma omp simd
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const FieldMass mass{fields.outs[lane], fields.ins[lane]};
      const float field = local_field(links[lane * states + state], mass, out_pressure, in_pressure);
      fields.of_state[state][lane] = field;
      fields.strongest[lane] = field > fields.strongest[lane] ? field : fields.strongest[lane];
    }
  }
}

/// Writes the rows' new means into `fresh`, and adds the change of volumes to `change`.
MODCSA_VECTOR_CLONES void update_rows(const Update& update, std::size_t begin, std::size_t end,
                                      std::uint16_t* fresh, Volumes& change) {
  const std::size_t states = update.means.states;
  const float sharpness = update.sweep.sharpness;
  const auto full_mean = static_cast<float>(update.graph.full_mean);
  Fields fields;
  std::int32_t factors[kMostStates][kLanes];
  for (std::size_t first = begin; first < end; first += kLanes) {
    const std::size_t rows = std::min(kLanes, end - first);
    find_fields(update, first, rows, fields);
    std::int32_t totals[kLanes] = {};
    for (std::size_t state = 0; state < states; ++state) {
#pragma omp simd
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        factors[state][lane] = field_factor(fields.of_state[state][lane], fields.strongest[lane], sharpness);
        totals[lane] += factors[state][lane];
      }
    }
    float shares[kLanes];
#pragma omp simd
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      shares[lane] = full_mean / static_cast<float>(totals[lane]);
    for (std::uint32_t state = 0; state < states; ++state) {
      std::int32_t means[kLanes];
#pragma omp simd
      for (std::size_t lane = 0; lane < kLanes; ++lane)
        means[lane] = rounded_mean(factors[state][lane], shares[lane], state, fields.salts[lane]);
      std::int64_t out = 0;
      std::int64_t in = 0;
      for (std::size_t lane = 0; lane < rows; ++lane) {
        const std::size_t node = update.slice.nodes[first + lane];
        const std::int64_t rise = means[lane] - update.means.values[node * states + state];
        fresh[(first + lane) * states + state] = static_cast<std::uint16_t>(means[lane]);
        out += fields.outs[lane] * rise;
        in += fields.ins[lane] * rise;
      }
      change.out[state] += out;
      change.in[state] += in;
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

void anneal(const FieldGraph& graph, const std::vector<FieldSweep>& sweeps, Means& means,
            const Meanwhile& meanwhile, int threads) {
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
    meanwhile();
  }
  means.values.resize(size);
}

}  // namespace modcsa::cpu
