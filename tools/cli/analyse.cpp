// The commands evaluate and compare.
#include <fmt/format.h>

#include "commands.hpp"
#include "io/partition/partition_file.hpp"
#include "objectives/table.hpp"
#include "support/input.hpp"
#include "support/output.hpp"

namespace modcsa::cli {
namespace {

struct Evaluate {
  std::string graph_path;
  std::string partition_path;
  ReadOptions reading;
  Quality quality;
  ConstraintOptions constraints;
  bool json = false;
  bool quiet = false;
  std::uint32_t blocks = 0;

  int run() {
    check_resolution(quality);
    if (!quiet) reading.graph.notify = print_notice;
    const GraphFile file = read_graph(graph_path, reading);
    const io::PartitionFile partition = io::load_partition(partition_path);
    const Membership membership =
        naming_file(partition_path, [&] { return io::align(partition, file.graph); });
    const Evaluation found = evaluate(file.graph, membership, blocks > 0 ? blocks : (json ? 100 : 10));
    std::vector<std::string> labels;
    labels.reserve(found.labels.size());
    for (const std::uint32_t label : found.labels) labels.push_back(partition.label_names[label]);
    const double modularity = modularity_beside(file.graph, membership, quality);
    const bool beside = !is_modularity(quality);
    const std::vector<std::string> broken = violations(file.graph, membership, constraints.read(file.graph));
    if (json) {
      Json document{{"graph", describe(file)},
                    {"modularity", modularity},
                    {"communities", labels.size()},
                    {"connected", found.disconnected == 0},
                    {"disconnected", found.disconnected},
                    {"labels", labels},
                    {"sizes", found.sizes},
                    {"block_densities", found.densities}};
      if (beside) document["quality"] = quality_of(file.graph, membership, quality);
      if (constraints.any()) document["violations"] = broken;
      print_json(document);
      return 0;
    }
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
    write_file("-", text);
    return 0;
  }
};

struct Compare {
  std::string first_path;
  std::string second_path;
  bool json = false;

  [[nodiscard]] int run() const {
    const io::PartitionFile first = io::load_partition(first_path);
    const io::PartitionFile second = io::load_partition(second_path);
    Membership other = second.labels;
    if (!first.names.empty() && !second.names.empty()) {
      naming_file(first_path, [&] { return io::align(first, first); });
      other = naming_file(second_path, [&] { return io::align(second, first); });
    } else if (other.size() != first.labels.size()) {
      throw Error(fmt::format("{} has {} nodes and {} has {}; they must be partitions of one graph",
                              first_path, first.labels.size(), second_path, other.size()));
    }
    const auto [vi, nmi, ari] = compare(first.labels, other);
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
  add_quality_options(app, command->quality);
  add_read_options(app, command->reading);
  command->constraints.add_to(app);
  return [command] { return command->run(); };
}

Command add_compare(CLI::App& app) {
  const auto command = std::make_shared<Compare>();
  app.add_option("FIRST", command->first_path, "A partition")->required();
  app.add_option("SECOND", command->second_path, "Another of the same nodes")->required();
  app.add_flag("--json", command->json, "One JSON object on standard output");
  return [command] { return command->run(); };
}

}  // namespace modcsa::cli
