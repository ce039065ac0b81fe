// A stratum of stored total m gives each node the term root * (out + in), with root^2 = attraction * R / 2m.
// Where ends count apart, it also gives root * (out - in), of the other sign. A negative stratum turns both
// signs. CPM has one term, in which every node has the same mass.
#include "graph/general_problem.hpp"

#include <fmt/format.h>

#include <numeric>

#include "graph/adjacency.hpp"
#include "graph/builder.hpp"
#include "graph/constraints.hpp"
#include "graph/strata.hpp"
#include "support/machine.hpp"

namespace modcsa {
namespace {

/// The stored weights add up to less than 2^kWeightBits, which leaves the attraction about 30 bits.
constexpr int kWeightBits = 46;

class GeneralBuilder {
 public:
  GeneralBuilder(const Graph& graph, const Quality& quality, const Constraints& constraints)
      : graph_(graph),
        quality_(quality),
        cpm_(quality.objective == Objective::kCpm),
        strata_(graph),
        groups_(group_fixed_nodes(graph, constraints)) {
    double total = graph.coupling() * static_cast<double>(graph.links().size());
    for (const auto& stratum : strata_.all) total += stratum.total;
    // What the null model may take, beside the total.
    const double nodes = graph.nodes();
    const double reach =
        std::max(1.0, cpm_ ? quality.resolution * nodes / total * nodes : 2 * quality.resolution);
    const int reach_bits = std::ilogb(std::min(reach, 1e300)) + 1;
    const int weight_bits = kWeightBits - reach_bits / 2;
    const int attraction_bits = static_cast<int>(General::kGainBits) - 2 - weight_bits - reach_bits;
    if (attraction_bits < 8)
      throw UsageError("the resolution is too high beside the weights for a search with constraints");
    fixed_ = {weight_bits - std::ilogb(total) - 1, 1};
    csr_.terms.attraction = std::int64_t{1} << attraction_bits;
    lay_out_terms();
    set_constraints(constraints);
  }

  Problem build() && {
    const std::int64_t inside = add_arcs();
    Score offset = Score{csr_.terms.attraction} * 2 * inside;
    if (cpm_) offset += add_cpm_masses();
    std::uint32_t columns[2] = {General::kFirstTerm, csr_.terms.first_negative};
    for (std::size_t index = 0; !cpm_ && index < strata_.all.size(); ++index)
      add_masses(strata_.all[index], columns);
    for (NodeId node = 0; node < groups_.count; ++node) General::seal(csr_.terms, row(node));

    const double unit = 2 * static_cast<double>(csr_.terms.attraction);
    const double denominator = cpm_ ? 1 : strata_.denominator;
    const auto edges = static_cast<double>(graph_.edges().size() + graph_.links().size());
    Problem problem{SearchGraph(std::move(csr_)), offset,
                    std::ldexp(static_cast<long double>(unit) * denominator, fixed_.exponent),
                    unit / 2 * bulk_ / edges, std::vector<bool>(groups_.count)};
    // A mass is off by half a unit, and a volume holds about 2^(kGainBits / 2) of those at most.
    const double of_masses = std::ldexp(2 * edges + graph_.nodes(), General::kGainBits / 2 + 1) /
                             static_cast<double>(problem.scale);
    problem.rounding = (2 + 4 * quality_.resolution) * error_ / fixed_.scaled(denominator) + of_masses;
    problem.all_worth = unit * bulk_;
    problem.distortion = distortion_;
    if (groups_.count < graph_.nodes()) problem.groups = std::move(groups_);
    return problem;
  }

 private:
  General::Cell* row(NodeId group) { return row_at<General>(csr_.terms, csr_.masses.data(), group); }

  void lay_out_terms() {
    const auto strata = static_cast<std::uint32_t>(strata_.all.size());
    const auto negative =
        static_cast<std::uint32_t>(std::ranges::count(strata_.all, true, &Stratum<double>::negative));
    const bool twice = is_oriented(graph_) && !cpm_;
    GeneralTerms& terms = csr_.terms;
    terms.width = General::kFirstTerm + (twice ? 2 * strata : strata);
    terms.first_negative = General::kFirstTerm + (twice ? strata : strata - negative);
    while ((terms.width - General::kFirstTerm - 1) >> terms.block_shift >= General::kBlocks)
      ++terms.block_shift;
    terms.roams = terms.wakes_inside = negative > 0;
    require_memory(kBytesOfGeneralCell * terms.width * groups_.count,
                   fmt::format("{} nodes in {} layers", groups_.count, graph_.layer_names().size()));
    csr_.masses.assign(std::size_t{groups_.count} * terms.width, 0);
  }

