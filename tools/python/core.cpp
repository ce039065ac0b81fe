// The compiled part of the Python package. modcsa/__init__.py is its interface.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "graph/builder.hpp"
#include "graph/symmetric_rows.hpp"
#include "io/matching/align.hpp"
#include "io/tables/read_frame.hpp"
#include "methods/all_methods.hpp"
#include "modcsa/io.hpp"
#include "modcsa/scales.hpp"
#include "modcsa/version.hpp"
#include "objectives/all_objectives.hpp"
#include "report/report.hpp"
#include "search/interruptible.hpp"
#include "search/options.hpp"
#include "search/settings.hpp"

namespace nb = nanobind;

namespace modcsa {
namespace {

/// It keeps the notices of reading, for Python to pass on.
struct Reading : Settings {
  Reading() {
    reading.graph.notify = [this](const std::string& message) {
      notices.push_back(worded(message, Language::kPython));
    };
  }
  Reading(const Reading&) = delete;
  Reading& operator=(const Reading&) = delete;
  ~Reading() = default;
  std::vector<std::string> notices;
};

template <class T>
using Column = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <class T>
std::span<const T> span_of(const Column<T>& column) {
  return {column.data(), column.size()};
}

template <class T>
std::vector<T> copy_of(const Column<T>& column) {
  return {column.data(), column.data() + column.size()};
}

EdgeList make_list(std::uint32_t nodes, const Column<std::uint32_t>& sources,
                   const Column<std::uint32_t>& targets, const Column<double>& weights,
                   const Column<std::uint32_t>& layers, std::vector<std::string> layer_names,
                   const Column<std::uint8_t>& modes, bool states_direction, bool dense) {
  if (sources.size() != targets.size()) throw UsageError("every edge needs two ends");
  EdgeList list{.nodes = nodes,
                .weights = copy_of(weights),
                .states_direction = states_direction,
                .layers = copy_of(layers),
                .layer_names = std::move(layer_names),
                .modes = copy_of(modes),
                .dense = dense};
  list.edges.reserve(sources.size());
  for (std::size_t edge = 0; edge < sources.size(); ++edge)
    list.edges.push_back({sources(edge), targets(edge)});
  return list;
}

/// It takes the list's edges away.
Graph make_graph(EdgeList& list, const Reading& reading) {
  return Graph(std::move(list), reading.reading.graph);
}

/// Empty unless the graph `has` such values.
template <class Value>
auto of_each_node(const Graph& graph, bool has, const Value& value) {
  std::vector<decltype(value(0U))> values(has ? graph.nodes() : 0);
  for (std::uint32_t node = 0; node < values.size(); ++node) values[node] = value(node);
  return values;
}

template <class Search>
auto watched(const Reading& settings, const nb::callable& notify, const nb::callable& progress,
             const Search& search) {
  const auto attend = [&](const std::vector<std::string>& notices, const std::optional<Progress>& now) {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    for (const std::string& message : notices) notify(worded(message, Language::kPython));
    return now && nb::bool_(progress(now->seconds, now->quality, now->generation, now->evaluations));
  };
  return watch<nb::gil_scoped_release>(settings.search, search, attend);
}

template <class Index, class Value>
std::optional<Graph> from_rows(const Column<Index>& offsets, const Column<Index>& columns,
                               const Column<Value>& values, const Reading& reading) {
  const nb::gil_scoped_release released;
  auto list = upper_triangle<Index, Value>(span_of(offsets), span_of(columns), span_of(values));
  if (!list) return std::nullopt;
  return GraphBuilder::build(std::move(*list), reading.reading.graph, true);
}

/// `fetch` gives the arrays of a FrameColumn. Also returns the columns of the ends and of the layers.
auto read_frame(std::vector<std::string> titles, std::size_t rows, const nb::callable& fetch,
                const Reading& reading) {
  using Arrays = std::tuple<Column<std::int64_t>, Column<double>, Column<std::uint8_t>, Column<std::int64_t>>;
  const io::Frame frame(std::move(titles), rows, [&](std::size_t column, std::size_t count) {
    const nb::gil_scoped_acquire acquired;
    const auto owner = std::make_shared<const Arrays>(nb::cast<Arrays>(fetch(column, count)));
    const auto& [integers, reals, texts, offsets] = *owner;
    return io::FrameColumn{span_of(integers),
                           span_of(reals),
                           {reinterpret_cast<const char*>(texts.data()), texts.size()},
                           span_of(offsets),
                           owner};
  });
  const nb::gil_scoped_release released;
  auto [graph, columns] = io::read_frame(frame, reading.reading, 0);
  const auto known = [](std::size_t column) {
    return column == io::kNoColumn ? std::nullopt : std::optional(column);
  };
  return std::tuple(std::move(graph), known(columns.source), known(columns.target), known(columns.layer));
}

/// A view, which keeps the object that holds the labels alive.
template <class Holder, auto kMember>
auto labels_of(const Holder& holder) {
  const Membership& labels = holder.*kMember;
  return nb::ndarray<nb::numpy, const std::uint32_t, nb::ndim<1>>(labels.data(), {labels.size()});
}

void bind_graphs(nb::module_& module) {
  nb::class_<Reading>(module, "Settings")
      .def(nb::init<>())
      .def("set", [](Reading& self, std::string_view name, std::string_view value) { self.set(name, value); })
      .def("validate", [](const Reading& self) { validate(self.search); })
      .def("set_parameters",
           [](Reading& self, std::map<std::string, double> values) {
             self.search.parameters = std::move(values);
           })
      .def("set_init", [](Reading& self, Membership labels) { self.search.init = std::move(labels); })
      .def("set_fixed",
           [](Reading& self, Membership labels) { self.search.constraints.fixed = std::move(labels); })
      .def("set_previous",
           [](Reading& self, Previous previous) {
             previous.move_cost = self.search.previous.move_cost;
             self.search.previous = std::move(previous);
           })
      .def_prop_ro("notices", [](const Reading& self) { return self.notices; });
  module.def("options", [] {
    constexpr const char* kKinds[] = {"flag", "flag", "count", "real", "text", "path", "partition"};
    std::vector<std::tuple<std::string_view, const char*, std::string_view, unsigned, std::string,
                           std::string, std::string_view>>
        rows;
    for (const OptionRow& row : all_options())
      rows.emplace_back(row.name, kKinds[row.value.kind], row.group, row.commands, row.value.name, row.help,
                        row.usual);
    return rows;
  });
  nb::class_<Graph>(module, "Graph")
      .def_prop_ro("nodes", &Graph::nodes)
      .def_prop_ro("listed_nodes", &Graph::listed_nodes)
      .def("names",
           [](const Graph& graph) {
             return of_each_node(graph, true, [&](std::uint32_t node) { return graph.name(node); });
           })
      .def("listed_indices",
           [](const Graph& graph) {
             const bool differs =
                 graph.nodes() != graph.listed_nodes() || graph.coupled() || graph.bipartite();
             return of_each_node(graph, differs,
                                 [&](std::uint32_t node) { return graph.listed_index(node); });
           })
      .def("edges",
           [](const Graph& graph) {
             std::tuple<Membership, Membership, std::vector<double>> columns;
             auto& [sources, targets, weights] = columns;
             for (const Edge edge : graph.edges()) {
               if (graph.weighted()) weights.push_back(graph.weight(sources.size()));
               sources.push_back(edge.source);
               targets.push_back(edge.target);
             }
             return columns;
           })
      .def("modes",
           [](const Graph& graph) {
             return of_each_node(graph, graph.bipartite(),
                                 [&](std::uint32_t node) { return graph.mode(node); });
           })
      .def("layers_of_nodes", [](const Graph& graph) {
        return of_each_node(graph, graph.coupled(), [&](std::uint32_t node) {
          return graph.layer_names()[graph.layer_of_node(node)];
        });
      });
  const nb::class_<EdgeList> edge_list(module, "EdgeList");
  module.def("make_list", &make_list);
  module.def("make_graph", &make_graph, nb::call_guard<nb::gil_scoped_release>());
  module.def("from_rows", &from_rows<std::int32_t, float>).def("from_rows", &from_rows<std::int32_t, double>);
  module.def("from_rows", &from_rows<std::int64_t, float>).def("from_rows", &from_rows<std::int64_t, double>);
  module.def(
      "read_graph",
      [](const std::string& path, const Reading& reading) { return read_graph(path, reading.reading).graph; },
      nb::call_guard<nb::gil_scoped_release>());
  module.def("roles", &roles_of);
  module.def("read_frame", &read_frame);
  module.def("evaluate", [](const Graph& graph, const Membership& membership, const Reading& settings) {
    const Options& options = settings.search;
    if (options.auto_resolution) throw UsageError("evaluate takes a number for --resolution");
    const Evaluation found = evaluate(graph, membership);
    return std::tuple(quality_of(graph, membership, modularity_beside(options.quality)),
                      quality_of(graph, membership, options.quality), found.labels, found.sizes,
                      found.disconnected, found.densities, violations(graph, membership, options.constraints),
                      found.conductance);
  });
}

/// Each takes a path, or a partition that Python has listed.
void bind_partitions(nb::module_& module) {
  using Names = std::vector<std::string>;
  using Given = io::GivenPartition;
  const nb::class_<Previous> previous(module, "Previous");
  nb::class_<Given>(module, "Partition")
      .def("__init__", [](Given* self, Names names, Membership labels, Names label_names, std::size_t marked,
                          Membership levels, std::uint64_t next_id, Names graph_names) {
        new (self) Given{.names = std::move(names),
                         .labels = std::move(labels),
                         .marked = marked,
                         .levels = std::move(levels),
                         .next_id = next_id,
                         .graph_names = std::move(graph_names)};
        self->label_names.names = std::move(label_names);
      });
  const auto def_for = [&]<class Source, class Aligned>(
                           const char* name,
                           Aligned (*align)(const Source&, const Graph&, const PartitionOptions&)) {
    module.def(name,
               [align](const Source& given, const Graph& graph, bool may_differ, const Reading& reading) {
                 PartitionOptions options = reading.for_partition(true, reading.reading.graph.notify);
                 options.nodes_may_differ = may_differ;
                 return align(given, graph, options);
               });
  };
  def_for("align", &load_partition);
  def_for("align", &io::align);
  def_for("align_some", &load_fixed);
  def_for("align_some", &io::align_some);
  def_for("align_previous", &load_previous);
  def_for("align_previous", &io::align_previous);
  module.def("compare", [](const Given& one, const Given& other, const Reading& reading) {
    const auto [own, beside] =
        io::in_common(one, other, reading.for_partition(true, reading.reading.graph.notify));
    const auto [vi, nmi, ari] = compare(own, beside);
    return std::tuple(vi, nmi, ari);
  });
}

void bind_measures(nb::module_& module) {
  nb::class_<Ids>(module, "Ids")
      .def("of",
           [](const Ids& ids, const Membership& labels) {
             std::vector<std::uint64_t> found(labels.size());
             std::ranges::transform(labels, found.begin(), std::cref(ids));
             return found;
           })
      .def_prop_ro("next",
                   [](const Ids& ids) { return ids.next > 0 ? std::optional(ids(ids.next)) : std::nullopt; });
  nb::class_<Changes>(module, "Changes").def("values", [](const Changes& own) {
    return std::tuple(own.added, own.removed, own.moved, own.born, own.ended);
  });
  nb::class_<Significance>(module, "Significance").def("values", [](const Significance& own) {
    return std::tuple(own.samples.size(), own.observed, own.mean, own.deviation, own.z, own.p, own.samples);
  });
  nb::class_<Roles>(module, "Roles")
      .def_ro("within_z", &Roles::within_z)
      .def_ro("participation", &Roles::participation)
      .def_ro("flexibility", &Roles::flexibility);
}

void bind_reports(nb::module_& module) {
  using Names = std::vector<std::string>;
  nb::class_<report::Heading>(module, "Heading")
      .def("__init__", [](report::Heading* self, const std::string& title, const Names& names,
                          const Reading& settings, const Names& notices) {
        new (self) report::Heading{title, "", names, worded(settings.given, Language::kPython), notices};
      });
  module.def("report", [](const Graph& graph, const Reading& settings, const Result& result,
                          const report::Heading& heading) {
    return report::render({graph, "", ""}, settings.search, result, heading);
  });
  module.def("report",
             [](const Graph&, const Reading& settings, const Sweep& found, const report::Heading& heading) {
               return report::render(found, settings.search, heading);
             });
  module.def("report", [](const Graph& graph, const Reading& settings, const Hierarchy& found,
                          const report::Heading& heading) {
    return report::render(graph, found, settings.search, heading);
  });
}

void bind_search(nb::module_& module) {
  module.def("parameter_names", [] {
    std::vector<std::string> names;
    for (const MethodRow& row : all_methods()) {
      for (const Parameter& parameter : row.parameters) names.emplace_back(parameter.name);
    }
    return names;
  });
  nb::class_<Alternative>(module, "Alternative")
      .def_ro("membership", &Alternative::membership)
      .def_ro("modularity", &Alternative::modularity)
      .def_ro("distance", &Alternative::distance);
  nb::class_<Result>(module, "Result")
      .def_prop_ro("labels", &labels_of<Result, &Result::membership>)
      .def_ro("resolution", &Result::resolution)
      .def_ro("modularity", &Result::modularity)
      .def_ro("quality", &Result::quality)
      .def_ro("evaluations", &Result::evaluations)
      .def_ro("device", &Result::device)
      .def_ro("seconds", &Result::seconds)
      .def_ro("confidence", &Result::confidence)
      .def_ro("alternatives", &Result::alternatives)
      .def_ro("changes", &Result::changes)
      .def_ro("significance", &Result::significance)
      .def_ro("roles", &Result::roles)
      .def_ro("rule", &Result::rule)
      .def_ro("isolated", &Result::isolated)
      .def_ro("nats_saved", &Result::nats_saved)
      .def_ro("implied_resolution", &Result::implied_resolution)
      .def_ro("stability", &Result::stability)
      .def_ro("ids", &Result::ids)
      .def_prop_ro("stopped", [](const Result& result) { return name(result.stopped); })
      .def_prop_ro("runs", [](const Result& result) { return result.runs.qualities; });
  module.def("search", [](const Graph& graph, const Reading& options, const nb::callable& notify,
                          const nb::callable& progress) {
    return watched(options, notify, progress,
                   [&](const Options& given) { return find_communities(graph, given); });
  });
}

void bind_scales(nb::module_& module) {
  nb::class_<SweptPartition>(module, "SweptPartition")
      .def_prop_ro("labels", &labels_of<SweptPartition, &SweptPartition::membership>)
      .def_ro("intercept", &SweptPartition::intercept)
      .def_ro("nats_saved", &SweptPartition::nats_saved)
      .def_ro("slope", &SweptPartition::slope)
      .def_ro("from_", &SweptPartition::from)
      .def_ro("to", &SweptPartition::to);
  nb::class_<Plateau>(module, "Plateau")
      .def_ro("from_", &Plateau::from)
      .def_ro("to", &Plateau::to)
      .def_ro("communities", &Plateau::communities)
      .def_ro("partition", &Plateau::partition);
  nb::class_<Sweep>(module, "Sweep")
      .def_ro("plateaus", &Sweep::plateaus)
      .def_ro("partitions", &Sweep::partitions)
      .def_ro("recommended", &Sweep::recommended)
      .def_ro("tolerance", &Sweep::tolerance)
      .def_ro("seconds", &Sweep::seconds)
      .def_prop_ro("stopped", [](const Sweep& found) { return name(found.stopped); });
  module.def("sweep", [](const Graph& graph, const Reading& options, const nb::callable& notify,
                         const nb::callable& progress) {
    return watched(options, notify, progress,
                   [&](const Options& given) { return sweep(graph, given, options.range); });
  });
  nb::class_<Cluster>(module, "Cluster")
      .def_ro("nodes", &Cluster::nodes)
      .def_ro("id", &Cluster::id)
      .def_ro("status", &Cluster::status)
      .def_ro("level", &Cluster::level)
      .def_ro("parent", &Cluster::parent)
      .def_ro("is_final", &Cluster::is_final)
      .def_ro("unfinished", &Cluster::unfinished);
  nb::class_<Hierarchy>(module, "Hierarchy")
      .def_ro("clusters", &Hierarchy::clusters)
      .def_ro("ended", &Hierarchy::ended)
      .def_ro("ids", &Hierarchy::ids)
      .def_ro("changes", &Hierarchy::changes)
      .def_ro("modularity", &Hierarchy::modularity)
      .def_ro("seconds", &Hierarchy::seconds)
      .def_prop_ro("stopped", [](const Hierarchy& found) { return name(found.stopped); });
  module.def("hierarchy", [](const Graph& graph, const Reading& options, const nb::callable& notify,
                             const nb::callable& progress) {
    return watched(options, notify, progress,
                   [&](const Options& given) { return hierarchy(graph, options.split_above, given); });
  });
}

}  // namespace
}  // namespace modcsa

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param): the macro's own signature
  const nb::exception<modcsa::Error> error(module, "Error", PyExc_ValueError);
  const nb::exception<modcsa::DeviceError> device_error(module, "DeviceError", PyExc_RuntimeError);
  nb::register_exception_translator([](const std::exception_ptr& thrown, void*) {
    // The translators above come next.
    try {
      std::rethrow_exception(thrown);
    } catch (const modcsa::DeviceError& failure) {
      throw modcsa::DeviceError(worded(failure.what(), modcsa::Language::kPython));
    } catch (const modcsa::Error& failure) {
      throw modcsa::Error(worded(failure.what(), modcsa::Language::kPython));
    }
  });
  module.attr("version") = std::string(modcsa::kVersion);
  modcsa::bind_graphs(module);
  modcsa::bind_partitions(module);
  modcsa::bind_measures(module);
  modcsa::bind_search(module);
  modcsa::bind_scales(module);
  modcsa::bind_reports(module);
}
