// Modularity in all its forms: directed, two-mode, signed and layered. docs/objectives.md has the formulas.
//
// With one null model, resolution p/q, and arc weights A that sum to T (an undirected edge is two arcs):
//
//               stored     mass        attraction   repulsion   Q
//   undirected  A          degree      q T          p           1 + score / (q T^2)
//   directed    A + A'     (out, in)   q T          p           1 + score / (2 q T^2)
//
// Barber's modularity is the directed one, with every arc from the first mode.
//
// With several, a stratum of stored total m gives each node the term root * (out + in), where
// root^2 = attraction * resolution / 2m. Where ends count apart, it also gives root * (out - in), of the
// other sign. A negative stratum turns both signs.
#include <utility>

#include "graph/builder.hpp"
#include "graph/leaves.hpp"
#include "objectives/general_form.hpp"
#include "objectives/plain_form.hpp"
#include "objectives/table.hpp"

namespace modcsa {
namespace {

void check_resolution_of_modularity(double resolution) {
  if (resolution != 0 && (resolution < 1e-6 || resolution > 1e6))
    throw UsageError("the resolution of modularity must be 0, or between 1e-6 and 1e6");
}

double modularity_of(const Graph& graph, const Partition& partition, double resolution) {
  const Strata strata(graph);
  std::vector<ExactSum> out(partition.count);
  std::vector<ExactSum> in(partition.count);
  std::vector<Label> touched;
  ExactSum sum;
  for (const Stratum& stratum : strata.all) {
    ExactSum inside;
    for (std::size_t index = stratum.begin; index < stratum.end; ++index) {
      const Label source = partition.labels[graph.edges()[index].source];
      const Label target = partition.labels[graph.edges()[index].target];
      const double weight = std::abs(graph.weight(index));
      if (out[source].value() == 0) touched.push_back(source);
      if (in[target].value() == 0) touched.push_back(target);
      out[source] += weight;
      in[target] += weight;
      inside += source == target ? weight : 0;
    }
    // As parts of the total, volumes can be multiplied whatever the size of the weights.
    ExactSum expected;
    for (const Label label : std::exchange(touched, {})) {
      const double leaving = std::exchange(out[label], {}).value() / stratum.total;
      const double entering = std::exchange(in[label], {}).value() / stratum.total;
      const double mean = (leaving + entering) / 2;
      expected += is_oriented(graph) ? leaving * entering : mean * mean;
    }
    const double excess = inside.value() / stratum.total - resolution * expected.value();
    sum += stratum.factor * (stratum.total / strata.denominator) * excess;
  }
  const auto joined = std::ranges::count_if(graph.links(), [&](Edge link) {
    return partition.labels[link.source] == partition.labels[link.target];
  });
  sum += graph.coupling() / strata.denominator * static_cast<double>(joined);
  return sum.value();
}

Problem plain_modularity(const Graph& graph, double resolution, bool wide) {
  const Ratio ratio = as_ratio(resolution);
  const double limit = kWideLimit / std::max(ratio.numerator, ratio.denominator);
  const StoredWeights weights(graph, choose_scale(graph, arc_weight_of(graph), limit, true));
  const std::int64_t arcs = is_oriented(graph) ? weights.total / 2 : weights.total;
  const Coefficients terms{std::llround(ratio.denominator) * arcs, std::llround(ratio.numerator)};
  Problem problem = make_plain_problem(graph, weights, terms, Masses::kDegrees, wide).problem;
  problem.scale = static_cast<double>(problem.offset);
  problem.rounding = (2 + 4 * resolution) * weights.rounding.error / static_cast<double>(weights.total / 2) +
                     std::abs(ratio.numerator / ratio.denominator - resolution);
  if (!is_oriented(graph) && resolution <= 1) problem.follows_neighbour = find_leaves(graph, problem.graph);
  return problem;
}

/// `columns` are the next free ones of each sign.
void add_stratum(GeneralForm& form, const Stratum& stratum, double resolution, std::uint32_t (&columns)[2]) {
  const Graph& graph = form.graph;
  const std::uint32_t sum = columns[stratum.negative ? 1 : 0]++;
  const std::uint32_t difference = is_oriented(graph) ? columns[stratum.negative ? 0 : 1]++ : sum;
  std::int64_t total = 0;
  for (std::size_t index = stratum.begin; index < stratum.end; ++index) {
    const std::int64_t size = form.stored(stratum, index);
    total += size;
    form.add_to_term(graph.edges()[index].source, size, size);
    form.add_to_term(graph.edges()[index].target, size, -size);
  }
  form.end_terms(sum, difference,
                 std::sqrt(form.attraction() * resolution / (2 * static_cast<double>(total))));
}

Problem general_modularity(const Graph& graph, double resolution, const Constraints& constraints) {
  GeneralForm form(graph, constraints, [&](double /*total*/) { return 2 * resolution; });
  const auto strata = static_cast<std::uint32_t>(form.strata.all.size());
  const auto negative =
      static_cast<std::uint32_t>(std::ranges::count(form.strata.all, true, &Stratum::negative));
  const std::uint32_t added = is_oriented(graph) ? strata : strata - negative;
  form.lay_out_terms(added, is_oriented(graph) ? strata : negative);
  std::uint32_t columns[2] = {General::kFirstTerm, General::kFirstTerm + added};
  for (const Stratum& stratum : form.strata.all) add_stratum(form, stratum, resolution, columns);
  return form.finish(form.strata.denominator, resolution);
}

}  // namespace

ObjectiveRow modularity_row() {
  return {.objective = Objective::kModularity,
          .name = "modularity",
          .title = "",
          .check_resolution = check_resolution_of_modularity,
          .check_graph = [](const Graph&) {},
          .value = modularity_of,
          .magnitude = [](const Graph&) { return 1.0; },
          .natural_resolution = [](const Graph&) { return 1.0; },
          .plain_problem = plain_modularity,
          .general_problem = general_modularity};
}

}  // namespace modcsa
