// Stubs are paired at random, and a pair that would be a loop, a repeat or on the wrong side is dealt again.
// The few that never find a partner are dropped, where the original rewires them.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "graph/generate.hpp"
#include "kernels/arithmetic.hpp"
#include "support/machine.hpp"
#include "support/portable_math.hpp"
#include "support/random.hpp"

namespace modcsa {
namespace {

constexpr int kPairingRounds = 12;

/// The quantile of the density x^-exponent on [low, high].
double power_law(double low, double high, double exponent, double quantile) {
  const double range = portable_log(high / low);
  if (std::abs(exponent - 1) < 1e-6) return low * portable_exp(quantile * range);
  return low * portable_exp(portable_log(1 + quantile * (portable_exp((1 - exponent) * range) - 1)) /
                            (1 - exponent));
}

double lowest_degree(const LfrOptions& options) {
  const auto mean_from = [&](double low) {
    double sum = 0;
    for (int step = 0; step < 4096; ++step)
      sum += power_law(low, options.max_degree, options.degree_exponent, (step + 0.5) / 4096);
    return sum / 4096;
  };
  double low = 1;
  double high = options.max_degree;
  if (mean_from(low) > options.degree)
    throw UsageError("--degree is too low for this --max-degree and --degree-exponent");
  for (int halving = 0; halving < 30; ++halving)
    (mean_from((low + high) / 2) < options.degree ? low : high) = (low + high) / 2;
  return low;
}

void validate(const LfrOptions& o) {
  const auto within = [](double value, double low, double high) { return value >= low && value <= high; };
  if (!within(o.nodes, 2, kMaxNodes) || o.nodes * o.degree / 2 > kMaxEdges)
    throw UsageError("--nodes and --degree must give a graph within the limits");
  if (!within(o.degree, 1, o.max_degree) || o.max_degree >= o.nodes)
    throw UsageError("the degrees need 1 <= --degree <= --max-degree < --nodes");
  if (!within(o.mixing, 0, 1)) throw UsageError("--mixing must be from 0 to 1");
  if (!within(o.degree_exponent, 0, 10) || !within(o.size_exponent, 0, 10))
    throw UsageError("the exponents must be from 0 to 10");
  if (!within(o.min_size, 2, o.max_size) || o.max_size > o.nodes)
    throw UsageError("the sizes need 2 <= --min-size <= --max-size <= --nodes");
  if ((1 - o.mixing) * o.max_degree >= o.max_size)
    throw UsageError("--max-size must exceed the inside links of a node of --max-degree");
  require_memory(static_cast<std::uint64_t>(o.nodes * (64 + 24 * o.degree)), "a graph of this size");
}

/// Largest first. The nodes left over join the smallest communities.
std::vector<NodeId> draw_sizes(const LfrOptions& options, Draws& draws) {
  std::vector<NodeId> sizes;
  NodeId left = options.nodes;
  while (left >= options.min_size) {
    sizes.push_back(
        std::min(left, static_cast<NodeId>(std::lround(power_law(options.min_size, options.max_size,
                                                                 options.size_exponent, draws.unit())))));
    left -= sizes.back();
  }
  std::ranges::sort(sizes);
  for (std::size_t index = 0; index < left; ++index) ++sizes[index % sizes.size()];
  std::ranges::sort(sizes, std::greater());
  return sizes;
}

class Wiring {
 public:
  explicit Wiring(const std::vector<NodeId>& degrees) : starts_(degrees.size() + 1), counts_(degrees.size()) {
    std::inclusive_scan(degrees.begin(), degrees.end(), starts_.begin() + 1);
    neighbours_.resize(starts_.back());
  }

  template <class Allowed>
  void pair_up(std::vector<NodeId> stubs, Draws& draws, std::vector<Edge>& edges, const Allowed& allowed) {
    for (int round = 0; round < kPairingRounds; ++round) {
      draws.shuffle(stubs);
      std::size_t left = 0;
      for (std::size_t at = 0; at < stubs.size(); at += 2) {
        const NodeId one = stubs[at];
        const NodeId other = stubs[std::min(at + 1, stubs.size() - 1)];
        if (one != other && allowed(one, other) && join(one, other)) {
          edges.push_back({std::max(one, other), std::min(one, other)});
        } else {
          stubs[left++] = one;
          if (at + 1 < stubs.size()) stubs[left++] = other;
        }
      }
      stubs.resize(left);
    }
  }

 private:
  bool join(NodeId one, NodeId other) {
    if (counts_[one] > counts_[other]) std::swap(one, other);
    const NodeId* const row = neighbours_.data() + starts_[one];
    if (std::find(row, row + counts_[one], other) != row + counts_[one]) return false;
    neighbours_[starts_[one] + counts_[one]++] = other;
    neighbours_[starts_[other] + counts_[other]++] = one;
    return true;
  }

  std::vector<NodeId> starts_;
  std::vector<NodeId> counts_;
  std::vector<NodeId> neighbours_;
};

}  // namespace

Planted generate_lfr(const LfrOptions& options, std::uint64_t seed) {
  validate(options);
  Draws draws(Key{seed}[1]);
  const double lowest = lowest_degree(options);
  std::vector<NodeId> degrees(options.nodes);
  std::vector<NodeId> inside(options.nodes);
  for (NodeId node = 0; node < options.nodes; ++node) {
    const double degree = power_law(lowest, options.max_degree, options.degree_exponent, draws.unit());
    degrees[node] = static_cast<NodeId>(degree + draws.unit());
    inside[node] =
        std::min(degrees[node], static_cast<NodeId>((1 - options.mixing) * degrees[node] + draws.unit()));
  }

  // The nodes with most inside links choose first, among the seats of the communities that can hold them.
  const std::vector<NodeId> sizes = draw_sizes(options, draws);
  std::vector<NodeId> order(options.nodes);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](NodeId node) { return inside[node]; });
  Planted planted{{.nodes = options.nodes}, Membership(options.nodes)};
  std::vector<Label> seats;
  std::vector<std::vector<NodeId>> stubs(sizes.size() + 1);  // The last are those between communities.
  Label opened = 0;
  for (const NodeId node : order) {
    for (; opened < sizes.size() && (seats.empty() || sizes[opened] > inside[node]); ++opened)
      seats.resize(seats.size() + sizes[opened], opened);
    std::swap(seats[draws.below(seats.size())], seats.back());
    const Label label = seats.back();
    planted.membership[node] = label;
    seats.pop_back();
    stubs[label].insert(stubs[label].end(), std::min(inside[node], sizes[label] - 1), node);
    stubs.back().insert(stubs.back().end(), degrees[node] - inside[node], node);
  }
  Wiring wiring(degrees);
  for (std::size_t group = 0; group < stubs.size(); ++group) {
    wiring.pair_up(std::move(stubs[group]), draws, planted.list.edges, [&](NodeId one, NodeId other) {
      return group < sizes.size() || planted.membership[one] != planted.membership[other];
    });
  }
  return planted;
}

}  // namespace modcsa
