#include "io/tables/frame.hpp"

#include "graph/builder.hpp"
#include "io/tables/format.hpp"

namespace modcsa::io {

namespace {

/// pandas and R leave a byte order mark in a cell, where files were joined end to end.
std::string without_marks(std::string_view text) {
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  std::string kept;
  for (std::size_t at = 0; (at = text.find(kMark)) != std::string::npos;
       text.remove_prefix(at + kMark.size()))
    kept += text.substr(0, at);
  return kept += text;
}

}  // namespace

Frame read_frame(std::string_view cells, ReadOptions options, std::optional<EdgeList> whole) {
  const std::string text = without_marks(cells);
  if (whole) std::ranges::transform(whole->names, whole->names.begin(), without_marks);
  static const Format kFormats[] = {edge_table_format(), matrix_table_format(), two_mode_table_format(),
                                    node_table_format(), adjacency_list_format()};
  validate(options.graph, !options.layer.empty());
  options.separator = ",";
  check_table_options(options);
  const Format& format = options.format.empty() ? detect_table(text, options, kFormats)
                                                : find_format(lower(options.format), kFormats);
  check_options(format, options);
  // Given sooner, this would settle the choice of format too.
  if (format.has_columns && !options.header) options.header = true;
  Listing listing(options);
  listing.whole = std::move(whole);
  format.read(text, listing);
  return {make_graph(listing, format).graph, listing.columns};
}

}  // namespace modcsa::io
