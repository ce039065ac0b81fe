// The command generate.
#include "graph/generate.hpp"

#include <fmt/format.h>

#include <cmath>

#include "commands.hpp"
#include "io/text/output_format.hpp"
#include "modcsa/analysis.hpp"
#include "output_plan.hpp"
#include "support/output.hpp"

namespace modcsa::cli {
namespace {

struct Generate {
  std::uint32_t groups = 5;
  std::uint32_t size = 100;
  double p = 0.1;
  double f = 0.3;
  std::vector<std::uint32_t> sizes;
  std::vector<double> probabilities;
  LfrOptions lfr;
  std::uint64_t seed = 1;
  std::string graph_path = "-";
  std::string partition_path;

  Planted blocks() {
    if (sizes.empty()) sizes.assign(groups, size);
    if (probabilities.empty()) return generate_planted(sizes, p, f * p, seed);
    if (probabilities.size() != sizes.size() * sizes.size()) {
      throw UsageError(fmt::format("{} blocks need {} --probabilities, row by row", sizes.size(),
                                   sizes.size() * sizes.size()));
    }
    std::vector<std::vector<double>> matrix(sizes.size());
    for (std::size_t index = 0; index < probabilities.size(); ++index)
      matrix[index / sizes.size()].push_back(probabilities[index]);
    return generate_blocks(sizes, matrix, seed);
  }

  int run(bool planted_blocks) {
    if (partition_path == graph_path) throw UsageError("the graph and --partition need different files");
    OutputPlan plan;
    plan.writes(graph_path, {".mtx"});
    io::partition_format(partition_path);
    plan.writes(partition_path);
    plan.check();
    Planted planted = planted_blocks ? blocks() : generate_lfr(lfr, seed);
    const Graph graph(std::move(planted.list));
    std::string text = fmt::format("%%MatrixMarket matrix coordinate pattern symmetric\n{0} {0} {1}\n",
                                   graph.nodes(), graph.edges().size());
    for (const Edge edge : graph.edges())
      fmt::format_to(std::back_inserter(text), "{} {}\n", edge.target + 1, edge.source + 1);
    write_file(graph_path, text);
    if (!partition_path.empty()) write_partition(partition_path, graph, planted.membership);
    std::cerr << fmt::format("{} nodes, {} edges, planted modularity {:.6f}\n", graph.nodes(),
                             graph.edges().size(), quality_of(graph, planted.membership));
    return 0;
  }
};

}  // namespace

Command add_generate(CLI::App& app) {
  const auto command = std::make_shared<Generate>();
  const auto count = whole_number(1, kMaxNodes);
  app.require_subcommand(1);
  app.option_defaults()->always_capture_default();
  CLI::App* const planted = app.add_subcommand(
      "planted", "Groups with link probability p inside and f times p between, or any block model");
  planted->add_option("--groups", command->groups, "Number of groups")
      ->transform(whole_number(1, 100'000'000));
  planted->add_option("--size", command->size, "Nodes in each group")->transform(count);
  planted->add_option("-p,--p", command->p, "Link probability inside a group")->check(real_number());
  planted->add_option("-f,--f", command->f, "Probability between groups, as a part of p")
      ->check(real_number());
  planted
      ->add_option("--sizes", command->sizes, "Block sizes, such as 20,30, in place of --groups and --size")
      ->delimiter(',')
      ->transform(count);
  planted
      ->add_option("--probabilities", command->probabilities,
                   "The symmetric matrix, row by row, in place of -p and -f")
      ->delimiter(',')
      ->check(real_number());
  CLI::App* const lfr = app.add_subcommand("lfr", "Power-law degrees and community sizes");
  lfr->add_option("--nodes", command->lfr.nodes, "Number of nodes")->transform(count);
  lfr->add_option("--degree", command->lfr.degree, "Mean degree")->check(real_number());
  lfr->add_option("--max-degree", command->lfr.max_degree, "Largest degree")->transform(count);
  lfr->add_option("--mixing,--mu", command->lfr.mixing, "The part of a node's links that leave its community")
      ->check(real_number());
  lfr->add_option("--degree-exponent", command->lfr.degree_exponent, "Of the power law of degrees")
      ->check(real_number());
  lfr->add_option("--size-exponent", command->lfr.size_exponent, "Of the power law of community sizes")
      ->check(real_number());
  lfr->add_option("--min-size", command->lfr.min_size, "Smallest community")->transform(count);
  lfr->add_option("--max-size", command->lfr.max_size, "Largest community")->transform(count);
  for (CLI::App* family : {planted, lfr}) {
    family->add_option("--seed", command->seed, "The same seed gives the same graph")
        ->transform(whole_number(0, UINT64_MAX));
    family->add_option("-o,--output", command->graph_path, "The graph, as Matrix Market");
    family->add_option("--partition", command->partition_path, "A file for the planted partition");
  }
  return [command, planted] { return command->run(planted->parsed()); };
}

}  // namespace modcsa::cli
