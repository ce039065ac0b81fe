// With resolution g = p/q, arc weights A summing to T (an undirected edge is two arcs) and stored weights s:
//
//               s          mass        attraction   repulsion             Q
//   modularity  A          degree      q T          p                     1 + score / (q T^2)
//   directed    A + A'     (out, in)   q T          p                     1 + score / (2 q T^2)
//   CPM         as above   1           q            p * scale of weights
//
// Wide arithmetic pairs masses both ways, so an undirected graph doubles its attraction there.
#include "graph/problem.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "graph/disjoint_sets.hpp"

namespace modcsa {
namespace {

constexpr double kLargestTerm = 1 << 20;
constexpr double kWideLimit = 0x1p59;

struct Ratio {
  double numerator;
  double denominator;
};

/// The last convergent of the continued fraction whose terms are at most kLargestTerm.
Ratio as_ratio(double value) {
  Ratio previous{0, 1};
  Ratio current{1, 0};
  for (double rest = value; true; rest = 1 / (rest - std::floor(rest))) {
    const double whole = std::floor(rest);
    const Ratio next{whole * current.numerator + previous.numerator,
                     whole * current.denominator + previous.denominator};
    if (std::max(next.numerator, next.denominator) > kLargestTerm) return current;
    previous = std::exchange(current, next);
    if (current.numerator / current.denominator == value || rest == whole) return current;
  }
}

/// weight * 2^exponent * decimal, rounded; in two factors because the product may pass the range of a double.
struct FixedPoint {
  int exponent = 0;
  double decimal = 1;

