#include <algorithm>

#include "io/formats/detect.hpp"

namespace modcsa::io {

const Format* detect_binary(std::string_view bytes) {
  const auto found = std::ranges::find_if(
      all_formats(), [&](const Format& format) { return format.binary && format.announces(bytes, ""); });
  return found == all_formats().end() ? nullptr : &*found;
}

const Format& detect_format(std::string_view text, std::string_view path, const ReadOptions& options) {
  for (const Format& format : all_formats()) {
    if (!format.binary && format.announces != nullptr && format.announces(text, path)) return format;
  }
  const std::string first = first_content(text);
  if (first.starts_with('<') && lower(text.substr(0, 1U << 12U)).find("xgmml") != std::string::npos)
    throw Error("this is Cytoscape's XGMML, which is not read; export GraphML");
  if (first.starts_with("<?xml") || first.starts_with("<!") || first.starts_with("<html"))
    throw Error("this is XML or a web page, but neither GraphML nor GEXF; get the raw graph file");
  if (first.starts_with("nodedef>") || first == "leda.graph")
    throw Error("GDF and LEDA graphs are not read; export GraphML or an edge list");
  return detect_table(text, options, all_formats());
}

void read_inner_table(std::string_view text, Listing& listing) {
  const ReadOptions& options = listing.options;
  const Format* const named =
      options.format.empty() ? nullptr : &find_format(lower(options.format), all_formats());
  (named != nullptr && !named->binary ? *named : detect_table(text, options, all_formats()))
      .read(text, listing);
}

}  // namespace modcsa::io
