// The compiled part of the R package. R/core.R is its only caller, and has checked the types of all
// arguments.
#include <cpp11.hpp>
#include <cpp11/declarations.hpp>

#include <R_ext/Rdynload.h>
#include <fmt/format.h>

#include "graph/builder.hpp"
#include "graph/symmetric_rows.hpp"
#include "io/matching/align.hpp"
#include "io/tables/read_frame.hpp"
#include "results.hpp"
#include "search/interruptible.hpp"
#include "search/settings.hpp"

namespace modcsa {
namespace {

/// A named list, any of whose entries may be absent.
class Fields {
 public:
  explicit Fields(SEXP fields) : fields_(fields) {}

  [[nodiscard]] SEXP operator[](const char* name) const { return fields_[name]; }
  template <class T>
  [[nodiscard]] std::optional<T> find(const char* name) const {
    return Rf_isNull(fields_[name]) != 0 ? std::nullopt : std::optional(cpp11::as_cpp<T>(fields_[name]));
  }
  [[nodiscard]] bool flag(const char* name) const { return find<bool>(name).value_or(false); }
  [[nodiscard]] std::uint32_t count(const char* name) const {
    return static_cast<std::uint32_t>(find<double>(name).value_or(0));
  }
  [[nodiscard]] std::span<const int> integers(const char* name) const {
    return Rf_isNull(fields_[name]) != 0
               ? std::span<const int>()
               : std::span<const int>(INTEGER(fields_[name]), Rf_xlength(fields_[name]));
  }
  [[nodiscard]] std::span<const double> reals(const char* name) const {
    return Rf_isNull(fields_[name]) != 0
               ? std::span<const double>()
               : std::span<const double>(REAL(fields_[name]), Rf_xlength(fields_[name]));
  }
  [[nodiscard]] std::vector<std::string> texts(const char* name) const {
    return find<std::vector<std::string>>(name).value_or(std::vector<std::string>());
  }
  /// NA is Constraints::kFree.
  [[nodiscard]] Membership labels(const char* name) const {
    Membership labels;
    for (const int label : integers(name)) labels.push_back(label == NA_INTEGER ? Constraints::kFree : label);
    return labels;
  }

