// The pins: hashes of the partitions of small runs over every method, objective and constraint. They must be
// the same under every compiler and on every machine. It needs the core library alone.
//
// Usage: modcsa-pins [THREADS [FILE]]. Without a file it prints the pins, and with one it checks them.
#include <fmt/format.h>

#include <fstream>
#include <iostream>
#include <sstream>

#include "graph/generate.hpp"
#include "methods/all_methods.hpp"
#include "modcsa/scales.hpp"
#include "support/random.hpp"

namespace modcsa {
namespace {

/// Weak structure, so that a change anywhere in a search changes its end.
EdgeList weak_groups(std::uint32_t nodes) {
  return generate_lfr({.nodes = nodes, .degree = 6, .max_degree = 24, .mixing = 0.5, .max_size = 60}, 1).list;
}

/// Each word of `kinds` adds a feature.
Graph graph_of(std::string_view kinds, std::uint32_t nodes = 300) {
  const auto is = [&](std::string_view kind) { return kinds.find(kind) != std::string_view::npos; };
  EdgeList list = weak_groups(nodes);
  const std::uint32_t layers = is("slices") ? 40 : is("layers") ? 3 : 0;
  for (std::uint32_t layer = 0; layer < layers; ++layer) list.layer_names.push_back(std::to_string(layer));
  Draws draws(Key{7});
  for (Edge& edge : list.edges) {
    if (draws.below(2) == 0) std::swap(edge.source, edge.target);
    if (is("real")) list.weights.push_back(0.01 + draws.unit());
    if (is("whole")) list.weights.push_back(1 + draws.below(9));
    if (is("signed") || is("asymmetric")) list.weights.push_back(draws.below(5) == 0 ? -1 : 1);
    if (layers > 0) list.layers.push_back(draws.below(layers));
  }
  GraphOptions options{.directed = is("directed"),
                       .negatives = is("asymmetric") ? Negatives::kAsymmetric : Negatives::kSigned,
                       .bipartite = is("bipartite"),
                       .ordered = is("ordered")};
  if (is("coupled")) options.coupling = 0.5;
  return Graph(std::move(list), options);
}

class Pins {
 public:
  explicit Pins(int threads) : threads_(threads) {}

  void search(const std::string& name, const Graph& graph, Options options) {
    const Result result = find_communities(graph, on_cpu(std::move(options)));
    add(result.membership);
    for (const Alternative& alternative : result.alternatives) add(alternative.membership);
    for (const double confidence : result.confidence) hash_ = hash_[std::bit_cast<std::uint64_t>(confidence)];
    end(name);
  }
  void sweep_of(const std::string& name, const Graph& graph) {
    const Sweep found = sweep(graph, on_cpu({.preset = Preset::kFast}), {0.5, 2, 1e-3});
    for (const SweptPartition& part : found.partitions) add(part.membership);
    end(name);
  }
  void hierarchy_of(const std::string& name, const Graph& graph) {
    for (const Cluster& cluster : hierarchy(graph, 8, on_cpu({.preset = Preset::kFast})).clusters)
      add(cluster.nodes);
    end(name);
  }

  std::string text;

 private:
  [[nodiscard]] Options on_cpu(Options options) const {
    options.threads = threads_;
    options.device = "cpu";
    return options;
  }
  void add(const Membership& labels) {
    for (const std::uint32_t label : labels) hash_ = hash_[label];
  }
  void end(const std::string& name) {
    text += fmt::format("{:016x} {}\n", hash_.bits, name);
    hash_ = {0};
  }

