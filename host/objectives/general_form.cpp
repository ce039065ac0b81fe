#include "objectives/general_form.hpp"

#include <utility>

#include "graph/adjacency.hpp"
#include "graph/inheritance.hpp"
#include "kernels/contract.hpp"

namespace modcsa {

GeneralForm::GeneralForm(const Graph& graph, const Constraints& constraints, const Previous& previous,
                         double denominator, const std::function<double(double)>& reach)
    : graph(graph),
      strata(graph),
      constraints_(constraints),
      denominator_(denominator),
      small_(small_components(graph, constraints)),
      groups_(group_nodes(graph, constraints, small_)),
      pending_(groups_.count) {
  // The stored weights add up to less than 2^kWeightBits, which leaves the attraction about 30 bits.
  constexpr int kWeightBits = 46;
  double total = graph.coupling() * static_cast<double>(graph.links().size());
  for (const Stratum& stratum : strata.all) total += stratum.total;
  double most_penalty = reach(total);
  if (has_move_cost(previous)) {
    const Label most = constraints.max_communities > 0 ? constraints.max_communities - small_.count : kNone;
    anchors_ = anchors_of(previous.membership, small_.exempt, most);
    const auto old_nodes =
        std::ssize(previous.membership) - std::ranges::count(previous.membership, Constraints::kFree);
    anchor_weight_ = previous.move_cost * denominator / static_cast<double>(old_nodes);
    total += previous.move_cost * denominator;
    most_penalty += anchors_.count * (previous.move_cost * denominator / total);
  }
  const int reach_bits = std::ilogb(std::clamp(most_penalty, 1.0, 1e300)) + 1;
  const int weight_bits = kWeightBits - reach_bits / 2;
  const int attraction_bits = static_cast<int>(General::kGainBits) - 2 - weight_bits - reach_bits;
  if (attraction_bits < 8)
    throw UsageError("the resolution is too high beside the weights for a search with constraints");
  fixed = {weight_bits - std::ilogb(total) - 1, 1};
  csr_.terms.attraction = std::int64_t{1} << attraction_bits;
}

void GeneralForm::lay_out_terms(std::uint32_t added, std::uint32_t subtracted) {
  GeneralTerms& terms = csr_.terms;
  added += anchors_.count > 0 ? 1 : 0;  // The last of them keeps anchors apart.
  terms.first_negative = General::kFirstTerm + added;
  terms.width = terms.first_negative + subtracted;
  while ((added + subtracted - 1) >> terms.block_shift >= General::kBlocks) ++terms.block_shift;
  terms.joins_distant = std::ranges::any_of(strata.all, &Stratum::negative);
  terms.wakes_inside = terms.joins_distant;
  csr_.masses.resize(groups_.count + anchors_.count);
}

void GeneralForm::add_to_term(NodeId node, std::int64_t first, std::int64_t second) {
  const NodeId group = groups_.labels[node];
  if (pending_[group].out == 0 && first > 0) touched_.push_back(group);
  pending_[group] = pending_[group] + DirectedMass{first, second};
}

void GeneralForm::end_terms(std::uint32_t first, std::uint32_t second, double factor) {
  for (const NodeId group : std::exchange(touched_, {})) {
    const DirectedMass mass = std::exchange(pending_[group], {});
    csr_.masses[group].add(first, std::llround(factor * static_cast<double>(mass.out)));
    if (second != first) csr_.masses[group].add(second, std::llround(factor * static_cast<double>(mass.in)));
  }
}

void GeneralForm::set_constraints() {
  GeneralTerms& terms = csr_.terms;
  if (constraints_.max_size > 0) terms.max_size = constraints_.max_size;
  terms.min_size = std::max(constraints_.min_size, 1U);
  if (constraints_.max_communities > 0 && constraints_.max_communities < groups_.count)
    terms.most_labels = std::max(constraints_.max_communities - small_.count, 1U);
  terms.joins_distant = terms.joins_distant || terms.most_labels != kNone || terms.min_size > 1;
  terms.wakes_inside =
      terms.wakes_inside || constraints_.max_size > 0 || !constraints_.fixed.empty() || terms.min_size > 1;
  for (NodeId node = 0; node < graph.nodes(); ++node) {
    if (small_.count > 0 && small_.exempt[node]) continue;
    General::Cell& load = csr_.masses[groups_.labels[node]].load;
    ++load;
    if (constraints_.fixed.empty() || constraints_.fixed[node] == Constraints::kFree) continue;
    // Parting two groups must be worth overfilling any community by one of them.
    if (constraints_.max_size > 0)
      terms.group_weight = std::max(terms.group_weight, static_cast<std::uint32_t>(load));
    load |= General::kGroup;
  }
  ++terms.group_weight;
}

/// A small component is set apart afterwards, wherever the search leaves it. Returns the penalty of those.
Score GeneralForm::drop_exempt_terms() {
  Score penalty = 0;
  for (std::size_t node = 0; node < small_.exempt.size(); ++node) {
    SparseRow& mass = csr_.masses[groups_.labels[node]];
    if (!small_.exempt[node]) continue;
    penalty += Sparse::own_penalty(csr_.terms, &mass);
    mass.terms.clear();
  }
  return penalty;
}

/// Two anchors in one community lose more than the ties of either are worth. Returns the penalty of lone
/// ones.
Score GeneralForm::repel_anchors() {
  Score penalty = 0;
  for (SparseRow& anchor : std::span(csr_.masses).last(anchors_.count)) {
    const std::int64_t mass = 2 + std::llround(std::sqrt(attraction() * static_cast<double>(anchor.bulk)));
    anchor.add(first_negative() - 1, mass);
    penalty += Score{mass} * mass;
  }
  return penalty;
}

/// Calls body(one group, other group, size of the weight, sign) on every edge and link.
template <class Body>
void GeneralForm::for_each_edge(const Body& body) const {
  const std::vector<Label>& group = groups_.labels;
  for (const auto& stratum : strata.all) {
    for (std::size_t index = stratum.begin; index < stratum.end; ++index) {
      const Edge edge = graph.edges()[index];
      body(group[edge.source], group[edge.target], std::abs(graph.weight(index) * stratum.factor),
           stratum.negative ? -1 : 1);
    }
  }
  for (const Edge link : graph.links()) body(group[link.source], group[link.target], graph.coupling(), 1);
}

/// Returns the sum of the stored weights, loops included.
std::int64_t GeneralForm::add_arcs() {
  std::vector<std::pair<NodeId, Arc<General>>> edges;
  edges.reserve(graph.edges().size() + graph.links().size());
  std::int64_t sum = 0;
  for_each_edge([&](NodeId one, NodeId other, double weight, int sign) {
    const std::int64_t size = fixed(weight);
    const double error = std::abs(static_cast<double>(size) - fixed.scaled(weight));
    error_ += error;
    distortion_ = std::max(distortion_, error / std::max(fixed.scaled(weight), 1e-300));
    bulk_ += static_cast<double>(size);
    sum += sign * size;
    if (one != other) edges.push_back({one, {other, sign * size}});
    for (const NodeId end : {one, other}) csr_.masses[end].bulk += size;
  });
  for (NodeId node = 0; node < anchors_.of_node.size(); ++node) {
    if (anchors_.of_node[node] == kNone) continue;
    const Arc<General> tie{groups_.count + anchors_.of_node[node],
                           std::max<std::int64_t>(fixed(anchor_weight_), 1)};
    edges.emplace_back(groups_.labels[node], tie);
    csr_.masses[tie.head].bulk += tie.weight;
  }
  fill_rows(csr_.arcs, groups_.count + anchors_.count, false, edges.size(), 1,
            [&](std::size_t index, const auto& add) {
              const auto [tail, arc] = edges[index];
              add(tail, arc);
              add(arc.head, {tail, arc.weight});
            });
  edges = decltype(edges)();
  merge_parallel_arcs(csr_, 1);
  return sum;
}

/// Dense rows are quicker for as long as a mask tells their terms apart, or most nodes have a good part of
/// them.
SearchGraph GeneralForm::take_graph() {
  constexpr std::size_t kCellsWorthATerm = 8;
  std::size_t terms = 0;
  for (const SparseRow& mass : csr_.masses) terms += mass.terms.size();
  if (csr_.terms.block_shift > 0 && kCellsWorthATerm * terms < csr_.masses.size() * csr_.terms.width)
    return SearchGraph(std::move(csr_));
  Scratch<General::Cell> masses = dense_masses(csr_);
  return SearchGraph(Csr<General>{std::move(csr_.arcs), std::move(masses), csr_.terms});
}

Problem GeneralForm::finish(double resolution) {
  set_constraints();
  const Score all_inside = Score{csr_.terms.attraction} * 2 * add_arcs();
  const Score offset = all_inside + repel_anchors() - drop_exempt_terms();
  const bool regrouped = groups_.count < graph.nodes() || anchors_.count > 0 || small_.count > 0;

  const double unit = 2 * attraction();
  const auto edges = static_cast<double>(graph.edges().size() + graph.links().size());
  int exponent = 0;
  const double scale = unit * std::frexp(denominator_, &exponent);
  exponent += fixed.exponent;
  // A mass is off by half a unit, and a volume holds about 2^(kGainBits / 2) of those at most.
  const double of_masses = std::ldexp((2 * edges + graph.nodes()) / scale,
                                      static_cast<int>(General::kGainBits / 2 + 1) - exponent);
  return {.graph = take_graph(),
          .offset = offset,
          .scale = scale,
          .exponent = exponent,
          .typical_worth = unit / 2 * bulk_ / edges,
          .all_worth = unit * bulk_,
          .rounding = (2 + 4 * resolution) * error_ / fixed.scaled(denominator_) + of_masses,
          .distortion = distortion_,
          .groups = regrouped ? std::move(groups_) : Partition(),
          .anchors = std::move(anchors_),
          .exempt = std::move(small_.exempt)};
}

}  // namespace modcsa
