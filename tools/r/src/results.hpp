// The core's results, as R's lists. Indices count from 1.
#pragma once

#include <cpp11.hpp>

#include "modcsa/scales.hpp"

namespace modcsa {

using cpp11::literals::operator""_nm;
using cpp11::writable::list;

template <class Range>
cpp11::sexp as_integers(const Range& values) {
  return cpp11::as_sexp(std::vector<int>(values.begin(), values.end()));
}

inline list describe(const Result& result) {
  const auto as_ids = [&](const Membership& labels) {
    if (result.ids.long_ids.empty()) return as_integers(labels);
    std::vector<double> ids(labels.size());
    std::ranges::transform(labels, ids.begin(), std::cref(result.ids));
    return cpp11::sexp(cpp11::as_sexp(ids));
  };
  list alternatives;
  for (const Alternative& other : result.alternatives)
    alternatives.push_back(list({"membership"_nm = as_ids(other.membership),
                                 "modularity"_nm = other.modularity, "distance"_nm = other.distance}));
  list found({"membership"_nm = as_ids(result.membership), "modularity"_nm = result.modularity,
              "quality"_nm = result.quality, "resolution"_nm = result.resolution,
              "stopped"_nm = std::string(name(result.stopped)), "device"_nm = result.device,
              "seconds"_nm = result.seconds, "runs"_nm = result.runs.qualities,
              "confidence"_nm = result.confidence, "within_z"_nm = result.roles.within_z,
              "participation"_nm = result.roles.participation, "flexibility"_nm = result.roles.flexibility,
              "alternatives"_nm = alternatives, "stability"_nm = result.stability,
              "isolated"_nm = result.isolated, "nats_saved"_nm = result.nats_saved,
              "implied_resolution"_nm = result.implied_resolution});
  if (result.ids.next > 0) found.push_back("next_id"_nm = as_ids({result.ids.next}));
  if (const auto& own = result.changes)
    found.push_back("changes"_nm =
                        list({"added"_nm = own->added, "removed"_nm = own->removed, "moved"_nm = own->moved,
                              "born"_nm = own->born, "ended"_nm = own->ended}));
  if (const auto& own = result.significance) {
    found.push_back("significance"_nm = list({"samples"_nm = static_cast<int>(own->samples.size()),
                                              "observed"_nm = own->observed, "mean"_nm = own->mean,
                                              "deviation"_nm = own->deviation, "z"_nm = own->z,
                                              "p"_nm = own->p, "values"_nm = own->samples}));
  }
  return found;
}

template <class Row, class Field>
cpp11::sexp column(const std::vector<Row>& rows, Field Row::*field, double offset = 0) {
  std::vector<double> values(rows.size());
  std::ranges::transform(rows, values.begin(), [&](const Row& row) { return row.*field + offset; });
  return cpp11::as_sexp(values);
}

inline list describe(const Sweep& sweep) {
  using Part = SweptPartition;
  const auto& parts = sweep.partitions;
  std::vector<int> labels;
  for (const Part& part : parts) labels.insert(labels.end(), part.membership.begin(), part.membership.end());
  const list partitions(
      {"from"_nm = column(parts, &Part::from), "to"_nm = column(parts, &Part::to),
       "communities"_nm = column(parts, &Part::communities), "intercept"_nm = column(parts, &Part::intercept),
       "slope"_nm = column(parts, &Part::slope), "nats_saved"_nm = column(parts, &Part::nats_saved)});
  const list plateaus({"from"_nm = column(sweep.plateaus, &Plateau::from),
                       "to"_nm = column(sweep.plateaus, &Plateau::to),
                       "communities"_nm = column(sweep.plateaus, &Plateau::communities),
                       "partition"_nm = column(sweep.plateaus, &Plateau::partition, 1)});
  return list({"partitions"_nm = partitions, "labels"_nm = labels, "plateaus"_nm = plateaus,
               "stopped"_nm = std::string(name(sweep.stopped)),
               "recommended"_nm = sweep.recommended ? static_cast<int>(*sweep.recommended) + 1 : NA_INTEGER});
}

inline list describe(const Hierarchy& hierarchy) {
  std::array<std::vector<int>, 6> columns;
  for (const Cluster& own : hierarchy.clusters) {
    const int parent = own.parent ? static_cast<int>(hierarchy.clusters[*own.parent].id) : NA_INTEGER;
    for (const std::uint32_t node : own.nodes) {
      const int row[] = {static_cast<int>(node) + 1,
                         static_cast<int>(own.id),
                         static_cast<int>(own.level),
                         parent,
                         own.is_final,
                         own.unfinished};
      for (std::size_t place = 0; place < columns.size(); ++place) columns[place].push_back(row[place]);
    }
  }
  return list({"node"_nm = columns[0], "cluster"_nm = columns[1], "level"_nm = columns[2],
               "parent"_nm = columns[3], "is_final"_nm = columns[4], "unfinished"_nm = columns[5]});
}

/// Of the partition in `init`.
inline list describe(const Graph& graph, const Options& options) {
  const Evaluation found = evaluate(graph, options.init, 0);
  const Quality plain{
      .resolution = options.quality.objective == Objective::kModularity ? options.quality.resolution : 1};
  return list({"modularity"_nm = quality_of(graph, options.init, plain),
               "quality"_nm = quality_of(graph, options.init, options.quality),
               "communities"_nm = as_integers(found.labels), "sizes"_nm = as_integers(found.sizes),
               "conductance"_nm = found.conductance, "disconnected"_nm = found.disconnected,
               "violations"_nm = violations(graph, options.init, options.constraints)});
}

}  // namespace modcsa
