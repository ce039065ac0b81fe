#include <algorithm>

#include "io/formats/detect.hpp"

namespace modcsa::io {
namespace {

const Format& clear_leader(const Sample& sample) {
  std::vector<const Format*> leaders;
  Fit lead = Fit::kPossible;
  for (const Format& format : all_formats()) {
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
  if (first.starts_with("<?xml") || first.starts_with("<!") || first.starts_with("<html"))
    throw Error("this is XML or a web page, but neither GraphML nor GEXF; get the raw graph file");
  if (first.starts_with("nodedef>") || first == "leda.graph")
    throw Error("GDF and LEDA graphs are not read; export GraphML or an edge list");
  return detect_table(text, options);
}

const Format& detect_table(std::string_view text, const ReadOptions& options) {
  const Format& edges = find_format("edges");
  const bool weight_column = !options.weight.empty() && options.weight != "none";
  const bool names_columns = !options.source.empty() || !options.destination.empty() || weight_column;
  if (!options.layer.empty()) return edges;
  try {
    const Format& leader = clear_leader(Sample(text, options));
    return leader.name.empty() && names_columns ? edges : leader;
  } catch (const Error&) {
    // Where the content leaves a choice, options that only an edge list has make it.
    if (!names_columns && !options.header) throw;
    return edges;
  }
}

void read_inner_table(std::string_view text, Listing& listing) {
  const ReadOptions& options = listing.options;
  const Format* const named = options.format.empty() ? nullptr : &find_format(lower(options.format));
  (named != nullptr && !named->binary ? *named : detect_table(text, options)).read(text, listing);
}

}  // namespace modcsa::io
