// Options and output that several commands share.
#include <unistd.h>

#include <filesystem>

#include "commands.hpp"
#include "io/formats/table.hpp"
#include "run/options.hpp"
#include "support/output.hpp"
#include "support/strings.hpp"

namespace modcsa::cli {

void add_read_options(CLI::App& app, ReadOptions& options) {
  app.option_defaults()->group("Reading the graph");
  app.add_flag("--directed", options.graph.directed, "Keep the direction of arcs");
  app.add_flag("--unweighted", options.graph.unweighted, "Ignore the weights");
  app.add_option_function<std::string>(
         "--repeats", [&](const std::string& text) { options.graph.repeats = parse_repeats(text); },
         "A repeated pair without weights counts: once, sum [once]")
      ->type_name("RULE");
  app.add_flag("--largest-component", options.graph.largest_component,
               "Keep only the largest connected component");
  app.add_option("--format", options.format, io::format_names(io::all_formats()) + " [by content]")
      ->type_name("NAME");
  app.add_option("--source", options.source, "Column of an edge's first node, by name or number")
      ->type_name("COLUMN");
  app.add_option("--destination", options.destination, "Column of its second node")->type_name("COLUMN");
  app.add_option("--weight", options.weight, "Column or attribute of the weights, or none")
      ->type_name("COLUMN");
  app.add_option_function<bool>(
         "--header", [&](bool header) { options.header = header; },
         "Whether a table's first row is a header [by content]")
      ->type_name("yes|no");
  app.add_option("--separator", options.separator,
                 "Between a table's fields: a character, tab, blank [by content]")
      ->type_name("CHAR");
  app.add_option("--decimal", options.decimal,
                 "The decimal mark; the other one groups thousands [by content]")
      ->type_name("point|comma");
  app.add_option("--split", options.split, "Between several targets in one cell, or none")->type_name("CHAR");
  app.add_option("--member", options.member, "The file in an archive, the sheet, or the array in an .npz")
      ->type_name("NAME");
  app.add_option("--encoding", options.encoding, "Encoding of the text [by content]")->type_name("NAME");
  app.option_defaults()->group("Signed, two-mode and layered networks");
  app.add_option_function<std::string>(
         "--negatives", [&](const std::string& text) { options.graph.negatives = parse_negatives(text); },
         "Negative weights: refuse, drop, signed, asymmetric [refuse]")
      ->type_name("RULE");
  app.add_flag("--bipartite", options.graph.bipartite,
               "First ends, or rows, are of one mode, and the others of another");
  app.add_option("--layer", options.layer, "Column or attribute of each edge's layer")->type_name("COLUMN");
  app.add_option_function<double>(
         "--coupling", [&](double value) { options.graph.coupling = value; },
         "A node has a copy in each layer, and links of this weight join them")
      ->check(real_number())
      ->type_name("W");
  app.add_flag("--ordered", options.graph.ordered, "Link only the copies in consecutive layers");
}

void ConstraintOptions::add_to(CLI::App& app) {
  app.option_defaults()->group("Constraints");
  app.add_option("--fixed", path, "A partition of some nodes, which stay together and apart as it says")
      ->type_name("FILE");
  app.add_option("--min-size", limits.min_size, "The fewest nodes in a community")
      ->transform(whole_number(1, kMaxNodes))
      ->type_name("N");
  app.add_option("--max-size", limits.max_size, "The most nodes in a community")
      ->transform(whole_number(1, kMaxNodes))
      ->type_name("N");
  app.add_option("--max-communities", limits.max_communities, "The most communities")
      ->transform(whole_number(1, kMaxNodes))
      ->type_name("K");
}

Constraints ConstraintOptions::read(const Graph& graph, const PartitionOptions& options) const {
  return {path.empty() ? Membership() : load_fixed(path, graph, options), limits.max_size,
          limits.max_communities, limits.min_size};
}

void add_quality_options(CLI::App& app, Quality& quality) {
  app.option_defaults()->group("Quality function");
  app.add_option("--resolution", quality.resolution, "Higher gives smaller communities [1]")
      ->check(real_number())
      ->type_name("R");
  app.add_option_function<std::string>(
         "--objective", [&](const std::string& text) { quality.objective = parse_objective(text); },
         fmt::format("{} [modularity]", fmt::join(objective_names(), ", ")))
      ->type_name("NAME");
}

void add_column_option(CLI::App& app, std::string& column) {
  app.add_option("--column", column, "The partition in a table of several, by name or number")
      ->type_name("NAME");
}

void add_label_order_option(CLI::App& app, std::string& order) {
  app.add_option("--label-order", order,
                 "Labels without names follow the nodes' first appearance, or their numbers [by fit]")
      ->check(CLI::IsMember({"rows", "ids"}))
      ->type_name("rows|ids");
}

std::string as_line(const Json& document) {
  return document.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

void print_json(const Json& document) {
  write_file("-", as_line(document));
}

void print_table(std::string_view table) {
  constexpr std::ptrdiff_t kLongest = 60;  // Rows: a tall window.
  constexpr std::ptrdiff_t kShown = 15;    // Leaves the notices and the summary in sight.
  const std::ptrdiff_t rows = std::ranges::count(table, '\n');
  // mpirun gives a program a terminal for standard output alone, wherever that goes in the end.
  const bool on_screen = isatty(STDOUT_FILENO) != 0 && isatty(STDERR_FILENO) != 0;
  if (rows <= kLongest || !on_screen) return write_file("-", table);
  std::error_code ignored;
  std::string path = std::filesystem::temp_directory_path(ignored) / "modcsa-XXXXXX.tsv";
  const int file = mkstemps(path.data(), 4);
  try {
    if (file < 0 || close(file) != 0) throw Error("no temporary file");
    write_file(path, table);
  } catch (const Error&) {
    return write_file("-", table);
  }
  std::size_t end = 0;
  for (std::ptrdiff_t row = 0; row < kShown; ++row) end = table.find('\n', end) + 1;
  write_file("-", fmt::format("{}... {} more rows. All are in {}; -o or > puts them elsewhere.\n",
                              table.substr(0, end), rows - kShown, path));
}

void print_notice(const std::string& message) {
  std::cerr << fmt::format("modcsa-gpu: {}{}\n",
                           message.starts_with("warning") ? "" : "notice: ", visible(message));
}

CLI::Validator real_number() {
  return {[](const std::string& text) { return trim(text).empty() ? "'' is not a number" : ""; }, ""};
}

CLI::Validator whole_number(std::uint64_t lowest, std::uint64_t highest) {
  const auto normalise = [=](std::string& text) {
    const auto value = to_count(text);
    if (!value || *value < lowest || *value > highest)
      return fmt::format("{} is not a whole number from {} to {}", shown(text), lowest, highest);
    text = std::to_string(*value);
    return std::string();
  };
  return {normalise, ""};
}

}  // namespace modcsa::cli