 private:
  cpp11::list fields_;
};

std::string argument_of(const OptionRow& row) {
  std::string name(row.name);
  std::ranges::replace(name, '-', '_');
  return name;
}

/// Each option's kind, by its argument's name.
list option_kinds(std::string_view command) {
  constexpr std::string_view kCommands[] = {"search", "sweep", "hierarchy", "evaluate"};
  const unsigned bit = 1U << (std::ranges::find(kCommands, command) - kCommands);
  constexpr const char* kKinds[] = {"flag", "flag", "count", "real", "text", "text"};
  list kinds;
  for (const OptionRow& row : all_options()) {
    if ((row.commands & bit) != 0 && row.value.kind != OptionRow::kPartition)
      kinds.push_back(cpp11::named_arg(argument_of(row).c_str()) = kKinds[row.value.kind]);
  }
  return kinds;
}

Settings settings_of(const Fields& given) {
  Settings settings;
  for (const OptionRow& row : all_options()) {
    SEXP value = row.value.kind == OptionRow::kPartition ? R_NilValue : given[argument_of(row).c_str()];
    if (TYPEOF(value) == STRSXP) settings.set(row.name, cpp11::as_cpp<std::string>(value));
    if (TYPEOF(value) == LGLSXP) settings.set(row.name, cpp11::as_cpp<bool>(value) ? "true" : "false");
    if (TYPEOF(value) == REALSXP) settings.set(row.name, fmt::format("{}", cpp11::as_cpp<double>(value)));
  }
  return settings;
}

io::FrameColumn column_of(const Fields& given) {
  if (Rf_isNull(given["texts"]) != 0) return {.reals = given.reals("numbers")};
  const auto owner =
      std::make_shared<std::tuple<std::vector<std::int64_t>, std::string, std::vector<std::int64_t>>>();
  auto& [codes, texts, offsets] = *owner;
  codes.assign(given.integers("codes").begin(), given.integers("codes").end());
  offsets.push_back(0);
  for (const std::string text : cpp11::strings(given["texts"])) offsets.push_back(std::ssize(texts += text));
  return {codes, {}, texts, offsets, owner};
}

/// Of a frame, of a symmetric matrix by its compressed columns, or of edges.
Graph graph_of(const Fields& source, const ReadOptions& reading) {
  if (const auto titles = source.find<std::vector<std::string>>("titles")) {
    const cpp11::list columns(source["columns"]);
    const auto fetch = [&](std::size_t column, std::size_t) {
      return column_of(Fields(columns[static_cast<R_xlen_t>(column)]));
    };
    return io::read_frame({*titles, source.count("rows"), fetch}, reading, 1).graph;
  }
  const GraphOptions& options = reading.graph;
  if (!source.integers("offsets").empty()) {
    if (auto upper = upper_triangle<int, double>(source.integers("offsets"), source.integers("sources"),
                                                 source.reals("weights")))
      return GraphBuilder::build(std::move(*upper), options, true);
  }
  const auto [weights, modes] = std::pair(source.reals("weights"), source.integers("modes"));
  EdgeList listed{.nodes = source.count("nodes"),
                  .weights = {weights.begin(), weights.end()},
                  .states_direction = source.flag("arcs"),
                  .layers = source.labels("layers"),
                  .layer_names = source.texts("layer_names"),
                  .modes = {modes.begin(), modes.end()},
                  .dense = source.flag("dense")};
  const Membership targets = source.labels("targets");
  for (const std::uint32_t node : source.labels("sources"))
    listed.edges.push_back({node, targets.at(listed.edges.size())});
  return Graph(std::move(listed), options);
}

list read(const Fields& source, const Fields& given) {
  std::vector<std::string> notices;
  Settings settings = settings_of(given);
  settings.reading.graph.notify = [&](const std::string& message) {
    notices.push_back(worded(message, Language::kR));
  };
  const cpp11::external_pointer<Graph> graph(new Graph(graph_of(source, settings.reading)));
  const bool named = Rf_isNull(source["titles"]) == 0;
  std::vector<std::string> names;
  std::vector<std::string> layers;
  std::vector<int> listed;
  std::vector<int> modes;
  for (std::uint32_t node = 0; node < graph->nodes(); ++node) {
    listed.push_back(static_cast<int>(graph->listed_index(node)) + 1);
    if (named) names.push_back(graph->name(node));
    if (graph->bipartite()) modes.push_back(graph->mode(node));
    if (graph->coupled()) layers.push_back(graph->layer_names()[graph->layer_of_node(node)]);
  }
  return list({"core"_nm = static_cast<SEXP>(graph), "names"_nm = names, "listed"_nm = listed,
               "modes"_nm = modes, "layers"_nm = layers, "notices"_nm = notices});
}

io::GivenPartition partition_of(SEXP listed) {
  const Fields given(listed);
  io::GivenPartition partition{
      .names = given.texts("names"),
      .labels = given.labels("labels"),
      .marked = given.count("marked"),
      .next_id = static_cast<std::uint64_t>(given.find<double>("next_id").value_or(0)),
      .graph_names = given.texts("graph_names")};
  partition.label_names.names = given.texts("texts");
  return partition;
}

/// A vector without names follows the nodes.
PartitionOptions matching(const cpp11::function& notify, bool nodes_may_differ) {
  return {.nodes_may_differ = nodes_may_differ,
          .notify = [&](const std::string& message) { notify(worded(message, Language::kR)); },
          .label_order = "rows"};
}

Options options_of(const Fields& given, const Graph& graph, const PartitionOptions& how) {
  Options options = settings_of(given).search;
  if (given["init"] != R_NilValue) options.init = io::align(partition_of(given["init"]), graph, how);
  if (given["fixed"] != R_NilValue)
    options.constraints.fixed = io::align_some(partition_of(given["fixed"]), graph, how);
  if (given["previous"] != R_NilValue) {
    const auto move_cost = options.previous.move_cost;
    options.previous = io::align_previous(partition_of(given["previous"]), graph, how);
    options.previous.move_cost = move_cost;
  }
  const cpp11::doubles parameters(given["parameters"]);
  for (R_xlen_t index = 0; index < parameters.size(); ++index)
    options.parameters[cpp11::strings(parameters.names())[index]] = parameters[index];
  return options;
}

list search(std::string_view command, const Graph& graph, const Fields& given,
            const cpp11::function& notify) {
  struct NoLock {};
  const auto attend = [&](const std::vector<std::string>& notices, const std::optional<Progress>& /*now*/) {
    cpp11::check_user_interrupt();
    for (const std::string& message : notices) notify(worded(message, Language::kR));
    return false;
  };
  const Settings settings = settings_of(given);
  const Options chosen = options_of(given, graph, matching(notify, command != "evaluate"));
  const auto run = [&](const auto& call) { return describe(watch<NoLock>(chosen, call, attend)); };
  if (command == "evaluate" && settings.search.auto_resolution)
    throw UsageError("--resolution must be a number here");
  if (command == "evaluate") return describe(graph, chosen);
  if (command == "sweep")
    return run([&](const Options& options) { return sweep(graph, options, settings.range); });
  if (command == "hierarchy")
    return run([&](const Options& options) { return hierarchy(graph, settings.split_above, options); });
  return run([&](const Options& options) { return find_communities(graph, options); });
}

/// Our errors come back as values, of which R makes conditions.
template <class Call>
SEXP or_failure(const Call& call) {
  const auto failure = [](const char* kind, const std::exception& error) {
    return list({"failure"_nm = kind, "message"_nm = worded(error.what(), Language::kR)});
  };
  try {
    return call();
  } catch (const UsageError& error) {
    return failure("usage", error);
  } catch (const DeviceError& error) {
    return failure("device", error);
  } catch (const Error& error) {
    return failure("input", error);
  }
}

SEXP call_option_kinds(SEXP command) {
  BEGIN_CPP11
  return option_kinds(cpp11::as_cpp<std::string>(command));
  END_CPP11
}

SEXP call_read(SEXP source, SEXP given) {
  BEGIN_CPP11
  return or_failure([&] { return read(Fields(source), Fields(given)); });
  END_CPP11
}

SEXP call_search(SEXP command, SEXP core, SEXP given, SEXP notify) {
  BEGIN_CPP11
  return or_failure([&] {
    return search(cpp11::as_cpp<std::string>(command), *cpp11::external_pointer<Graph>(core), Fields(given),
                  notify);
  });
  END_CPP11
}

SEXP call_compare(SEXP one, SEXP other, SEXP notify) {
  BEGIN_CPP11
  return or_failure([&] {
    const auto [own, beside] = io::in_common(partition_of(one), partition_of(other), matching(notify, true));
    const auto [vi, nmi, ari] = compare(own, beside);
    return list({"vi"_nm = vi, "nmi"_nm = nmi, "ari"_nm = ari});
  });
  END_CPP11
}

}  // namespace
}  // namespace modcsa

extern "C" void R_init_modcsa(DllInfo* library) {
  static const R_CallMethodDef kCalls[] = {
      {"read", reinterpret_cast<DL_FUNC>(&modcsa::call_read), 2},
      {"search", reinterpret_cast<DL_FUNC>(&modcsa::call_search), 4},
      {"compare", reinterpret_cast<DL_FUNC>(&modcsa::call_compare), 3},
      {"option_kinds", reinterpret_cast<DL_FUNC>(&modcsa::call_option_kinds), 1},
      {nullptr, nullptr, 0}};
  R_registerRoutines(library, nullptr, kCalls, nullptr, nullptr);
  R_useDynamicSymbols(library, FALSE);
}
