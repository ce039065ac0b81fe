#include "io/tables/format.hpp"

#include <algorithm>

#include "graph/builder.hpp"
#include "io/tables/suspect_names.hpp"

namespace modcsa::io {
namespace {

const Format& clear_leader(const Sample& sample, std::span<const Format> formats) {
  std::vector<const Format*> leaders;
  Fit lead = Fit::kPossible;
  for (const Format& format : formats) {
    const Fit fit = format.fit == nullptr ? Fit::kNo : format.fit(sample);
    if (fit > lead) leaders.clear();
    lead = std::max(lead, fit);
    if (fit == lead) leaders.push_back(&format);
  }
  if (leaders.size() == 1) return *leaders.front();
  std::vector<std::string> choices;
  choices.reserve(leaders.size());
  for (const Format* format : leaders)
    choices.push_back(std::string(format->reading) +
                      (format->name.empty() ? "" : fmt::format(" (--format {})", format->name)));
  fail_at(sample.lines.empty() ? 1 : sample.lines.front(), "this may be {}; pass the option that says which",
          fmt::join(choices, ", or "));
}

}  // namespace

const Format& find_format(std::string_view name, std::span<const Format> formats) {
  for (const Format& format : formats) {
    if (format.name == name) return format;
  }
  throw UsageError(fmt::format("{} is not a format; choose from {}", shown(name), format_names(formats)));
}

std::string format_names(std::span<const Format> formats) {
  std::string names;
  for (const Format& format : formats) {
    if (!format.name.empty()) (names += names.empty() ? "" : ", ") += format.name;
  }
  return names;
}

const Format& detect_table(const Table& table, const ReadOptions& options, std::span<const Format> formats) {
  const Format& edges = find_format("edges", formats);
  const bool weight_column = !options.weight.empty() && options.weight != "none";
  const bool names_columns = !options.source.empty() || !options.destination.empty() || weight_column;
  if (!options.layer.empty()) return edges;
  try {
    const Format& leader = clear_leader(Sample(table, options), formats);
    return leader.name.empty() && names_columns ? edges : leader;
  } catch (const Error&) {
    // Where the content leaves a choice, options that only an edge list has make it.
    if (!names_columns && !options.header) throw;
    return edges;
  }
}

void check_options(const Format& format, ReadOptions& options) {
  if (format.name.empty()) return;
  const auto refuse = [&](const char* choice) {
    throw UsageError(fmt::format("{}, and the {} format has none; --format edges reads an edge list", choice,
                                 format.name));
  };
  if (!format.has_columns && !(options.source.empty() && options.destination.empty()))
    refuse("--source and --destination choose columns");
  if (!format.has_attributes && !options.layer.empty()) refuse("--layer chooses a column or attribute");
  if (options.weight == "none" && (!format.has_attributes || format.binary)) options.graph.unweighted = true;
  if (!format.has_attributes && !options.weight.empty() && options.weight != "none")
    refuse("--weight chooses a column or attribute");
}

GraphFile make_graph(Listing& listing, const Format& format) {
  ReadOptions options = listing.options;
  listing.finish();
  if (listing.attributes.of_nodes.empty() && listing.list.modes.empty()) join_padded_names(listing);
  notice_suspect_names(listing);
  const bool has_weights =
      (listing.gave_weights || !listing.list.weights.empty()) && !options.graph.unweighted;
  if (has_weights) options.graph.repeats = Repeats::kSum;
  if (listing.list.edges.empty()) options.graph = {};  // So that the error is about that.
  if (!options.layer.empty() && listing.list.layers.size() != listing.list.edges.size())
    throw UsageError("--layer chooses a column, and this file has none");
  if (Attributes& kept = listing.attributes; !kept.of_edges.empty() || !kept.edge_ids.empty())
    kept.listed = listing.list;
  Graph graph = GraphBuilder::build(std::move(listing.list), options.graph, listing.merged);
  std::string origin = has_weights ? listing.weight_origin : "the counts of repeats";
  if (!graph.weighted()) origin.clear();
  return {std::move(graph), std::string(format.name), std::move(origin), std::move(listing.attributes)};
}

}  // namespace modcsa::io
