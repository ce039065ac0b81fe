#include <algorithm>

#include "io/formats/detect.hpp"

namespace modcsa::io {

const Format* detect_binary(std::string_view bytes) {
  const auto found = std::ranges::find_if(
      all_formats(), [&](const Format& format) { return format.binary && format.announces(bytes, ""); });
  return found == all_formats().end() ? nullptr : &*found;
}

Detected::Detected(std::string_view text, std::string_view path, const ReadOptions& options) : text_(text) {
  if (!options.format.empty()) format_ = &find_format(lower(options.format), all_formats());
  for (const Format& format : all_formats()) {
    if (format_ == nullptr && !format.binary && format.announces != nullptr && format.announces(text, path))
      format_ = &format;
  }
  if (format_ != nullptr) return;
  const std::string first = first_content(text);
  if (first.starts_with('<') && lower(text.substr(0, 1U << 12U)).find("xgmml") != std::string::npos)
    throw Error("this is Cytoscape's XGMML, which is not read; export GraphML");
  if (first.starts_with("<?xml") || first.starts_with("<!") || first.starts_with("<html"))
    throw Error("this is XML or a web page, but neither GraphML nor GEXF; get the raw graph file");
  if (first.starts_with("nodedef>") || first == "leda.graph")
    throw Error("GDF and LEDA graphs are not read; export GraphML or an edge list");
  detect_shape(options);
}

Detected::Detected(std::string_view text, const ReadOptions& options) : text_(text) {
  if (!options.format.empty()) format_ = &find_format(lower(options.format), all_formats());
  if (format_ == nullptr || format_->binary) detect_shape(options);
}

void Detected::detect_shape(const ReadOptions& options) try {
  format_ = &detect_table(table_.emplace(text_, options), options, all_formats());
} catch (const LineError& error) {
  throw Error(Table(text_, kBlanks).with_row(error));
}

void Detected::read(Listing& listing) const try {
  if (table_ && format_->read_table != nullptr) return format_->read_table(*table_, listing);
  format_->read != nullptr ? format_->read(text_, listing)
                           : format_->read_table({text_, listing.options}, listing);
} catch (const LineError& error) {
  if (format_->read_table == nullptr) throw;
  throw Error(Table(text_, kBlanks).with_row(error));
}

}  // namespace modcsa::io
