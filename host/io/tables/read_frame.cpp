#include "io/tables/read_frame.hpp"

#include "graph/builder.hpp"
#include "io/tables/format.hpp"

namespace modcsa::io {
namespace {

/// The titles are line 1.
std::string in_rows(std::string_view message, std::size_t first_row) {
  if (!message.starts_with("line ")) return std::string(message);
  const std::size_t end = message.find_first_not_of("0123456789", 5);
  const std::size_t line = std::max<std::size_t>(to_count(message.substr(5, end - 5)).value_or(0), 2);
  return fmt::format("row {}{}", line - 2 + first_row, message.substr(end));
}

}  // namespace

FrameGraph read_frame(const Frame& frame, ReadOptions options, std::size_t first_row) try {
  static const Format kFormats[] = {edge_table_format(), matrix_table_format(), two_mode_table_format(),
                                    node_table_format(), adjacency_list_format()};
  validate(options.graph, !options.layer.empty());
  options.separator = ",";  // No rule need doubt it.
  check_table_options(options);
  if (const Notify notify = options.graph.notify)
    options.graph.notify = [=](const std::string& message) { notify(in_rows(message, first_row)); };
  const Table table(frame);
  const Format& format = options.format.empty() ? detect_table(table, options, kFormats)
                                                : find_format(lower(options.format), kFormats);
  check_options(format, options);
  // Given sooner, this would settle the choice of format too.
  if (format.has_columns && !options.header) options.header = true;
  Listing listing(options);
  format.read_table(table, listing);
  return {make_graph(listing, format).graph, listing.columns};
} catch (const UsageError&) {
  throw;
} catch (const LineError& error) {
  throw Error(in_rows(Table(frame).with_row(error), first_row));
} catch (const Error& error) {
  throw Error(in_rows(error.what(), first_row));
}

}  // namespace modcsa::io