  int threads_;
  Key hash_{0};
};

/// Each of the method's own options that bounds its effort is set low.
Options briefly(const MethodRow& row, Preset preset) {
  const bool paper = preset == Preset::kPaper;
  const std::map<std::string, double> low{{"bank", 4},
                                          {"trials", 5},
                                          {paper ? "seeds" : "colonies", 2},
                                          {"evaluations", paper ? 2000 : 100},
                                          {"steps", 40},
                                          {"cooling", row.method == Method::kSa ? 0.5 : 0.9995}};
  Options options{.method = row.method, .preset = preset};
  for (const Parameter& parameter : row.parameters) {
    if (low.contains(parameter.name)) options.parameters[parameter.name] = low.at(parameter.name);
  }
  return options;
}

std::string all_pins(int threads) {
  Pins pins(threads);
  const Graph plain = graph_of("plain");
  for (const MethodRow& row : all_methods()) {
    for (const Preset preset : {Preset::kDefault, Preset::kPaper})
      pins.search(fmt::format("{} {}", row.name, name(preset)), plain, briefly(row, preset));
  }
  const Options brief{.parameters = {{"colonies", 2}}};
  for (const char* kinds : {"whole", "real", "directed", "real directed", "bipartite", "signed", "asymmetric",
                            "layers", "layers coupled", "signed directed layers coupled ordered", "slices",
                            "signed slices coupled ordered"})
    pins.search(kinds, graph_of(kinds), brief);

  const auto with = [&](const std::string& name, const Graph& graph, const auto& change) {
    Options options = brief;
    change(options);
    pins.search(name, graph, options);
  };
  Membership fixed(plain.nodes(), Constraints::kFree);
  for (std::uint32_t node = 0; node < 12; ++node) fixed[node] = node / 3;
  const Graph real = graph_of("real");
  with("resolution", real, [](Options& options) { options.quality.resolution = 1.7; });
  with("cpm", plain, [](Options& options) { options.quality = {Objective::kCpm, 0.07}; });
  with("cpm real max-size", real, [](Options& options) {
    options.quality = {Objective::kCpm, 0.02};
    options.constraints.max_size = 12;
  });
  with("fixed", plain, [&](Options& options) { options.constraints.fixed = fixed; });
  with("max-size", plain, [](Options& options) { options.constraints.max_size = 15; });
  with("max-communities", plain, [](Options& options) { options.constraints.max_communities = 5; });
  with("all constraints", plain, [&](Options& options) { options.constraints = {fixed, 30, 10}; });
  with("min-size", plain, [](Options& options) { options.constraints.min_size = 40; });
  with("previous", plain, [&](Options& options) {
    for (std::uint32_t node = 0; node < plain.nodes(); ++node)
      options.previous.membership.push_back(node % 9);
    options.previous.move_cost = 0.3;
  });
  with("communities", plain, [](Options& options) { options.communities = 7; });
  with("runs and seed", plain, [](Options& options) {
    options.runs = 2;
    options.seed = 99;
  });
  with("confidence and alternatives", plain, [](Options& options) {
    options.confidence = true;
    options.alternatives = 3;
  });
  with("every operator", graph_of("plain", 600),
       [](Options& options) { options.parameters["colonies"] = 32; });
  pins.search("target", real, {.target = 0.5});
  pins.search("default", graph_of("plain", 100), {});
  for (const char* kinds : {"plain", "real directed", "signed"})
    pins.search(fmt::format("large {}", kinds), graph_of(kinds, 50'000), {.method = Method::kLeiden});
  pins.search("large max-size", graph_of("plain", 50'000),
              {.method = Method::kLeiden, .constraints = {.max_size = 40}});
  pins.sweep_of("sweep", real);
  pins.hierarchy_of("hierarchy", plain);
  return pins.text;
}

int check(const std::string& found, const char* path) {
  std::ifstream file(path);
  std::istringstream lines(found);
  int passed = 0;
  int failed = 0;
  for (std::string line, pin; std::getline(lines, line);) {
    const bool holds = std::getline(file, pin) && pin == line;
    if (!holds) std::cout << fmt::format("found '{}' where the pin is '{}'\n", line, pin);
    ++(holds ? passed : failed);
  }
  for (std::string pin; std::getline(file, pin); ++failed) std::cout << "no run for '" << pin << "'\n";
  std::cout << fmt::format("pins: {} passed, {} failed\n", passed, failed);
  return failed == 0 ? 0 : 1;
}

}  // namespace
}  // namespace modcsa

int main(int argc, char** argv) try {
  const std::string found = modcsa::all_pins(argc > 1 ? std::stoi(argv[1]) : 1);
  if (argc > 2) return modcsa::check(found, argv[2]);
  std::cout << found;
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
