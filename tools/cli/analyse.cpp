// The commands evaluate and compare.
#include <fmt/format.h>

#include "commands.hpp"
#include "io/partition/partition_file.hpp"
#include "objectives/all_objectives.hpp"
#include "support/input.hpp"
#include "support/output.hpp"

namespace modcsa::cli {
namespace {

struct Evaluate {
  std::string graph_path;
  std::string partition_path;
  Settings settings;
  bool json = false;
  bool quiet = false;
  std::uint32_t blocks = 0;

  int run() {
    const Quality& quality = settings.search.quality;
    const bool roles = settings.search.roles;
    if (settings.search.auto_resolution) throw UsageError("evaluate takes a number for --resolution");
    check_resolution(quality);
    const Notify notify = settings.reading.graph.notify = notices_under(quiet);
    const GraphFile file = read_graph(graph_path, settings.reading);
    PartitionOptions how = settings.for_partition(true, notify);
    how.nodes_may_differ = false;
    const io::GivenPartition partition = io::load_partition_file(partition_path, how);
    const Membership membership =
        naming_file(partition_path, [&] { return io::align(partition, file.graph, how); });
    const Evaluation found = evaluate(file.graph, membership, blocks > 0 ? blocks : (json ? 100 : 10));
    std::vector<std::string> labels;
    labels.reserve(found.labels.size());
    const std::vector<std::string>& names = partition.label_names.names;
    for (const std::uint32_t label : found.labels) labels.push_back(label < names.size() ? names[label] : "");
    const double modularity = quality_of(file.graph, membership, modularity_beside(quality));
    const bool beside = !is_modularity(quality);
    Constraints& constraints = settings.search.constraints;
    if (!settings.fixed.empty())
      constraints.fixed = load_fixed(settings.fixed, file.graph, settings.for_partition(false, notify));
    const std::vector<std::string> broken = violations(file.graph, membership, constraints);
    const Roles of_nodes = roles ? roles_of(file.graph, membership) : Roles();
    const io::NodeColumns columns = io::columns_of({}, of_nodes);
    if (json) {
      Json document{{"graph", describe(file)},
                    {"modularity", modularity},
                    {"communities", labels.size()},
                    {"disconnected", found.disconnected},
                    {"labels", labels},
                    {"sizes", found.sizes},
                    {"conductance", found.conductance},
                    {"block_densities", found.densities}};
      if (beside) document["quality"] = quality_of(file.graph, membership, quality);
      if (constraints.any()) document["violations"] = broken;
      if (roles) io::add_nodes(file.graph, document);
      io::add_columns(columns, document);
      print_json(document);
      return 0;
    }
    for (std::string& label : labels) label = label.empty() ? label : io::as_field(label, '\t');
    std::string text = fmt::format("modularity\t{}\n", modularity);
    if (beside) text += fmt::format("quality\t{}\n", quality_of(file.graph, membership, quality));
    if (constraints.any())
      text += fmt::format("constraints\t{}\n",
                          broken.empty() ? "hold" : fmt::format("{}", fmt::join(broken, "; ")));
    text += fmt::format(
        "communities\t{}\ndisconnected\t{}\n\ncommunity\tsize\tblock densities of the {} largest\n",
        labels.size(), found.disconnected, found.densities.size());
    for (std::size_t row = 0; row < labels.size(); ++row) {
      text += fmt::format("{}\t{}", labels[row], found.sizes[row]);
      text += row < found.densities.size() ? fmt::format("\t{:.4g}\n", fmt::join(found.densities[row], "\t"))
                                           : "\n";
    }
    if (roles) {
      text += "\ncommunity\tconductance\n";
      for (std::size_t row = 0; row < labels.size(); ++row)
        text += fmt::format("{}\t{}\n", labels[row], found.conductance[row]);
      text += '\n' + io::format_partition_table("-", file.graph, {}, {}, columns);
    }
    print_table(text);
    return 0;
  }
};

struct Compare {
  std::string first_path;
  std::string second_path;
  std::vector<std::string> columns;
  Settings settings;
  bool json = false;
  bool quiet = false;

  /// One name serves both files, unless only one of them has it.
  [[nodiscard]] io::GivenPartition load(const std::string& path, std::size_t place, bool& by_column) const {
    const auto by = [&](const std::string& column) {
      return io::load_partition_file(path, {.column = column, .encoding = settings.reading.encoding});
    };
    try {
      if (columns.empty()) return by("");
      io::GivenPartition file = by(columns[std::min(place, columns.size() - 1)]);
      by_column = true;
      return file;
    } catch (const Error& error) {
      if (columns.size() != 1 || (place == 1 && !by_column) || path == "-") throw;
      try {
        return by("");
      } catch (const Error&) {
        throw Error(error.what());
      }
    }
  }

  [[nodiscard]] int run() const {
    if (columns.size() > 2) throw UsageError("--column is given once, or once for each partition");
    bool by_column = false;
    const io::GivenPartition first = load(first_path, 0, by_column);
    const io::GivenPartition second = load(second_path, 1, by_column);
    const auto [one, other] = naming_file(second_path, [&] {
      return io::in_common(first, second,
                           {.notify = notices_under(quiet), .label_order = settings.label_order});
    });
    const auto [vi, nmi, ari] = compare(one, other);
    if (json) {
      print_json({{"nodes", other.size()}, {"vi", vi}, {"nmi", nmi}, {"ari", ari}});
    } else {
      write_file("-", fmt::format("nodes\t{}\nVI\t{}\nNMI\t{}\nadjusted Rand index\t{}\n", other.size(), vi,
                                  nmi, ari));
    }
    return 0;
  }
};

}  // namespace

Command add_evaluate(CLI::App& app) {
  const auto command = std::make_shared<Evaluate>();
  app.add_option("GRAPH", command->graph_path, "A graph file")->required();
  app.add_option("PARTITION", command->partition_path, "A partition of its nodes")->required();
  app.add_flag("--json", command->json, "One JSON object on standard output");
  app.add_flag("-q,--quiet", command->quiet, "No notices");
  app.add_option("--blocks", command->blocks, "Communities in the matrix of densities [10; with --json 100]")
      ->transform(whole_number(1, 10'000))
      ->type_name("N");
  add_settings(app, command->settings, OptionRow::kEvaluate);
  return [command] { return command->run(); };
}

Command add_compare(CLI::App& app) {
  const auto command = std::make_shared<Compare>();
  app.add_option("FIRST", command->first_path, "A partition")->required();
  app.add_option("SECOND", command->second_path, "Another; the nodes in both are compared")->required();
  app.add_option("--column", command->columns, "The partition in a table of several; twice for one in each")
      ->allow_extra_args(false)
      ->type_name("NAME");
  add_settings(app, command->settings, OptionRow::kCompare);
  app.add_flag("-q,--quiet", command->quiet, "No notices");
  app.add_flag("--json", command->json, "One JSON object on standard output");
  return [command] { return command->run(); };
}

}  // namespace modcsa::cli