  [[nodiscard]] double scaled(double value) const {
    return (exponent == 0 ? value : std::ldexp(value, exponent)) * decimal;
  }
  [[nodiscard]] std::int64_t operator()(double weight) const {
    return std::max<std::int64_t>(1, std::llround(scaled(weight)));
  }
};

/// A power of ten if one makes every weight whole, and else the finest power of two that keeps `total` within
/// `limit`.
FixedPoint choose_scale(const Graph& graph, double total, double limit, bool try_decimal) {
  for (const double decimal : {1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6}) {
    if (!try_decimal || total * decimal > limit) break;
    bool whole = true;
    for (std::size_t edge = 0; whole && graph.weighted() && edge < graph.edges().size(); ++edge) {
      whole = std::round(graph.weight(edge) * decimal) / decimal == graph.weight(edge);
    }
    if (whole) return {0, decimal};
  }
  return {std::ilogb(limit) - std::ilogb(total) - 1, 1};
}

/// Adds the two arcs of a pair that is linked both ways.
template <class A>
void merge_parallel_arcs(Csr<A>& csr) {
  ArcIndex end = 0;
  ArcIndex begin = 0;
  for (NodeId node = 0; node < csr.nodes(); ++node) {
    const ArcIndex last = csr.offsets[node + 1];
    std::sort(csr.arcs.begin() + begin, csr.arcs.begin() + last,
              [](Arc<A> a, Arc<A> b) { return a.head < b.head; });
    for (; begin < last; ++begin) {
      if (end > csr.offsets[node] && csr.arcs[end - 1].head == csr.arcs[begin].head) {
        csr.arcs[end - 1].weight += csr.arcs[begin].weight;
      } else {
        csr.arcs[end++] = csr.arcs[begin];
      }
    }
    csr.offsets[node + 1] = end;
  }
  csr.arcs.resize(end);
}

template <class A>
SearchGraph build(const Graph& graph, FixedPoint fixed, bool unit_masses, Coefficients terms) {
  constexpr bool kWide = std::is_same_v<A, Wide>;
  Csr<A> csr;
  csr.terms = terms;
  csr.offsets.assign(std::size_t{graph.nodes()} + 2, 0);
  for (const Edge edge : graph.edges()) {
    if (edge.source == edge.target) continue;
    ++csr.offsets[edge.source + 2];
    ++csr.offsets[edge.target + 2];
  }
  std::partial_sum(csr.offsets.begin(), csr.offsets.end(), csr.offsets.begin());
  csr.arcs.resize(csr.offsets.back());
  typename A::Mass initial{};
  if constexpr (kWide) {
    initial.out = initial.in = unit_masses ? 1 : 0;
  } else {
    initial = unit_masses ? 1 : 0;
  }
  csr.masses.assign(graph.nodes(), initial);
  const std::int64_t one = fixed(1);
  for (std::size_t index = 0; index < graph.edges().size(); ++index) {
    const auto [source, target] = graph.edges()[index];
    const auto weight = static_cast<typename A::Weight>(graph.weighted() ? fixed(graph.weight(index)) : one);
    if (source != target) {
      csr.arcs[csr.offsets[source + 1]++] = {target, weight};
      csr.arcs[csr.offsets[target + 1]++] = {source, weight};
    }
    if (unit_masses) continue;
    if constexpr (kWide) {
      const std::int64_t back = graph.directed() ? 0 : weight;
      csr.masses[source] = csr.masses[source] + DirectedMass{weight, back};
      csr.masses[target] = csr.masses[target] + DirectedMass{back, weight};
    } else {
      csr.masses[source] += weight;
      csr.masses[target] += weight;
    }
  }
  csr.offsets.pop_back();
  if (graph.directed()) merge_parallel_arcs(csr);
  return SearchGraph(std::move(csr));
}

/// Brandes and others: at resolution 1 or less, no optimum parts a loopless leaf from its neighbour.
std::vector<bool> find_followers(const Graph& graph, const Quality& quality, const SearchGraph& adjacency) {
  std::vector<bool> follows(graph.nodes());
  if (graph.directed() || quality.objective != Objective::kModularity || quality.resolution > 1)
    return follows;
  adjacency.visit([&](const auto& csr) {
    for (NodeId node = 0; node < csr.nodes(); ++node) follows[node] = csr.neighbours(node).size() == 1;
  });
  for (std::size_t index = 0; graph.self_loops() > 0 && index < graph.edges().size(); ++index) {
    if (const Edge edge = graph.edges()[index]; edge.source == edge.target) follows[edge.source] = false;
  }
  return follows;
}

}  // namespace

Score Problem::heat(double temperature) const {
  // Noise multiplies it by less than 2^13, and a gain needs four bits of room beside that.
  const double most =
      graph.visit([]<class A>(const Csr<A>&) { return std::ldexp(1.0, 8 * sizeof(typename A::Gain) - 17); });
  return static_cast<Score>(std::min(temperature * typical_worth / 256, most));
}

void check_resolution(const Quality& quality) {
  const double value = quality.resolution;
  if (!std::isfinite(value) || value < 0) throw UsageError("the resolution must be a number, 0 or more");
  if (quality.objective == Objective::kModularity && value != 0 && (value < 1e-6 || value > 1e6)) {
    throw UsageError("the resolution of modularity must be 0, or between 1e-6 and 1e6");
  }
  if (value > 1e200) throw UsageError("the resolution of CPM must be at most 1e200");
}

Problem make_problem(const Graph& graph, const Quality& quality, bool wide) {
  check_resolution(quality);
  const bool cpm = quality.objective == Objective::kCpm;
  const std::size_t edges = graph.edges().size();
  const double nodes = graph.nodes();
  double real_total = 0;
  for (std::size_t edge = 0; edge < edges; ++edge) real_total += 2 * graph.weight(edge);

  Ratio ratio = as_ratio(quality.resolution);
  const bool exact = ratio.numerator / ratio.denominator == quality.resolution;
  if (cpm && !exact) ratio = {quality.resolution, 1};
  const FixedPoint fixed =
      cpm ? choose_scale(graph, std::max(real_total, quality.resolution * nodes),
                         kWideLimit / ratio.denominator, exact)
          : choose_scale(graph, real_total, kWideLimit / std::max(ratio.numerator, ratio.denominator), true);
  std::int64_t total = 0;  // Of the stored arcs, loops included.
  for (std::size_t edge = 0; edge < (graph.weighted() ? edges : 1); ++edge)
    total += 2 * fixed(graph.weight(edge));
  if (!graph.weighted()) total *= static_cast<std::int64_t>(edges);

  const auto denominator = static_cast<std::int64_t>(ratio.denominator);
  Coefficients terms =
      cpm ? Coefficients{denominator, std::llround(fixed.scaled(ratio.numerator))}
          : Coefficients{denominator * (graph.directed() ? total / 2 : total), std::llround(ratio.numerator)};
  const auto total_mass = cpm ? nodes : static_cast<double>(total);
  const auto largest_gain = [&] {
    return std::max(static_cast<double>(terms.attraction) * static_cast<double>(total),
                    static_cast<double>(terms.repulsion) * total_mass * total_mass);
  };
  wide = wide || graph.directed() || total >= INT32_MAX || largest_gain() > 0x1p59;
  if (wide && !graph.directed()) terms.attraction *= 2;
  // Spare bits give temperatures a fine grain.
  while (largest_gain() < 0x1p50) terms = {2 * terms.attraction, 2 * terms.repulsion};

  SearchGraph adjacency =
      wide ? build<Wide>(graph, fixed, cpm, terms) : build<Narrow>(graph, fixed, cpm, terms);
  const Score all_inside = Score{terms.attraction} * total;
  const Score self_pairs = cpm ? Score{terms.repulsion} * graph.nodes() * (wide ? 2 : 1) : 0;
  const long double scale = cpm ? std::ldexp(2.0L * terms.attraction * fixed.decimal, fixed.exponent)
                                : static_cast<long double>(all_inside);
  std::vector<bool> follows = find_followers(graph, quality, adjacency);
  return {std::move(adjacency), all_inside + self_pairs, scale,
          static_cast<double>(all_inside) / static_cast<double>(2 * edges), std::move(follows)};
}

Partition fold_leaves(const Problem& problem) {
  DisjointSets sets(problem.graph.nodes());
  problem.graph.visit([&](const auto& csr) {
    for (NodeId node = 0; node < csr.nodes(); ++node) {
      if (problem.follows_neighbour[node]) sets.join(node, csr.neighbours(node).front().head);
    }
  });
  return std::move(sets).sets();
}

// A flood fill with no branch on labels, which would be mispredicted at every boundary.
Partition connected_pieces(const SearchGraph& graph, const Partition& partition) {
  Partition pieces{std::vector<Label>(graph.nodes()), 0};
  std::vector<Label> unreached = partition.labels;  // kNone once reached.
  std::vector<NodeId> queue(std::size_t{graph.nodes()} + 1);
  graph.visit([&](const auto& csr) {
    for (NodeId first = 0; first < csr.nodes(); ++first) {
      const Label own = std::exchange(unreached[first], kNone);
      if (own == kNone) continue;
      queue[0] = first;
      for (std::size_t next = 0, end = 1; next < end; ++next) {
        const NodeId node = queue[next];
        pieces.labels[node] = pieces.count;
        if (next + 4 < end) __builtin_prefetch(csr.neighbours(queue[next + 4]).data());
        for (const auto arc : csr.neighbours(node)) {
          const auto joins = static_cast<Label>(unreached[arc.head] == own);
          queue[end] = arc.head;
          end += joins;
          unreached[arc.head] |= -joins;
        }
      }
      ++pieces.count;
    }
  });
  return pieces;
}

}  // namespace modcsa
