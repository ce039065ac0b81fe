// Hands a file's text to the reader of its format, and makes the graph.
#include <algorithm>

#include "graph/builder.hpp"
#include "io/formats/detect.hpp"
#include "io/formats/readers.hpp"
#include "io/formats/table.hpp"
#include "io/text/decode.hpp"

namespace modcsa {
namespace io {

GraphFile parse_graph(std::string bytes, const std::string& path, const ReadOptions& options) {
  ReadOptions settled = options;
  Listing listing(settled);
  const Format* format = nullptr;
  {
    const std::string text = decode(std::move(bytes), options.encoding, options.graph.notify);
    format = &find_format(options.format.empty() ? detect_format(text, lower(path), options)
                                                 : lower(options.format));
    if (!format->has_columns && !(options.source.empty() && options.destination.empty())) {
      throw UsageError(
          fmt::format("--source and --destination choose columns, and the {} format has none; --format edges "
                      "reads an edge list",
                      format->name));
    }
    if (!format->has_attributes && !options.weight.empty()) {
      if (options.weight != "none")
        throw UsageError(
            fmt::format("--weight chooses a column or attribute, and the {} format has none; --format edges "
                        "reads an edge list",
                        format->name));
      settled.graph.unweighted = true;
    }
    if (!format->has_attributes && !options.layer.empty())
      throw UsageError(
          fmt::format("--layer chooses a column or attribute, and the {} format has none", format->name));
    format->read(text, listing);
  }
  if (listing.two_mode && !options.graph.bipartite)
    listing.notify("this two-mode network is read as an ordinary graph (--bipartite keeps its modes)");
  const bool has_weights =
      (listing.gave_weights || !listing.list.weights.empty()) && !settled.graph.unweighted;
  if (has_weights) settled.graph.repeats = Repeats::kSum;
  if (const auto zeros = std::ranges::count(listing.list.weights, 0.0); zeros > 0) {
    listing.notify(fmt::format("dropped {} edge{} of weight zero", zeros, zeros == 1 ? "" : "s"));
  }
  if (listing.list.edges.empty()) settled.graph = {};  // So that the error is about that.
  Graph graph(std::move(listing.list), settled.graph);
  std::string origin = has_weights ? listing.weight_origin : "the counts of repeats";
  if (!graph.weighted()) origin.clear();
  return {std::move(graph), std::string(format->name), std::move(origin)};
}

}  // namespace io

GraphFile read_graph(const std::string& path, const ReadOptions& options) {
  validate(options.graph, !options.layer.empty());
  if (!options.format.empty()) io::find_format(lower(options.format));
  return naming_file(path, [&] { return io::parse_graph(read_bytes(path), path, options); });
}

}  // namespace modcsa
