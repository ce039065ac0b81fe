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
#include "objectives/all_objectives.hpp"
#include "objectives/description_length.hpp"
#include "objectives/general_form.hpp"
#include "objectives/plain_form.hpp"
#include "support/parallel.hpp"

namespace modcsa {
namespace {

void check_resolution_of_modularity(double resolution) {
  if (resolution != 0 && (resolution < 1e-6 || resolution > 1e6))
    throw UsageError("the resolution of modularity must be 0, or between 1e-6 and 1e6");
}

/// Where every weight is 1.
struct Count {
  void operator+=(double term) { count += static_cast<std::int64_t>(term); }
  [[nodiscard]] double value() const { return static_cast<double>(count); }
  std::int64_t count = 0;
};

/// The weight of some edges inside communities, and that which leaves and enters each.
template <class Sum>
struct Flows {
  explicit Flows(Label count) : out(count), in(count) {}

  void add(const Graph& graph, const Partition& partition, std::size_t begin, std::size_t end) {
    Sum own{};
    const bool lists = !is_one_stratum(graph);
    const Edge* const edges = graph.edges().data();
    const Label* const labels = partition.labels.data();
    for (std::size_t index = begin; lists && index < end; ++index)
      touched.insert(touched.end(), {labels[edges[index].source], labels[edges[index].target]});
    for (std::size_t index = begin; index < end; ++index) {
      if (index + 32 < end) __builtin_prefetch(&labels[edges[index + 32].target]);
      const Label source = labels[edges[index].source];
      const Label target = labels[edges[index].target];
      if constexpr (std::is_same_v<Sum, Count>) {
        ++out[source].count;
        ++in[target].count;
        own.count += source == target ? 1 : 0;
      } else {
        const double weight = std::abs(graph.weight(index));
        out[source] += weight;
        in[target] += weight;
        own += weight * static_cast<double>(source == target);
      }
    }
    inside = own;
  }
  void add(const Flows& other) {
    inside += other.inside.value();
    for (std::size_t label = 0; label < out.size(); ++label) {
      out[label] += other.out[label].value();
      in[label] += other.in[label].value();
    }
    touched.insert(touched.end(), other.touched.begin(), other.touched.end());
  }

  Sum inside;
  std::vector<Sum> out;
  std::vector<Sum> in;
  std::vector<Label> touched;  ///< With repeats. One of many strata leaves most communities alone.
};

template <class Sum>
ModularityParts modularity_in(const Graph& graph, const Partition& partition, double resolution,
                              int threads) {
  const Strata strata(graph);
  Flows<Sum> flows(partition.count);
  if (is_one_stratum(graph)) flows.touched = singletons(partition.count).labels;
  ExactSum sum;
  ModularityParts found;
  for (const Stratum& stratum : strata.all) {
    // The parts are those of the graph and not of the machine, so that the last bit is too. Each has many
    // more edges than there are communities.
    const std::size_t edges = stratum.end - stratum.begin;
    const std::size_t parts =
        std::clamp<std::size_t>(edges / (4 * kLightGrain + 64 * std::size_t{partition.count}), 1, 64);
    std::vector others(parts - 1, Flows<Sum>(parts > 1 ? partition.count : 0));
    parallel_for(threads, parts, [&](std::size_t part, int) {
      (part == 0 ? flows : others[part - 1])
          .add(graph, partition, stratum.begin + edges * part / parts,
               stratum.begin + edges * (part + 1) / parts);
    });
    for (const Flows<Sum>& other : others) flows.add(other);
    // As parts of the total, volumes can be multiplied whatever the size of the weights.
    ExactSum expected;
    for (const Label label : std::exchange(flows.touched, {})) {
      const double leaving = std::exchange(flows.out[label], {}).value() / stratum.total;
      const double entering = std::exchange(flows.in[label], {}).value() / stratum.total;
      const double mean = (leaving + entering) / 2;
      expected += is_oriented(graph) ? leaving * entering : mean * mean;
    }
    found = {0, flows.inside.value() / stratum.total, expected.value()};
    const double excess = found.inside - resolution * found.expected;
    sum += stratum.factor * (stratum.total / strata.denominator) * excess;
  }
  const auto joined = std::ranges::count_if(graph.links(), [&](Edge link) {
    return partition.labels[link.source] == partition.labels[link.target];
  });
  sum += graph.coupling() / strata.denominator * static_cast<double>(joined);
  found.value = sum.value();
  return found;
}

double modularity_of(const Graph& graph, const Partition& partition, double resolution, int threads) {
  return modularity_parts(graph, partition, resolution, threads).value;
}

Problem plain_modularity(const Graph& graph, double resolution, bool wide, int threads) {
  const Ratio ratio = as_ratio(resolution);
  const double limit = kWideLimit / std::max(ratio.numerator, ratio.denominator);
  const StoredWeights weights(graph, choose_scale(graph, arc_weight_of(graph), limit, true), threads);
  const std::int64_t arcs = is_oriented(graph) ? weights.total / 2 : weights.total;
  const Coefficients terms{std::llround(ratio.denominator) * arcs, std::llround(ratio.numerator)};
  Problem problem = make_plain_problem(graph, weights, terms, Masses::kDegrees, wide, threads).problem;
  problem.scale = static_cast<double>(problem.offset);
  problem.rounding = (4 + 8 * resolution) * weights.rounding.error / static_cast<double>(weights.total) +
                     std::abs(ratio.numerator / ratio.denominator - resolution);
  problem.leaves_follow = !is_oriented(graph) && resolution <= 1;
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

Problem general_modularity(const Graph& graph, double resolution, const Constraints& constraints,
                           const Previous& previous) {
  GeneralForm form(graph, constraints, previous, Strata(graph).denominator,
                   [&](double /*total*/) { return 2 * resolution; });
  const auto strata = static_cast<std::uint32_t>(form.strata.all.size());
  const auto negative =
      static_cast<std::uint32_t>(std::ranges::count(form.strata.all, true, &Stratum::negative));
  const std::uint32_t added = is_oriented(graph) ? strata : strata - negative;
  form.lay_out_terms(added, is_oriented(graph) ? strata : negative);
  std::uint32_t columns[2] = {General::kFirstTerm, form.first_negative()};
  for (const Stratum& stratum : form.strata.all) add_stratum(form, stratum, resolution, columns);
  return form.finish(resolution);
}

}  // namespace

ModularityParts modularity_parts(const Graph& graph, const Partition& partition, double resolution,
                                 int threads) {
  return (graph.weighted() ? modularity_in<ExactSum> : modularity_in<Count>)(graph, partition, resolution,
                                                                             threads);
}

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