  void set_constraints(const Constraints& constraints) {
    GeneralTerms& terms = csr_.terms;
    if (constraints.max_size > 0) terms.max_size = constraints.max_size;
    if (constraints.max_communities > 0 && constraints.max_communities < groups_.count)
      terms.most_labels = constraints.max_communities;
    terms.roams = terms.roams || terms.most_labels != kNone;
    terms.wakes_inside = terms.wakes_inside || constraints.max_size > 0 || !constraints.fixed.empty();
    for (NodeId node = 0; node < graph_.nodes(); ++node) {
      General::Cell& load = row(groups_.labels[node])[General::kLoad];
      ++load;
      if (constraints.fixed.empty() || constraints.fixed[node] == Constraints::kFree) continue;
      // Parting two groups must be worth overfilling any community by one of them.
      if (constraints.max_size > 0)
        terms.group_weight = std::max(terms.group_weight, static_cast<std::uint32_t>(load));
      load |= General::kGroup;
    }
    ++terms.group_weight;
  }

  /// The size of an edge's weight, as it counts in the objective.
  [[nodiscard]] double counted(const Stratum<double>& stratum, std::size_t edge) const {
    return std::abs(graph_.weight(edge) * stratum.factor);
  }

  /// Calls body(one group, other group, size of the weight, sign) on every edge and link.
  template <class Body>
  void for_each_edge(const Body& body) const {
    const std::vector<Label>& group = groups_.labels;
    for (const auto& stratum : strata_.all) {
      for (std::size_t index = stratum.begin; index < stratum.end; ++index) {
        const Edge edge = graph_.edges()[index];
        body(group[edge.source], group[edge.target], counted(stratum, index), stratum.negative ? -1 : 1);
      }
    }
    for (const Edge link : graph_.links()) body(group[link.source], group[link.target], graph_.coupling(), 1);
  }

  /// Returns the sum of the stored weights, loops included.
  std::int64_t add_arcs() {
    csr_.offsets.assign(std::size_t{groups_.count} + 2, 0);
    for_each_edge([&](NodeId one, NodeId other, double, int) {
      for (const NodeId end : {one, other}) csr_.offsets[end + 2] += one != other ? 1 : 0;
    });
    std::partial_sum(csr_.offsets.begin(), csr_.offsets.end(), csr_.offsets.begin());
    csr_.arcs.resize(csr_.offsets.back());
    std::int64_t sum = 0;
    for_each_edge([&](NodeId one, NodeId other, double weight, int sign) {
      const std::int64_t size = fixed_(weight);
      const double error = std::abs(static_cast<double>(size) - fixed_.scaled(weight));
      error_ += error;
      distortion_ = std::max(distortion_, error / std::max(fixed_.scaled(weight), 1e-300));
      bulk_ += static_cast<double>(size);
      sum += sign * size;
      for (const NodeId end : {one, other}) row(end)[General::kBulk] += size;
      if (one == other) return;
      csr_.arcs[csr_.offsets[one + 1]++] = {other, sign * size};
      csr_.arcs[csr_.offsets[other + 1]++] = {one, sign * size};
    });
    csr_.offsets.pop_back();
    merge_parallel_arcs(csr_);
    return sum;
  }

  /// `columns` are the next free ones of each sign.
  void add_masses(const Stratum<double>& stratum, std::uint32_t (&columns)[2]) {
    const std::uint32_t sum = columns[stratum.negative ? 1 : 0]++;
    const std::uint32_t difference = is_oriented(graph_) ? columns[stratum.negative ? 0 : 1]++ : sum;
    std::int64_t total = 0;
    for (std::size_t index = stratum.begin; index < stratum.end; ++index) {
      const std::int64_t size = fixed_(counted(stratum, index));
      General::Cell* const source = row(groups_.labels[graph_.edges()[index].source]);
      General::Cell* const target = row(groups_.labels[graph_.edges()[index].target]);
      total += size;
      source[sum] += size;
      target[sum] += size;
      if (difference == sum) continue;
      source[difference] += size;
      target[difference] -= size;
    }
    const double root = std::sqrt(static_cast<double>(csr_.terms.attraction) * quality_.resolution /
                                  (2 * static_cast<double>(total)));
    for (NodeId node = 0; node < groups_.count; ++node) {
      General::Cell* const cells = row(node);
      if (cells[sum] == 0) continue;
      if (difference != sum) cells[difference] = std::llround(root * static_cast<double>(cells[difference]));
      cells[sum] = std::llround(root * static_cast<double>(cells[sum]));
    }
  }

  /// Returns what the pairs of a node with itself take from the score.
  Score add_cpm_masses() {
    const std::int64_t mass =
        std::llround(std::sqrt(static_cast<double>(csr_.terms.attraction) *
                               fixed_.scaled(quality_.resolution) * (graph_.directed() ? 2 : 1)));
    for (const Label group : groups_.labels) row(group)[General::kFirstTerm] += mass;
    return Score{mass} * mass * graph_.nodes();
  }

  const Graph& graph_;
  Quality quality_;
  bool cpm_;
  Strata<double> strata_;
  Partition groups_;
  FixedPoint fixed_;
  Csr<General> csr_;
  double bulk_ = 0;
  double error_ = 0;
  double distortion_ = 0;
};

}  // namespace

Problem make_general_problem(const Graph& graph, const Quality& quality, const Constraints& constraints) {
  return GeneralBuilder(graph, quality, constraints).build();
}

}  // namespace modcsa
